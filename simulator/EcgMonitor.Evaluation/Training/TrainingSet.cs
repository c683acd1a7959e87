using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Training;

/// <summary>The records that the beat model is fitted to, and their variations.</summary>
internal sealed record TrainingSet(IReadOnlyList<LabelledSignal> Records, IReadOnlyList<LabelledSignal> Varied)
{
    // A record of qtdb with fewer labels is labelled only in part, so its other beats would count as false.
    private const int FewestLabelledBeats = 300;

    // Empirical: these databases label less, so they count less. More weight favours fast rhythms over ordinary ones.
    private const float UntypedWeight = 0.3f;
    private const float RhythmOnlyWeight = 0.15f;

    private static readonly string[] Databases = ["mitdb", "svdb", "qtdb", "cudb", "vfdb", "noise"];
    private static readonly string[] NoiseKinds = ["em", "ma", "bw"];

    public IEnumerable<LabelledSignal> Signals => Records.Concat(Varied);

    public static TrainingSet Load(string dataFolder)
    {
        if (Databases.FirstOrDefault(name => !Directory.Exists(Path.Combine(dataFolder, name))) is { } missing)
        {
            throw new InputException($"{dataFolder}: no folder {missing}. The beat model is fitted to {string.Join(", ", Databases)}.");
        }

        IEnumerable<LabelledSignal> Database(string name) => EcgFiles.Expand(Path.Combine(dataFolder, name))
            .Where(record => File.Exists(record + ".atr")).AsParallel().AsOrdered().Select(record => LabelledSignal.Load(record, PatientOf(record)));

        MemoryEcg[] noises = [.. NoiseKinds.Select(kind => UnitNoise(EcgFiles.Load(Path.Combine(dataFolder, "noise", kind))))];
        LabelledSignal[] typed = [.. Database("mitdb"), .. Database("svdb"), .. Database("qtdb").Where(signal => signal.Beats.Count() > FewestLabelledBeats)];
        return new TrainingSet(
            [
                .. typed,
                .. Database("cudb").Select(signal => signal with { Typed = false, Weight = UntypedWeight }),
                .. Database("vfdb").Select(signal => signal with { MarksBeats = false, Weight = RhythmOnlyWeight }),
            ],
            [.. typed.Index().AsParallel().AsOrdered().SelectMany(item => new Variations(noises, item.Index).Of(item.Item))]);
    }

    /// <summary>Who a record is from: its own name, but mitdb's 201 and 202 are one man.</summary>
    public static string PatientOf(string record) => Path.GetFileNameWithoutExtension(record) is var name && name == "202" ? "201" : name;

    public TrainingSet Without(Func<string, bool> patient) =>
        new([.. Records.Where(signal => !patient(signal.Patient))], [.. Varied.Where(signal => !patient(signal.Patient))]);

    // At the chip's rate, and scaled to an RMS of 1 within single seconds, as the noise stress test measures it.
    private static MemoryEcg UnitNoise(MemoryEcg noise)
    {
        static float[] Scale(float[] lead)
        {
            double rms = lead.Chunk(Timing.FramesPerSecond).Average(second => MathNet.Numerics.Statistics.ArrayStatistics.PopulationStandardDeviation(second));
            return [.. lead.Select(value => (float)(value / rms))];
        }

        return noise with { SampleRateHz = Timing.FramesPerSecond, Leads = [.. LabelledSignal.AtChipRate(noise).Select(Scale)] };
    }
}
