using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Pacing;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>What the lamps showed from this second on. <paramref name="Reasons"/> is a mask.</summary>
internal sealed record TriageChange(double Seconds, Verdict Verdict, int Reasons);

internal sealed record StReading(string Lead, int LevelMicrovolts, int SlopeMicrovoltsPerSecond);

/// <summary>What the device had measured at one moment. What it did not know is null or left out.</summary>
internal sealed record Measurements(int? RateBpm, int? QrsMs, int? QtMs, int? QtcMs, IReadOnlyList<StReading> St)
{
    public static Measurements Of(Analyzer analyzer)
    {
        static int? Known(int value) => value == 0 ? null : value;

        StMonitor st = analyzer.St;
        IEnumerable<StReading> readings = StText.Leads.Where(lead => ((st.MeasuredLeads >> lead.Index) & 1) != 0)
            .Select(lead => new StReading(lead.Name, st.LevelMicrovolts[lead.Index], st.SlopeMicrovoltsPerSecond[lead.Index]));
        return new Measurements(Known(analyzer.Triage.Tally.RateBpm()), Known(st.QrsMs), Known(st.QtMs), Known(st.QtcMs), [.. readings]);
    }
}

/// <summary>The device's verdict at the end of a strip, which is never pending, and how it got there.</summary>
internal sealed record TriageRun(double Seconds, Measurements Measurements, IReadOnlyList<TriageChange> Changes, IReadOnlyList<LeadRoute> Leads)
{
    public const int ShortestSeconds = 10;

    /// <summary>A strip of 10 s may lack its last sample, or a few.</summary>
    private const double SlackSeconds = 0.1;

    /// <summary>The firmware goes on for this long after the end, to finish the verdict of the last whole second.</summary>
    private const double DecidingSeconds = 0.2;

    /// <summary>A beat nearer than this to the end is cut off, and its label means nothing.</summary>
    private const double WholeBeatSeconds = 0.3;

    private const int EctopyBit = 1 << (int)TriageReason.Ectopy;

    public Verdict Verdict => Changes[^1].Verdict;

    public int Reasons => Changes[^1].Reasons;

    /// <summary>What the user should know before trusting the verdict.</summary>
    public IEnumerable<string> Doubts
    {
        get
        {
            if (Has(TriageReason.Shape) && Leads.FirstOrDefault(route => route is { Kind: RouteKind.Borrowed, Lead: Lead.II }).Source is { } lead)
            {
                yield return $"lead '{lead}' has no template, so its shape was compared with lead II's. If it is a standard lead, name it with --leads.";
            }

            if (Verdict != Verdict.Abnormal && Changes.LastOrDefault(change => change.Verdict == Verdict.Abnormal) is { Seconds: > BeatTally.Seconds } earlier)
            {
                yield return $"the verdict is that of the end. At {earlier.Seconds:0} s it was abnormal; --json lists every change.";
            }
        }
    }

    public bool Has(TriageReason reason) => (Reasons & (1 << (int)reason)) != 0;

    /// <summary>Plays the strip through the emulated chip and the firmware. <paramref name="adjust"/> may change the rule first.</summary>
    public static TriageRun Of(IEcgSource source, Mains mains = Mains.Either, Action<TriageRule>? adjust = null, PacedSetting paced = default)
    {
        var options = new RunOptions { Mains = mains, Paced = paced, OnStart = loop => adjust?.Invoke(loop.Analyzer.Triage.Rule) };
        TriageRun strip = Play(source, options).Triage;
        return strip.Seconds >= ShortestSeconds - SlackSeconds
            ? strip
            : throw new InputException($"{source.Name}: the strip lasts {strip.Seconds:0.##} s, and triage needs {ShortestSeconds} s or more.");
    }

    /// <summary>The verdicts and the beats and alarms of one pass. An input that is too short for a verdict has no changes.</summary>
    public static (TriageRun Triage, RunResult Result) Play(IEcgSource source, RunOptions options)
    {
        List<double> ectopySeconds = [];
        void OnBeat(MonitorLoop loop, FoundBeat beat)
        {
            if (beat.Kind == BeatKind.Ventricular && (loop.Analyzer.Triage.Reasons & EctopyBit) != 0)
            {
                ectopySeconds.Add(beat.Seconds);
            }

            options.OnBeat?.Invoke(loop, beat);
        }

        var run = new MonitorRun(source, options with { OnBeat = OnBeat });
        run.Board.KeepLogs = false;
        TriageMonitor triage = run.Loop.Analyzer.Triage;
        List<TriageChange> changes = [];
        (Verdict, int) shown = default;
        for (double end = double.PositiveInfinity; double.IsInfinity(end) || run.Seconds < end + DecidingSeconds;)
        {
            run.Step();
            if (shown != (triage.Verdict, triage.Reasons))
            {
                shown = (triage.Verdict, triage.Reasons);
                Note(changes, triage.Verdict, triage.Reasons, Math.Min(run.Seconds, end));
            }

            end = run.Monitor.Ended ? Math.Min(run.Seconds, end) : end;
        }

        var measurements = Measurements.Of(run.Loop.Analyzer);
        ectopySeconds.Clear();
        RunResult result = run.Finish();

        // The last beats are labelled after the end. Only their ectopy counts, for the still signal that follows is no finding.
        if (changes is [.., { Verdict: not Verdict.Unreadable }] && ectopySeconds.Any(seconds => seconds < result.Seconds - WholeBeatSeconds))
        {
            Note(changes, Verdict.Abnormal, changes[^1].Reasons | EctopyBit, result.Seconds);
        }

        return (new TriageRun(result.Seconds, measurements, changes, run.Monitor.Signal.Stream.Map.Routes), result);
    }

    private static void Note(List<TriageChange> changes, Verdict verdict, int reasons, double seconds)
    {
        if (verdict != Verdict.Pending && (changes.Count == 0 || changes[^1].Verdict != verdict || changes[^1].Reasons != reasons))
        {
            changes.Add(new TriageChange(Math.Round(seconds, 1), verdict, reasons));
        }
    }
}
