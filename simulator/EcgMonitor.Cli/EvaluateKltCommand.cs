using System.CommandLine;
using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Evaluation.Klt;

namespace EcgMonitor.Cli;

internal sealed class EvaluateKltCommand : IEvaluateCommand
{
    public Command Build(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "WFDB records with .atr files." };
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("klt", "Repeat the KLT paper's experiment on the firmware's arithmetic.\nExample: ecgmon evaluate klt data/mitdb") { folder, json };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            IReadOnlyList<string> records = BeatEvaluation.Records(parsed.GetRequiredValue(folder));
            Batch<IReadOnlyList<KltBeat>> batch = terminal.WithProgress("Measuring beats", progress =>
                Batch.Run(records, record => KltProtocol.Measure(record, flags.Input(parsed), flags.Mains(parsed)), progress));
            var table = KltTable.Of([.. batch.Results.SelectMany(beats => beats)]);
            if (table.NormalBeats + table.VentricularBeats == 0)
            {
                return terminal.Finish(batch.Errors.Count > 0 ? batch.Errors : [$"{parsed.GetValue(folder)}: no unpaced record has labelled beats to test."]);
            }

            if (parsed.GetValue(json))
            {
                terminal.Json(table);
            }
            else
            {
                static string Cell(KltFigures figures) => $"{Tables.Number(figures.Specificity, 2)} / {Tables.Number(figures.Sensitivity, 2)}";
                terminal.Table(
                    $"Specificity / sensitivity in percent, on {table.NormalBeats} normal and {table.VentricularBeats} ventricular beats",
                    ["Features", "Lead 1", "Paper", "Both leads", "Paper"],
                    table.Rows.Select(row => new[] { row.Features, Cell(row.Lead1), Cell(row.PaperLead1), Cell(row.Both), Cell(row.PaperBoth) }));
            }

            return terminal.Finish(batch.Errors);
        });
        return command;
    }
}
