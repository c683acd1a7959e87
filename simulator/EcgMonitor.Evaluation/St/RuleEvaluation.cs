using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Records;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Evaluation.St;

/// <summary>One finding against one reference, and in how many percent of the healthy it is made.</summary>
internal sealed record RuleScore(string Finding, string Reference, Detection Detection, double? NormPercent);

/// <summary>The axes that the device gave to the ECGs of one of PTB-XL's classes.</summary>
internal sealed record AxisScore(string Class, int Records, int Known, double? LowerQuartile, double? Median, double? UpperQuartile);

internal sealed record RuleReport(int Records, IReadOnlyList<RuleScore> Findings, IReadOnlyList<AxisScore> Axes);

/// <summary>Scores the findings that follow from measurements, and the axis, against the statements of PTB-XL.</summary>
internal static class RuleEvaluation
{
    private static readonly string[] AxisClasses = ["ALAD", "LAD", "MID", "RAD", "ARAD"];

    private static readonly (string Name, Finding Finding, string Reference, Func<DiagnosedEcg, bool> Holds)[] Rules =
    [
        ("st_elevation", Finding.StElevation, "Infarct of stage I", label => label.StageOne),
        ("st_elevation", Finding.StElevation, "Any infarct, injury or aneurysm", label => label.StageOne || label.Classes.Contains("MI") || label.Has("ANEUR")),
        ("av_block_1", Finding.AvBlock1, "1AVB, LPR", label => label.Has("1AVB", "LPR")),
        ("av_block_high", Finding.AvBlockHigh, "2AVB, 3AVB", label => label.Has("2AVB", "3AVB")),
        ("long_qt", Finding.LongQt, "LNGQT", label => label.Has("LNGQT")),
    ];

    /// <summary>Null without the database.</summary>
    public static RuleReport? Run(DataFolder data)
    {
        if (data.Find(DiagnosedEcg.Database) is not { } folder)
        {
            return null;
        }

        ILookup<string, string> axes = DiagnosedEcg.Columns(Path.Join(folder, "labels.csv"), "record", "heart_axis").ToLookup(row => row[1], row => row[2]);
        IReadOnlyList<(DiagnosedEcg Label, StripWaves Found)> strips = data.Map(
            DiagnosedEcg.Read(folder).Where(label => label.Fold == DiagnosedEcg.ReportedFold), label => (label, StripWaves.Of(EcgFiles.Load(label.Path).Open())));
        return new RuleReport(
            strips.Count,
            [.. Rules.Select(rule => Score(rule.Name, rule.Reference, [.. strips.Select(strip => (rule.Holds(strip.Label), strip.Found.Has(rule.Finding), strip.Label.Has("NORM")))]))],
            [.. AxisClasses.Select(name => Score(name, [.. strips.Where(strip => axes[strip.Label.Name].Contains(name)).Select(strip => strip.Found.Measured.AxisDegrees)]))]);
    }

    private static RuleScore Score(string finding, string reference, (bool Holds, bool Found, bool Healthy)[] strips)
    {
        int hits = strips.Count(strip => strip.Holds && strip.Found);
        var detection = new Detection(hits, strips.Count(strip => strip.Holds) - hits, hits, strips.Count(strip => strip.Found) - hits);
        return new RuleScore(finding, reference, detection, Share.Percent(strips.Where(strip => strip.Healthy), strip => strip.Found));
    }

    private static AxisScore Score(string name, int?[] axes)
    {
        double[] known = [.. axes.OfType<int>().Select(degrees => (double)degrees)];
        double? Quantile(double share) => known.Length > 0 ? Math.Round(known.Quantile(share)) : null;
        return new AxisScore(name, axes.Length, known.Length, Quantile(0.25), Quantile(0.5), Quantile(0.75));
    }
}
