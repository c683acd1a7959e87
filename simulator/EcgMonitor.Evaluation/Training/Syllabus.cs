using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Training;

/// <summary>The records that the beat model is fitted to, and their variations.</summary>
internal sealed record Syllabus(IReadOnlyList<Lesson> Records, IReadOnlyList<Lesson> Varied)
{
    private static readonly string[] Databases = ["mitdb", "svdb", "qtdb", "cudb", "vfdb", "noise"];
    private static readonly string[] NoiseKinds = ["em", "ma", "bw"];

    public IEnumerable<Lesson> Lessons => Records.Concat(Varied);

    public static Syllabus Load(string dataFolder)
    {
        if (Databases.FirstOrDefault(name => !Directory.Exists(Path.Combine(dataFolder, name))) is { } missing)
        {
            throw new InputException($"{dataFolder}: no folder {missing}. The beat model is fitted to {string.Join(", ", Databases)}.");
        }

        IEnumerable<Lesson> Database(string name) => EcgFiles.Expand(Path.Combine(dataFolder, name))
            .Where(record => File.Exists(record + ".atr")).AsParallel().AsOrdered().Select(record => Lesson.Load(record, PatientOf(record)));

        MemoryEcg[] noises = [.. NoiseKinds.Select(kind => UnitNoise(EcgFiles.Load(Path.Combine(dataFolder, "noise", kind))))];
        Lesson[] typed = [.. Database("mitdb"), .. Database("svdb"), .. Database("qtdb").Where(lesson => lesson.Beats.Count() > 300)];
        return new Syllabus(
            [
                .. typed,
                .. Database("cudb").Select(lesson => lesson with { Typed = false, Weight = 0.3f }),
                .. Database("vfdb").Select(lesson => lesson with { MarksBeats = false, Weight = 0.15f }),
            ],
            [.. typed.Index().AsParallel().AsOrdered().SelectMany(item => new Variations(noises, item.Index).Of(item.Item))]);
    }

    /// <summary>Who a record is from: its own name, but mitdb's 201 and 202 are one man.</summary>
    public static string PatientOf(string record) => Path.GetFileNameWithoutExtension(record) is var name && name == "202" ? "201" : name;

    public Syllabus Without(Func<string, bool> patient) =>
        new([.. Records.Where(lesson => !patient(lesson.Patient))], [.. Varied.Where(lesson => !patient(lesson.Patient))]);

    // At the chip's rate, and scaled to an RMS of 1 within single seconds, as the noise stress test measures it.
    private static MemoryEcg UnitNoise(MemoryEcg noise)
    {
        static float[] Scale(float[] lead)
        {
            double rms = lead.Chunk(Timing.FramesPerSecond).Average(second => MathNet.Numerics.Statistics.ArrayStatistics.PopulationStandardDeviation(second));
            return [.. lead.Select(value => (float)(value / rms))];
        }

        return noise with { SampleRateHz = Timing.FramesPerSecond, Leads = [.. Lesson.AtChipRate(noise).Select(Scale)] };
    }
}
