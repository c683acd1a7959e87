using System.CommandLine;
using EcgMonitor.Evaluation.Triage;

namespace EcgMonitor.Cli.Triage;

/// <summary>An evaluation that takes the folder of the databases, and prints one report as tables or as JSON.</summary>
internal abstract class DataCommand<TReport>(string name, string description, string databases) : IEvaluateCommand
    where TReport : notnull
{
    public Command Build(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = $"The folder that holds {databases}, or one of those folders." };
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command(name, $"{description}\nExample: ecgmon evaluate {name} data") { folder, json };
        command.SetAction(parsed =>
        {
            var data = new DataFolder(parsed.GetRequiredValue(folder));
            TReport report = terminal.WithProgress("Scoring", progress =>
            {
                data.Progress = progress;
                return Run(data);
            });
            if (parsed.GetValue(json))
            {
                terminal.Json(report);
            }
            else
            {
                Print(terminal, report);
            }

            return terminal.Finish(data.Errors);
        });
        return command;
    }

    protected abstract TReport Run(DataFolder data);

    protected abstract void Print(Terminal terminal, TReport report);
}
