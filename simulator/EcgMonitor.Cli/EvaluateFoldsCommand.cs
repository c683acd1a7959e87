using System.CommandLine;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Evaluation.Training;

namespace EcgMonitor.Cli;

internal sealed class EvaluateFoldsCommand : IEvaluateCommand
{
    public Command Build(Terminal terminal)
    {
        var data = new Argument<string>("DATA") { Description = "The folder that holds the databases, as for train." };
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("folds", "Cross-validate the beat classifier patient by patient. It takes minutes.\nExample: ecgmon evaluate folds data") { data, json };
        command.SetAction(parsed =>
        {
            IReadOnlyList<ValidatedSet> sets = terminal.WithProgress("Cross-validating", progress => CrossValidation.Run(parsed.GetRequiredValue(data), progress));
            if (parsed.GetValue(json))
            {
                terminal.Json(new { CrossValidation.Folds, Sets = sets });
                return ExitCode.Done;
            }

            static string[] Row(string name, string fit, BeatFigures figures) =>
                [name, fit, .. new[] { figures.Qrs.Sensitivity, figures.Qrs.Predictivity, figures.V.Sensitivity, figures.V.Predictivity }.Select(value => Tables.Number(value, 2))];
            terminal.Table(
                $"Gross figures in percent, {CrossValidation.Folds} folds",
                ["Data", "Fit", "QRS Se", "QRS +P", "V Se", "V +P"],
                sets.SelectMany(set => new[] { Row(set.Data, "shipped", set.Fitted), Row("", "cross-validated", set.CrossValidated) }),
                textColumns: 2);
            return ExitCode.Done;
        });
        return command;
    }
}
