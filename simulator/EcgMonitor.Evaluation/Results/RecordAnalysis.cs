using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Results;

/// <summary>The ST levels, in the order of <see cref="StMonitor.LevelMicrovolts"/>, and the intervals, at one time.</summary>
internal sealed record StRow(int Seconds, int MeasuredLeads, int[] Microvolts, int QrsMs, int QtMs, int QtcMs)
{
    public int? PrMs { get; init; }

    public int? AxisDegrees { get; init; }
}

/// <summary>All that <c>ecgmon analyze</c> learns of one input.</summary>
internal sealed record RecordAnalysis(
    string Name, string Read, IReadOnlyList<LeadRoute> Leads, RunResult Run, IReadOnlyList<TriageChange> Triage, IReadOnlyList<StRow> St, IReadOnlyList<string> Warnings)
{
    private const int StEverySeconds = 10;

    /// <inheritdoc cref="IEcgSource.SamplesPerTick"/>
    public int SamplesPerTick { get; init; } = 1;

    /// <summary>What the device had measured when the input ended.</summary>
    public Measurements LastMeasurements { get; init; } = new(null, null, null, null, []);

    /// <summary>A high-priority alarm was active when the input ended, so nothing of the end may reassure.</summary>
    public bool EndsInRedAlarm => Run.Alarms.Any(alarm => alarm.EndSeconds is null && alarm.Kind.Priority() == Priority.High);

    /// <summary>The urgency to show for the end. Like the device, it withholds "routine" beside a red alarm.</summary>
    public Urgency LastUrgency => LastVerdict.Urgency < Urgency.Urgent && EndsInRedAlarm ? Urgency.Unknown : LastVerdict.Urgency;

    /// <summary>The scores to show for the end, withheld likewise.</summary>
    public IReadOnlyList<double>? LastScores => EndsInRedAlarm ? null : LastMeasurements.Scores;

    /// <summary>The first emergency, if there was one and the input does not end in one.</summary>
    public TriageChange? PastEmergency => LastVerdict.Urgency == Urgency.Emergency ? null : Triage.FirstOrDefault(change => change.Urgency == Urgency.Emergency);

    /// <summary>The verdict when the input ended.</summary>
    public TriageChange LastVerdict => Triage.Count > 0 ? Triage[^1] : new TriageChange(0, Verdict.Pending, 0);

    /// <summary>Runs the firmware. <paramref name="progress"/> hears the fraction done, if the input tells its length.</summary>
    public static RecordAnalysis Of(IEcgSource source, string name, Mains mains, Action<double>? progress = null)
    {
        List<StRow> st = [];
        double? length = source.Length / source.SampleRateHz;
        void OnSecond(MonitorLoop loop, int second)
        {
            StMonitor levels = loop.Analyzer.St;
            if (second % StEverySeconds == 0 && levels.MeasuredLeads != 0)
            {
                var waves = Measurements.Of(loop.Analyzer);
                st.Add(new StRow(second, levels.MeasuredLeads, [.. levels.LevelMicrovolts], waves.QrsMs ?? StMonitor.UnknownMs, waves.QtMs ?? StMonitor.UnknownMs, waves.QtcMs ?? StMonitor.UnknownMs)
                {
                    PrMs = waves.PrMs,
                    AxisDegrees = waves.AxisDegrees,
                });
            }

            if (second % 60 == 0 && length > 0)
            {
                progress?.Invoke(second / length.Value);
            }
        }

        Exception? survived = null;
        (TriageRun triage, RunResult run) = TriageRun.Play(source, new RunOptions { Mains = mains, OnSecond = OnSecond, OnEnd = loop => survived = loop.LastException });
        return run.Seconds > 0
            ? new RecordAnalysis(name, source.Describe(), triage.Leads, run, triage.Changes, st, [.. source.Warnings, .. Doubts(run, survived)])
            {
                SamplesPerTick = source.SamplesPerTick,
                LastMeasurements = triage.Measurements,
            }
            : throw new InputException($"{source.Name}: there are no samples in it.");
    }

    /// <summary>The paths of NAME.ecm and NAME.json.</summary>
    public static string[] Files(string folder, string name) => [Path.Combine(folder, name + ".ecm"), Path.Combine(folder, name + ".json")];

    public int Count(BeatKind kind) => Run.Beats.Count(beat => beat.Kind == kind);

    /// <summary>Writes NAME.ecm and NAME.json. Both are written in full before either appears.</summary>
    public void Save(string folder)
    {
        using var beats = new AtomicFile(Files(folder, Name)[0]);
        using var findings = new AtomicFile(Files(folder, Name)[1]);
        AnnotationFile.Write(beats.Stream, Run.Beats.Select(BeatCodes.ToAnnotation).Select(beat => beat with { Sample = beat.Sample / SamplesPerTick }));
        AnalysisJson.Write(findings.Stream, this, indented: true);
        beats.Commit();
        findings.Commit();
    }

    private static IEnumerable<string> Doubts(RunResult run, Exception? survived)
    {
        if (run.Beats.Count == 0)
        {
            yield return "No beat was found. If this is a beating heart, check --unit, --fs and --leads.";
        }

        if (survived is not null)
        {
            yield return $"The firmware survived an exception: {survived.Message}";
        }
    }
}
