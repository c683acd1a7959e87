using EcgMonitor.Evaluation.St;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Triage;

/// <summary>A part whose databases are missing is empty, or null.</summary>
internal sealed record WavesReport(
    IReadOnlyList<WaveScore> Settings, IReadOnlyList<IntervalScore> Intervals, RuleReport? Rules, IReadOnlyList<BlockScore> Blocks, IReadOnlyList<QtSteadiness> QtSteadiness);

internal sealed class EvaluateWavesCommand() : DataCommand<WavesReport>(
    "waves", "Score the wave bounds, PR, QRS, QT and axis, and the findings that follow from them.", "ludb or qtdb, and for more figures ptb-xl-100, ptb-xl, mitdb and svdb")
{
    private static readonly string[] ErrorHeadings = ["Marked", "Mean", "SD", "Mean absolute"];

    protected override WavesReport Run(DataFolder data) =>
        new(WaveEvaluation.Run(data), IntervalEvaluation.Run(data), RuleEvaluation.Run(data), BlockEvaluation.Run(data), QtSteadiness.Run(data, "mitdb"));

    protected override void Print(Terminal terminal, WavesReport report)
    {
        foreach (WaveScore score in report.Settings)
        {
            terminal.Table(
                $"{score.Setting}, {score.Records} records: the device less the reference, in ms", ["Measure", "Beats", .. ErrorHeadings],
                [Row("QRS onset", score.QrsOnset), Row("J point", score.JPoint), Row("T end", score.TEnd), Row("QRS width", score.QrsWidth), Row("QT", score.Qt)]);
        }

        foreach (IntervalScore score in report.Intervals)
        {
            terminal.Table(
                $"Intervals as shown, half of ludb. {score.Setting}, in ms", ["Measure", "Records", .. ErrorHeadings],
                [Row("PR", score.Pr), Row("QRS width", score.QrsWidth), Row("QT", score.Qt)]);
        }

        if (report.Rules is { } rules)
        {
            Print(terminal, rules);
        }

        if (report.Blocks.Count > 0)
        {
            terminal.Table(
                "Scripted rhythms: strips with the finding, %", ["Rhythm", "Strips", "High grade, 10 s", "High grade, 30 s", "First degree, 10 s"],
                report.Blocks.Select(score => new[] { score.Rhythm, Number(score.Strips), Number(score.HighIn10Seconds), Number(score.HighIn30Seconds), Number(score.FirstDegreeIn10Seconds) }));
        }

        if (report.QtSteadiness is { Count: > 0 } records)
        {
            terminal.Table(
                "QT every 10 s on mitdb", ["Records", "Readings", "Known", "Jumps over 50 ms", "long_qt alarms"],
                [[Number(records.Count), Number(records.Sum(r => r.Readings)), Number(records.Sum(r => r.Known)), Number(records.Sum(r => r.Jumps)), Number(records.Sum(r => r.LongQtAlarms))]]);
        }
    }

    private static string[] Row(string name, ErrorSpread error) =>
        [name, Number(error.Beats), Number(error.ReferenceBeats), Number(error.MeanMs, 1), Number(error.SdMs, 1), Number(error.MeanAbsoluteMs, 1)];

    private static void Print(Terminal terminal, RuleReport rules)
    {
        terminal.Table(
            $"Findings on the {rules.Records} ECGs of PTB-XL's fold {DiagnosedEcg.ReportedFold}", ["Finding", "Reference", "ECGs", "Se, %", "+P, %", "In NORM, %"],
            rules.Findings.Select(score => new[]
            {
                score.Finding, score.Reference, Number(score.Detection.Found + score.Detection.Missed), Number(score.Detection.Sensitivity), Number(score.Detection.Predictivity), Number(score.NormPercent, 1),
            }),
            textColumns: 2);
        terminal.Table(
            "Axis in degrees, by PTB-XL's class", ["Class", "ECGs", "Known", "Lower quartile", "Median", "Upper quartile"],
            rules.Axes.Select(score => new[] { score.Class, Number(score.Records), Number(score.Known), Number(score.LowerQuartile), Number(score.Median), Number(score.UpperQuartile) }));
    }
}
