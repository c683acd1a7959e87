using System.Globalization;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>The gross figures of all records under one kind and level of noise. A null ratio is the run without noise.</summary>
internal sealed record NoiseLevel(string Noise, double? SnrDb, BeatFigures Gross, IReadOnlyList<NamedFigures> Records);

/// <summary>Scores the firmware on records with each kind of noise added at each level.</summary>
internal sealed record NoiseStressTest(BeatEvaluation Evaluation, IReadOnlyList<MemoryEcg> Noises, IReadOnlyList<double> SnrsDb)
{
    public const string NoNoise = "none";

    /// <summary>The two records of the MIT-BIH Noise Stress Test database, and two more that are clean and rich in V beats.</summary>
    public static IReadOnlyList<string> DefaultRecords { get; } = ["106", "118", "119", "221"];

    public static IReadOnlyList<double> DefaultSnrsDb { get; } = [24, 18, 12, 6, 0];

    /// <summary>Hears of each run: its name, the noisy ECG and its score. Called on several threads.</summary>
    public Action<string, MemoryEcg, BeatComparison>? OnRun { get; init; }

    public static Svg Chart(IReadOnlyList<NoiseLevel> levels)
    {
        Svg Panel(IGrouping<string, NoiseLevel> noise)
        {
            Series Line(string name, Func<BeatFigures, double?> figure) =>
                new(name, [.. noise.OrderBy(level => level.SnrDb).Select(level => (level.SnrDb!.Value, figure(level.Gross) ?? double.NaN))], SeriesStyle.LineAndDots);

            double[] ratios = [.. noise.Select(level => level.SnrDb!.Value)];
            return new LineChart($"Noise: {noise.Key}", new Axis("Signal-to-noise ratio (dB)", ratios.Min(), ratios.Max()) { Ticks = ratios }, new Axis("Percent", Max: 100),
            [
                Line("QRS Se", f => f.Qrs.Sensitivity), Line("QRS +P", f => f.Qrs.Predictivity), Line("V Se", f => f.V.Sensitivity), Line("V +P", f => f.V.Predictivity),
            ]).Draw();
        }

        return Svg.Stack("Accuracy against noise", [.. levels.Where(level => level.SnrDb is not null).GroupBy(level => level.Noise).Select(Panel)]);
    }

    public Batch<NoiseLevel> Run(IReadOnlyList<string> records, Action<double>? progress = null)
    {
        (MemoryEcg? Noise, double? SnrDb)[] levels = [(null, null), .. Noises.SelectMany(noise => SnrsDb.Select(snr => ((MemoryEcg?)noise, (double?)snr)))];
        var runs = Batch.Run(
            [.. levels.SelectMany(level => records.Select(record => (Level: level, Record: record)))],
            job => (job.Level, Score: Score(job.Record, job.Level.Noise, job.Level.SnrDb ?? 0)),
            progress);

        NoiseLevel[] results = [.. runs.Results.GroupBy(run => run.Level, run => run.Score).Select(level =>
        {
            BeatSummary summary = BeatSummary.Of(level);
            return new NoiseLevel(level.Key.Noise?.Name ?? NoNoise, level.Key.SnrDb, summary.Gross, summary.Records);
        })];
        return new Batch<NoiseLevel>(results, runs.Errors);
    }

    private RecordScore Score(string record, MemoryEcg? noise, double snrDb)
    {
        MemoryEcg ecg = Evaluation.Load(record);
        IReadOnlyList<Annotation> reference = Evaluation.ReferenceBeats(record);
        MemoryEcg played = noise is null ? ecg : NoiseMixer.Mix(ecg, reference, noise, snrDb, Evaluation.StartSeconds);
        BeatComparison comparison = Evaluation.Run(played.Open(), reference);
        OnRun?.Invoke(noise is null ? ecg.Name : string.Create(CultureInfo.InvariantCulture, $"{ecg.Name}-{noise.Name}-{snrDb}dB"), played, comparison);
        return new RecordScore(ecg.Name, record, Paced: false, comparison, []);
    }
}
