using System.CommandLine;
using EcgMonitor.Evaluation.Training;
using EcgMonitor.Records;
using EcgMonitor.Review.Wavelets;

namespace EcgMonitor.Cli;

internal sealed class TrainCommand : ICliCommand
{
    public Command Build(Terminal terminal)
    {
        ITrainer[] trainers = [.. new[] { typeof(ITrainer), typeof(WaveletTrainer) }.SelectMany(type => Implementations.Of<ITrainer>(type.Assembly)).OrderBy(trainer => trainer.Order)];
        var data = new Argument<string>("DATA") { Description = "The folder that holds the databases, each in a folder of its own name." };
        var output = new Option<string>("--out") { Description = "The root of the source tree to write the tables into.", DefaultValueFactory = _ => "." };
        Option<string?> only = new Option<string?>("--only") { Description = "Fit just this table." }.AcceptOnlyFromAmong([.. trainers.Select(trainer => trainer.Name)]);
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("train", "Fit the firmware's tables and write them as source files.\nExample: ecgmon train data --only beats") { data, output, only, json };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(data);
            if (!Directory.Exists(folder))
            {
                throw new InputException($"{folder}: no such folder.");
            }

            foreach (ITrainer trainer in trainers.Where(trainer => parsed.GetValue(only) is not { } name || name == trainer.Name))
            {
                GeneratedFile file = terminal.WithProgress($"Fitting {trainer.Name}", progress => trainer.Train(folder, progress));
                string path = Path.Combine(parsed.GetRequiredValue(output), file.Path);
                AtomicFile.WriteText(path, file.Text);
                if (parsed.GetValue(json))
                {
                    terminal.Json(new { Table = trainer.Name, File = path });
                }
                else
                {
                    terminal.Output.WriteLine($"Wrote {Terminal.Printable(path)}");
                }
            }

            return ExitCode.Done;
        });
        return command;
    }
}
