using EcgMonitor.Evaluation.Matched;
using EcgMonitor.Evaluation.Triage;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Triage;

internal sealed record MatchedReport(IReadOnlyList<MatchedRow> Rows);

internal sealed class EvaluateMatchedCommand() : DataCommand<MatchedReport>(
    "matched", "Repeat Table I of the matched-filter paper, beside the firmware's detector.", "qtdb and mitdb")
{
    protected override MatchedReport Run(DataFolder data) => new(MatchedFilterExperiment.Run(data));

    protected override void Print(Terminal terminal, MatchedReport report)
    {
        static string[] Cells(MatchedCounts? counts) =>
            [Number(counts?.Found), Number(counts?.Missed), Number(counts?.False), Number(counts?.Sensitivity, 2), Number(counts?.FalsePerBeat, 2)];

        terminal.Table(
            "The first five minutes of the first lead",
            ["Detector", "ECG", "Record", "Found", "Missed", "False", "Se", "False a beat", "Paper: found", "Missed", "False", "Se", "False a beat"],
            report.Rows.Select(row => (string[])[row.Detector, row.Ecg, row.Record, .. Cells(row.Here), .. Cells(row.Paper)]), textColumns: 3);
    }
}
