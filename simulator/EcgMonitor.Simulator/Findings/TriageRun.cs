using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>What the lamps showed from this second on. <paramref name="Reasons"/> is a mask, as are the findings, the walls and the poor leads.</summary>
internal sealed record TriageChange(double Seconds, Verdict Verdict, int Reasons)
{
    public Urgency Urgency { get; init; }

    public int Findings { get; init; }

    public int Walls { get; init; }

    public int PoorLeads { get; init; }

    public static TriageChange Of(TriageMonitor triage, double seconds) =>
        new(seconds, triage.Verdict, triage.Reasons) { Urgency = triage.Urgency, Findings = triage.Findings, Walls = triage.Walls, PoorLeads = triage.PoorLeads };
}

internal sealed record StReading(string Lead, int LevelMicrovolts, int SlopeMicrovoltsPerSecond);

/// <summary>What the device had measured at one moment. What it did not know is null or left out.</summary>
internal sealed record Measurements(int? RateBpm, int? QrsMs, int? QtMs, int? QtcMs, IReadOnlyList<StReading> St)
{
    public int? PrMs { get; init; }

    public int? AxisDegrees { get; init; }

    /// <summary>By <see cref="Score"/>, from 0 to 1.</summary>
    public IReadOnlyList<double>? Scores { get; init; }

    public static Measurements Of(Analyzer analyzer)
    {
        static int? Known(int value) => value == 0 ? null : value;

        StMonitor st = analyzer.St;
        IEnumerable<StReading> readings = StText.Leads.Where(lead => ((st.MeasuredLeads >> lead.Index) & 1) != 0)
            .Select(lead => new StReading(lead.Name, st.LevelMicrovolts[lead.Index], st.SlopeMicrovoltsPerSecond[lead.Index]));
        TwelveLeadReading? across = analyzer.Triage.Reading.IsValid ? analyzer.Triage.Reading : null;
        return new Measurements(Known(analyzer.Triage.Tally.RateBpm()), Known(across?.QrsMs ?? 0) ?? Known(st.QrsMs), Known(st.QtMs), Known(st.QtcMs), [.. readings])
        {
            PrMs = Known(analyzer.Triage.PrMs),
            AxisDegrees = across?.AxisDegrees is { } degrees and not TwelveLeadReading.UnknownAxis ? degrees : null,
            Scores = across?.Scores.Select(score => (double)score / TwelveLeadReading.FullScore).ToArray(),
        };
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

    /// <summary>A reading may take this long after the end. It ends by itself when the still signal is taken for asystole.</summary>
    private const double ReadingSeconds = 4;

    /// <summary>A beat nearer than this to the end is cut off, and its label means nothing.</summary>
    private const double WholeBeatSeconds = 0.3;

    private const int EctopyBit = 1 << (int)TriageReason.Ectopy;

    public Verdict Verdict => Changes[^1].Verdict;

    public int Reasons => Changes[^1].Reasons;

    public Urgency Urgency => Changes[^1].Urgency;

    public int Findings => Changes[^1].Findings;

    public int Walls => Changes[^1].Walls;

    public int PoorLeads => Changes[^1].PoorLeads;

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

    public bool Has(Finding finding) => (Findings & (1 << (int)finding)) != 0;

    /// <summary>Plays the strip through the emulated chip and the firmware. <paramref name="adjust"/> may change the rule first.</summary>
    public static TriageRun Of(IEcgSource source, Mains mains = Mains.Either, Action<TriageRule>? adjust = null)
    {
        var options = new RunOptions { Mains = mains, OnStart = loop => adjust?.Invoke(loop.Analyzer.Triage.Rule) };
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
            if (TriageMonitor.IsSureEctopy(loop.Analyzer.Beat))
            {
                ectopySeconds.Add(beat.Seconds);
            }

            options.OnBeat?.Invoke(loop, beat);
        }

        var run = new MonitorRun(source, options with { OnBeat = OnBeat });
        run.Board.KeepLogs = false;
        TriageMonitor triage = run.Loop.Analyzer.Triage;
        List<TriageChange> changes = [];
        (Verdict, int, Urgency, int, int, int) shown = default;
        double end = double.PositiveInfinity;
        void NoteVerdict()
        {
            (Verdict, int, Urgency, int, int, int) now = (triage.Verdict, triage.Reasons, triage.Urgency, triage.Findings, triage.Walls, triage.PoorLeads);
            if (shown != now)
            {
                shown = now;
                Note(changes, TriageChange.Of(triage, Math.Min(run.Seconds, end)));
            }
        }

        while (run.Seconds < end + DecidingSeconds)
        {
            run.Step();
            NoteVerdict();
            end = run.Monitor.Ended ? Math.Min(run.Seconds, end) : end;
        }

        // The reading of a short strip's beats may still be under way.
        triage.EndStrip();
        ectopySeconds.Clear();
        while (triage.AwaitsReading && run.Seconds < end + ReadingSeconds)
        {
            run.Step();
        }

        if (triage.AwaitsReading || triage.Verdict == Verdict.Pending)
        {
            triage.StopWaiting();
        }

        NoteVerdict();
        var measurements = Measurements.Of(run.Loop.Analyzer);
        RunResult result = run.Finish();

        // The last beats are labelled after the end. Only their ectopy counts, for the still signal that follows is no finding.
        if (changes is [.., { Verdict: not Verdict.Unreadable } last] && ectopySeconds.Any(seconds => seconds < result.Seconds - WholeBeatSeconds))
        {
            Urgency urgency = last.Urgency == Urgency.None ? Urgency.Routine : last.Urgency;
            Note(changes, last with { Seconds = result.Seconds, Verdict = Verdict.Abnormal, Reasons = last.Reasons | EctopyBit, Urgency = urgency });
        }

        // Gaps can cost the firmware so many of a strip's seconds that it has no verdict yet.
        if (changes is [] && result.Seconds >= ShortestSeconds - SlackSeconds)
        {
            Note(changes, new TriageChange(result.Seconds, Verdict.Unreadable, 1 << (int)TriageReason.TooFewBeats));
        }

        return (new TriageRun(result.Seconds, measurements, changes, run.Monitor.Signal.Stream.Map.Routes), result);
    }

    private static void Note(List<TriageChange> changes, TriageChange change)
    {
        if (change.Verdict != Verdict.Pending && (changes is [] || changes[^1] != change with { Seconds = changes[^1].Seconds }))
        {
            changes.Add(change with { Seconds = Math.Round(change.Seconds, 1) });
        }
    }
}
