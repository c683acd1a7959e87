using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Alarms;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Atrial;

/// <summary>The shares in percent of the strips of each label that raised <c>af</c>, or did not.</summary>
internal sealed record StripScore(string Records, int Strips, double? AfOnA, double? SilentOnN, double? SilentOnO, double? SilentOnNoise);

/// <summary>The detector's finding at the end of 10 s.</summary>
internal sealed record FindingScore(string Leads, int Ecgs, int Af, double? Sensitivity, double? Specificity, double? Predictivity);

/// <summary>A list is empty if its database is not there.</summary>
internal sealed record AfReport(IReadOnlyList<StripScore> Challenge2017, IReadOnlyList<FindingScore> PtbXlFold9, IReadOnlyList<EpisodeScore> Episodes, IReadOnlyList<SvtScore> Svt);

/// <summary>Scores <c>af</c> and <c>svt</c> on whichever of their databases a folder holds.</summary>
internal static class AfEvaluation
{
    private static readonly string[] Holters = ["mitdb", "svdb"];

    public static AfReport Run(DataFolder data)
    {
        var holters = Holters.Where(name => data.Find(name) is not null).Select(name => (Name: name, Records: data.Map(data.Records(name), Holter))).ToArray();

        // Of the two, only mitdb has rhythm labels.
        var report = new AfReport(
            data.Find(AfRecords.Challenge) is null ? [] : Strips(data),
            data.Find(AfRecords.PtbXl) is null ? [] : Findings(data),
            [.. Intervals(data), .. holters.Where(each => each.Name == "mitdb").Select(each => EpisodeScore.Of(each.Name, [.. each.Records.Select(record => record.Af)]))],
            [.. holters.Select(each => SvtScore.Sum(each.Name, each.Records.Select(record => record.Svt)))]);
        return report is { Challenge2017: [], PtbXlFold9: [], Episodes: [], Svt: [] } && data.Errors.Count == 0
            ? throw new InputException($"The folder holds none of {AfRecords.Challenge}, {AfRecords.PtbXl}, afdb, mitdb and svdb.")
            : report;
    }

    public static StripScore[] Strips(DataFolder data)
    {
        var all = data.Map(AfRecords.Strips(data), strip => (Strip: strip, Raised: Play(strip.Path).Alarms.Any(alarm => alarm.Kind == Condition.Af)));
        return [.. all.GroupBy(each => each.Strip.HeldOut).OrderByDescending(share => share.Key).Select(share =>
        {
            double? Right(string label) => Share.Percent(share.Where(each => each.Strip.Label == label), each => each.Raised == each.Strip.IsAf);
            return new StripScore(ShareName(share.Key), share.Count(), Right("A"), Right("N"), Right("O"), Right("~"));
        })];
    }

    private static FindingScore[] Findings(DataFolder data)
    {
        string[][] cables = [[], ["II"], ["I"]];
        var all = data.Map(AfRecords.Resting(data).Where(ecg => ecg.Fold == AfRecords.ReportedFold), ecg =>
        {
            MemoryEcg signal = EcgFiles.Load(ecg.Path);
            return (IsAf: ecg.IsAf(), Found: cables.Select(leads => IsFound(leads is [] ? signal : Only(signal, leads))).ToArray());
        });
        return [.. cables.Select((leads, at) => new FindingScore(
            leads is [] ? "all" : string.Join(", ", leads),
            all.Count,
            all.Count(each => each.IsAf),
            Share.Percent(all.Where(each => each.IsAf), each => each.Found[at]),
            Share.Percent(all.Where(each => !each.IsAf), each => !each.Found[at]),
            Share.Percent(all.Where(each => each.Found[at]), each => each.IsAf)))];
    }

    private static MemoryEcg Only(MemoryEcg ecg, string[] leads) => ecg with
    {
        LeadNames = leads,
        Leads = [.. leads.Select(lead => ecg.Leads.Where((_, at) => ecg.LeadNames[at].Equals(lead, StringComparison.OrdinalIgnoreCase)).FirstOrDefault()
            ?? throw new InputException($"{ecg.Name}: it has no lead {lead}."))],
    };

    private static bool IsFound(MemoryEcg ecg)
    {
        bool found = false;
        using IEcgSource source = ecg.Open();
        MonitorRun.Run(source, new RunOptions { OnEnd = loop => found = loop.Analyzer.Rhythm.Af.Found });
        return found;
    }

    private static IEnumerable<EpisodeScore> Intervals(DataFolder data) => data.Find(AfRecords.Afdb) is null ? []
        : data.Map(AfRecords.BeatTimes(data), record => AfEpisodes.OfIntervals(record)).GroupBy(each => AfRecords.IsHeldOut(each.Record)).OrderByDescending(share => share.Key)
            .Select(share => EpisodeScore.Of($"afdb intervals, {ShareName(share.Key)}", [.. share]));

    private static (AfEpisodes Af, SvtScore Svt) Holter(string record)
    {
        IReadOnlyList<Annotation> reference = AnnotationFile.Read(record + ".atr");
        RunResult run = Play(record);
        List<Episode> alarms = [.. Episode.Of(run, ConditionMask.Af).Select(alarm => alarm with { End = Math.Min(alarm.End, run.Seconds) })];
        return (new AfEpisodes(record, run.Seconds, AfEpisodes.LabelledIn(reference, run.SampleRateHz, run.Seconds), alarms), SvtScore.Of(run, reference));
    }

    private static RunResult Play(string record)
    {
        using IEcgSource source = EcgFiles.Open(record);
        return MonitorRun.Run(source);
    }

    private static string ShareName(bool heldOut) => heldOut ? "held out" : "design";
}
