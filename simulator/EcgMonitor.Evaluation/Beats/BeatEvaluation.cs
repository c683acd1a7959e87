using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>One scored record. EC57 leaves records with paced beats out of the totals.</summary>
internal sealed record RecordScore(string Name, string Path, bool Paced, BeatComparison Comparison, IReadOnlyList<string> Warnings);

/// <summary>Scores the firmware, or annotation files made earlier, against the reference labels of WFDB records.</summary>
internal sealed record BeatEvaluation
{
    public InputOptions Input { get; init; } = new();

    public Mains Mains { get; init; }

    /// <summary>The extension of the reference files.</summary>
    public string Annotator { get; init; } = "atr";

    /// <summary>The firmware gets the first lead only.</summary>
    public bool SingleLead { get; init; }

    /// <summary>A folder whose NAME.ecm files are scored in place of a run of the firmware.</summary>
    public string? TestFolder { get; init; }

    public double StartSeconds { get; init; } = BeatComparison.LearningSeconds;

    /// <summary>The records of a folder, or those of them that are named.</summary>
    public static IReadOnlyList<string> Records(string folder, IReadOnlyList<string>? names = null)
    {
        IReadOnlyList<string> records = names is { Count: > 0 } ? [.. names.Distinct().Select(name => Path.Combine(folder, name))] : EcgFiles.Expand(folder);
        return records.Count > 0 ? records : throw new InputException($"{folder}: the folder holds no records.");
    }

    public Batch<RecordScore> ScoreAll(IReadOnlyList<string> records, Action<double>? progress = null) => Batch.Run(records, Score, progress);

    public RecordScore Score(string record)
    {
        using IEcgSource source = SingleLead ? Load(record).Open() : EcgFiles.Open(record, Input);
        IReadOnlyList<Annotation> reference = ReferenceBeats(record);
        BeatComparison comparison = TestFolder is null
            ? Run(source, reference)
            : BeatComparison.Of(reference, Read(Path.Combine(TestFolder, source.Name + ".ecm"), record), source.SampleRateHz, source.Length ?? Load(record).Length, StartSeconds);
        return new RecordScore(source.Name, record, reference.Any(beat => beat.Code == AnnotationCode.Paced), comparison, source.Warnings);
    }

    public BeatComparison Run(IEcgSource source, IReadOnlyList<Annotation> reference)
    {
        RunResult run = MonitorRun.Run(source, new RunOptions { Mains = Mains });
        return run.Seconds > StartSeconds
            ? BeatComparison.Of(reference, run, StartSeconds)
            : throw new InputException($"{source.Name}: the record ends before scoring starts at {StartSeconds} s. See --from.");
    }

    /// <summary>The leads that the firmware gets.</summary>
    public MemoryEcg Load(string record)
    {
        MemoryEcg ecg = EcgFiles.Load(record, Input);
        return SingleLead ? ecg with { LeadNames = [ecg.LeadNames[0]], Leads = [ecg.Leads[0]] } : ecg;
    }

    public IReadOnlyList<Annotation> Reference(string record) =>
        Read($"{(record.EndsWith(".hea", StringComparison.OrdinalIgnoreCase) ? record[..^4] : record)}.{Annotator}", record);

    /// <summary>The reference of a record whose beats are labelled. Against rhythm labels alone, every beat found would count as false.</summary>
    public IReadOnlyList<Annotation> ReferenceBeats(string record) => Reference(record) is var labels && labels.Any(label => BeatCodes.ClassOf(label.Code) is not null)
        ? labels
        : throw new InputException($"{record}: its .{Annotator} file labels no beats, so there is nothing to score against.");

    private IReadOnlyList<Annotation> Read(string path, string record)
    {
        using IEcgSource source = EcgFiles.Open(record, Input);
        IReadOnlyList<Annotation> annotations = AnnotationFile.Read(path, source);
        long[] samples = [0, .. annotations.Select(annotation => annotation.Sample)];
        return samples.Zip(samples.Skip(1)).All(pair => pair.First <= pair.Second)
            ? annotations
            : throw new InputException($"{path}: the annotations are not in order of time.");
    }
}
