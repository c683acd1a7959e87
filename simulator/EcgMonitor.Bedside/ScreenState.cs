using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Bedside.Memory;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Bedside;

/// <summary>The device's state in the words that the page shows. wwwroot/types.js describes the same shapes.</summary>
internal static class ScreenState
{
    /// <summary>By their bits in <see cref="Vitals.ElectrodesOff"/>.</summary>
    private static readonly string[] Electrodes = ["V6", "LA", "LL", "V2", "V3", "V4", "V5", "V1", "RA", "RL"];

    /// <summary>What never changes while the server runs.</summary>
    public static object Setup(Bed bed) => new
    {
        Source = bed.Kind.ToString().ToLowerInvariant(),
        bed.Name,
        bed.Channels,
        TriageText.NormalCaveat,
        Limits = Enum.GetValues<Limit>().Select(limit => new
        {
            Name = limit.Name(),
            Describe(limit).Title,
            Describe(limit).Unit,
            Describe(limit).Step,
            Min = AlarmLimits.Minimum(limit),
            Max = AlarmLimits.Maximum(limit),
            Default = new AlarmLimits().Get(limit),
        }),
    };

    public static object Of(Bed bed, News news)
    {
        DeviceState state = news.State;
        return new
        {
            Trouble = bed.EndOfInput ?? (news.Connection.Connected ? null : news.Connection.Detail),
            state.TestMode,
            Speed = Math.Min(bed.Device?.Speed ?? 1, Bed.FastestSpeed),
            news.Patient,
            news.HistoryVersion,
            Recording = bed.Recording?.Invoke(),
            FittedLeads = state.Setup?.FittedLeads,
            Vitals = state.Vitals is { } vitals ? Describe(vitals) : null,
            Alarms = state.Alarms is { } alarms ? Describe(alarms) : null,
            Triage = state.Triage is { } triage ? Describe(triage) : null,
            Interpretation = state.Interpretation is { } interpretation ? Describe(interpretation) : null,
            Load = state.Health is { MeanLoadPercent: > 0 } health ? new { MeanPercent = health.MeanLoadPercent, PeakPercent = health.PeakLoadPercent, health.FreeHeapBytes } : null,
            St = state.St.Select(reading => reading?.LevelMicrovolts),
            Limits = state.Limits.Index().ToDictionary(limit => ((Limit)limit.Index).Name(), limit => limit.Item),
        };
    }

    private static object Describe(Vitals vitals) => new
    {
        Bpm = vitals.HeartRateBpm,
        Pvcs = vitals.PvcsPerMinute,
        ElectrodesOff = Electrodes.Where((_, bit) => (vitals.ElectrodesOff & (1 << bit)) != 0),
        vitals.UsableLeads,
        Analysed = new[] { vitals.FirstLead, vitals.SecondLead }.Where(lead => lead != Lead.None).Select(lead => lead.ToString()),
        vitals.Learning,
        Standby = vitals.Standby.ToString().ToLowerInvariant(),
        vitals.NormalConfirmed,
        vitals.LimitsInherited,
    };

    private static object Describe(AlarmState alarms) => new
    {
        Sounding = alarms.Sounding.Name(),
        PauseSeconds = alarms.AudioPauseLeftSeconds,
        Conditions = ConditionNames.In(alarms.Active | alarms.Latched).Select(condition => new
        {
            Kind = condition.Name(),
            Title = condition.Title(),
            Priority = condition.Priority().Name(),
            Technical = Has(ConditionMask.Technical, condition),
            Ended = !Has(alarms.Active, condition),
            Acknowledged = Has(alarms.Acknowledged, condition),
        }),
    };

    private static object Describe(TriageState triage) => new
    {
        Verdict = TriageText.Name(triage.Verdict),
        Urgency = TriageText.Name(triage.Urgency),
        Reasons = TriageLines.Of(triage.Reasons, triage.Findings, triage.Walls, triage.PoorLeads),
        triage.QrsMs,
        triage.QtMs,
        triage.QtcMs,
    };

    private static object Describe(InterpretationReport interpretation) => new
    {
        interpretation.LeftOut,
        interpretation.PrMs,
        interpretation.AxisDegrees,
        Scores = interpretation.Scores?.Select((value, at) => new { Title = TriageLines.Words((Score)at), Value = value }),
    };

    private static bool Has(int mask, Condition condition) => (mask & ConditionMask.Of(condition)) != 0;

    private static (string Title, string Unit, int Step) Describe(Limit limit) => limit switch
    {
        Limit.HrLowBpm => ("Heart rate low", "bpm", 5),
        Limit.HrHighBpm => ("Heart rate high", "bpm", 5),
        Limit.ExtremeBradycardiaBpm => ("Extreme bradycardia", "bpm", 5),
        Limit.ExtremeTachycardiaBpm => ("Extreme tachycardia", "bpm", 5),
        Limit.AsystoleMs => ("Asystole", "ms", 500),
        Limit.PauseMs => ("Pause", "ms", 250),
        Limit.VtBeats => ("VT run", "beats", 1),
        Limit.VtBpm => ("VT rate", "bpm", 5),
        Limit.PvcsPerMinute => ("Frequent PVCs", "/min", 1),
        Limit.StHighMicrovolts => ("ST high", "µV", 50),
        Limit.StLowMicrovolts => ("ST low", "µV", 50),
        Limit.EctopicSoundRepeatSeconds => ("PVC sound repeats", "s", 30),
        _ => (limit.Name(), "", 1),
    };
}
