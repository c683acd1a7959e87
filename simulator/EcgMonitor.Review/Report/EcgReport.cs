using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Records;
using EcgMonitor.Review.Hrv;
using EcgMonitor.Review.Wavelets;
using EcgMonitor.Simulator;

namespace EcgMonitor.Review.Report;

internal sealed record ReportOptions(Mains Mains = Mains.Either, int MostStrips = ReportOptions.DefaultStrips)
{
    /// <summary>Enough for every alarm of a busy half hour, and a page of a few megabytes.</summary>
    public const int DefaultStrips = 400;
}

/// <summary>What a report shows. The input is read twice: once by the firmware, and once for the stretches that turned out to matter.</summary>
internal sealed class EcgReport
{
    /// <summary>A rhythm strip shows two leads, in this order of choice.</summary>
    private static readonly string[] StripLeads = ["II", "V1", "V5", "I"];

    /// <summary>How far the device's rate, or an alarm, lags the beats that gave it.</summary>
    private const double LagSeconds = 6;

    private readonly string?[] _leads;
    private readonly int[] _stripColumns;
    private readonly BeatSorter[] _sorters;

    private EcgReport(RecordAnalysis analysis, IReadOnlyList<string> leadNames, ReportOptions options)
    {
        Analysis = analysis;
        _leads = [.. leadNames.Select(LeadName.Canonical)];
        _stripColumns = [.. Enumerable.Range(0, _leads.Length).OrderBy(column => (uint)Array.IndexOf(StripLeads, _leads[column])).Take(2).Order()];
        Intervals = Tachogram.Of(Run.Beats, Run.Alarms);
        Hrv = HrvMeasures.Of(Intervals);
        int[] allColumns = [.. Enumerable.Range(0, Math.Min(_leads.Length, PaperStrip.MostLeads))];
        Overview = Strip(QuietStart(PaperStrip.Seconds), allColumns);
        FirstMinute = new Excerpt(0, Math.Min(Run.Seconds, WaveletStrip.Seconds), allColumns);
        Extremes = [.. ExtremeStrips()];
        AlarmStrips = StripChoice.Choose(Run, options.MostStrips).ToDictionary(alarm => alarm, StripsOf);
        _sorters = [.. new[] { BeatKind.Normal, BeatKind.Supraventricular, BeatKind.Ventricular }.Select(kind => new BeatSorter(kind, Run.Beats, _stripColumns))];
    }

    public RecordAnalysis Analysis { get; }

    public RunResult Run => Analysis.Run;

    public IReadOnlyList<NnInterval> Intervals { get; }

    public HrvMeasures? Hrv { get; }

    /// <summary>All leads, in the usual rhythm.</summary>
    public Excerpt Overview { get; }

    /// <summary>What the wavelet analysis judges.</summary>
    public Excerpt FirstMinute { get; }

    /// <summary>The slowest and the fastest rate.</summary>
    public IReadOnlyList<(string Title, Excerpt Strip)> Extremes { get; }

    /// <summary>One strip for an alarm, or two in a row for one of high priority.</summary>
    public IReadOnlyDictionary<AlarmEpisode, Excerpt[]> AlarmStrips { get; }

    public IEnumerable<BeatShape> Shapes => _sorters.SelectMany(sorter => sorter.Families());

    public static EcgReport Of(Func<IEcgSource> open, ReportOptions options, Action<double> progress)
    {
        const double FirstPassShare = 0.85;
        RecordAnalysis analysis;
        using (IEcgSource first = open())
        {
            analysis = RecordAnalysis.Of(first, first.Name, options.Mains, done => progress(FirstPassShare * done));
        }

        using IEcgSource source = open();
        var report = new EcgReport(analysis, source.LeadNames, options);
        Excerpt[] wanted =
        [
            report.Overview, report.FirstMinute, .. report.Extremes.Select(extreme => extreme.Strip), .. report.AlarmStrips.Values.SelectMany(strips => strips),
            .. report._sorters.SelectMany(sorter => sorter.Excerpts),
        ];
        Excerpt.Fill(source, wanted, seconds => progress(double.Lerp(FirstPassShare, 1, seconds / analysis.Run.Seconds)));
        return report;
    }

    private Excerpt Strip(double startSeconds, int[] columns) =>
        new(Math.Clamp(startSeconds, 0, Math.Max(0, Run.Seconds - PaperStrip.Seconds)), PaperStrip.Seconds, columns);

    private Excerpt[] StripsOf(AlarmEpisode alarm)
    {
        int[] columns = alarm.Kind is Condition.StHigh or Condition.StLow ? StColumns(alarm) : _stripColumns;
        if (alarm.Kind.Priority() != Priority.High || Run.Seconds < 2 * PaperStrip.Seconds)
        {
            return [Strip(alarm.StartSeconds - LagSeconds, columns)];
        }

        // These take longer to be sure of, and both their onset and what followed matter.
        double start = Math.Clamp(alarm.StartSeconds - (1.5 * LagSeconds), 0, Run.Seconds - (2 * PaperStrip.Seconds));
        return [Strip(start, columns), Strip(start + PaperStrip.Seconds, columns)];
    }

    /// <summary>The two leads that were furthest out when the alarm was raised.</summary>
    private int[] StColumns(AlarmEpisode alarm)
    {
        StRow? row = Analysis.St.MinBy(row => Math.Abs(row.Seconds - alarm.StartSeconds));
        int sign = alarm.Kind == Condition.StHigh ? 1 : -1;
        IEnumerable<int> worst = StText.Leads.Where(lead => row?.Level(lead.Index) is not null).OrderByDescending(lead => sign * row!.Level(lead.Index))
            .Select(lead => Array.IndexOf(_leads, lead.Name)).Where(column => column >= 0);
        return [.. worst.Concat(_stripColumns).Distinct().Take(2).Order()];
    }

    private IEnumerable<(string, Excerpt)> ExtremeStrips()
    {
        const int ShortestSeconds = 60;
        if (Run.Seconds < ShortestSeconds || Run.HeartRate.Where(bpm => bpm > 0).Min() is not { } lowest)
        {
            yield break;
        }

        foreach ((string title, int? bpm) in new[] { ("Slowest", lowest), ("Fastest", Run.HeartRate.Max()) })
        {
            int second = 1 + Run.HeartRate.TakeWhile(other => other != bpm).Count();
            yield return ($"{title} rate, {bpm} bpm at {Words.Clock(second)}", Strip(second - PaperStrip.Seconds, _stripColumns));
        }
    }

    /// <summary>The start of the stretch that normal-to-normal intervals fill best, the earliest of those that they nearly fill.</summary>
    private double QuietStart(double seconds)
    {
        const double FullShare = 0.98;
        (double best, double bestMs, double ms) = (0, 0, 0);
        for (int first = 0, end = 0; first < Intervals.Count && bestMs < FullShare * 1000 * seconds; ms -= Intervals[first++].Ms)
        {
            for (; end < Intervals.Count && Intervals[end].Seconds - (Intervals[end].Ms / 1000) < Intervals[first].Seconds + seconds; end++)
            {
                ms += Intervals[end].Ms;
            }

            (best, bestMs) = ms - Intervals[first].Ms > bestMs ? (Intervals[first].Seconds - (Intervals[first].Ms / 2000), ms - Intervals[first].Ms) : (best, bestMs);
        }

        return best;
    }
}

internal static class StRowLevels
{
    /// <summary>A lead's ST level in microvolts, if it was measured.</summary>
    public static int? Level(this StRow row, int lead) => (row.MeasuredLeads & (1 << lead)) != 0 ? row.Microvolts[lead] : null;
}
