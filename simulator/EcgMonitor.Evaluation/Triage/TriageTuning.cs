using EcgMonitor.Analysis;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Triage;

internal sealed record TunedScore(double Alpha, int LeadIMicrovolts, double? Sensitivity, double? Specificity);

/// <summary>The device's rule over a grid of its two tuned limits, and its score when each person is judged by limits chosen without them.</summary>
internal sealed record TuningReport(double? CrossValidatedSensitivity, double? CrossValidatedSpecificity, IReadOnlyList<TunedScore> Grid);

/// <summary>Sweeps alpha and lead I's amplitude limit in the firmware, and cross-validates the choice by person.</summary>
internal static class TriageTuning
{
    private const double SensitivityGoal = 97;
    private const int ShapeBit = 1 << (int)TriageReason.Shape;
    private const int SizeBit = 1 << (int)TriageReason.LowVoltage;

    // Strictest first, so that of equal scores the safer setting wins.
    private static readonly int[] AlphasPercent = [80, 70, 60, 50];
    private static readonly int[] LeadIMicrovolts = [500, 300, 250, 200];

    public static TuningReport Run(DataFolder data, IReadOnlyList<Strip> strips)
    {
        // Each limit has a reason of its own, so one run tries a value of both.
        IReadOnlyList<Sweep> sweeps = data.Map(strips, strip => new Sweep(strip, [.. AlphasPercent.Zip(LeadIMicrovolts, (alpha, microvolts) =>
            TriageRun.Of(strip.Ecg.Open(), adjust: rule => (rule.AlphaPercent, rule.LeadIQrsMicrovolts) = (alpha, microvolts)).Reasons)]));
        Setting[] grid = [.. from alpha in Enumerable.Range(0, AlphasPercent.Length) from size in Enumerable.Range(0, LeadIMicrovolts.Length) select new Setting(alpha, size)];

        Dictionary<string, Setting> chosen = sweeps.Select(sweep => sweep.Strip.Person).Distinct()
            .ToDictionary(person => person, person => Best(grid, [.. sweeps.Where(sweep => sweep.Strip.Person != person)]));
        (double? sensitivity, double? specificity) = Score(sweeps, sweep => chosen[sweep.Strip.Person]);
        IEnumerable<TunedScore> scores =
            from setting in grid
            let score = Score(sweeps, _ => setting)
            select new TunedScore(AlphasPercent[setting.Alpha] / 100.0, LeadIMicrovolts[setting.Size], score.Sensitivity, score.Specificity);
        return new TuningReport(sensitivity, specificity, [.. scores]);
    }

    /// <summary>The most specific setting that reaches the sensitivity goal, or else the most sensitive.</summary>
    private static Setting Best(Setting[] grid, Sweep[] sweeps) => grid.MaxBy(setting =>
    {
        (double? sensitivity, double? specificity) = Score(sweeps, _ => setting);
        return (Math.Min(sensitivity ?? 0, SensitivityGoal), specificity ?? 0);
    });

    private static (double? Sensitivity, double? Specificity) Score(IReadOnlyList<Sweep> sweeps, Func<Sweep, Setting> setting) => (
        Share.Percent(sweeps.Where(sweep => sweep.Strip.Abnormal), sweep => !sweep.IsNormal(setting(sweep))),
        Share.Percent(sweeps.Where(sweep => !sweep.Strip.Abnormal), sweep => sweep.IsNormal(setting(sweep))));

    /// <summary>A place in each of the two lists of values.</summary>
    private readonly record struct Setting(int Alpha, int Size);

    private sealed record Sweep(Strip Strip, int[] Reasons)
    {
        public bool IsNormal(Setting setting) => ((Reasons[setting.Alpha] & ~SizeBit) | (Reasons[setting.Size] & ~ShapeBit)) == 0;
    }
}
