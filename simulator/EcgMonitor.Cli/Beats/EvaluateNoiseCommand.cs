using System.CommandLine;
using System.Globalization;
using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Cli.Beats;

internal sealed class EvaluateNoiseCommand : IEvaluateCommand
{
    private const double MostDecibels = 100;

    public Command Build(Terminal terminal)
    {
        var command = new Command(
            "noise",
            $"Score beats with noise added, two minutes on and two off. The records are {string.Join(", ", NoiseStressTest.DefaultRecords)} unless named."
            + "\nExample: ecgmon evaluate noise data/mitdb --noise data/noise/em --snr 6");
        var flags = new BeatFlags(command);
        var noise = new Option<string?>("--noise") { Description = "A noise record, or a folder of them. The default is the folder 'noise' beside DIR." };
        var snr = new Option<string>("--snr")
        {
            Description = "Signal-to-noise ratios in dB, separated by commas.",
            DefaultValueFactory = _ => string.Join(',', NoiseStressTest.DefaultSnrsDb),
        };
        command.Add(noise);
        command.Add(snr);
        command.SetAction(parsed =>
        {
            (string? plots, int worst) = (flags.Plots(parsed), flags.Worst(parsed));
            double[] ratios = Ratios(parsed.GetRequiredValue(snr));
            var test = new NoiseStressTest(flags.Evaluation(parsed), Noises(parsed.GetValue(noise), flags.Folder(parsed)), ratios)
            {
                OnRun = plots is null ? null : (name, ecg, comparison) => WorstStretches.Save(plots, name, ecg, comparison.Pairs, worst),
            };
            IReadOnlyList<string> records = flags.Records(parsed, NoiseStressTest.DefaultRecords);
            Batch<NoiseLevel> levels = terminal.WithProgress("Scoring", progress => test.Run(records, progress));
            if (levels.Results.Count > 0)
            {
                Print(terminal, levels.Results, flags.Json(parsed), plots);
            }

            return terminal.Finish(levels.Errors);
        });
        return command;
    }

    private static void Print(Terminal terminal, IReadOnlyList<NoiseLevel> levels, bool json, string? plots)
    {
        if (plots is not null)
        {
            AtomicFile.WriteText(Path.Combine(plots, "noise.svg"), NoiseStressTest.Chart(levels).ToString());
        }

        if (json)
        {
            terminal.Json(new { Levels = levels });
            return;
        }

        terminal.Table(
            $"Gross figures of {string.Join(", ", levels[0].Records.Select(record => record.Name))} (Se and +P in percent)",
            ["Noise", "dB", .. EvaluateBeatsCommand.BeatHeadings],
            levels.Select(level => EvaluateBeatsCommand.BeatCells(level.Gross).Prepend(level.SnrDb?.ToString(CultureInfo.InvariantCulture) ?? "").Prepend(level.Noise)));
    }

    private static MemoryEcg[] Noises(string? given, string folder)
    {
        string path = given ?? Path.GetFullPath(Path.Combine(folder, "..", "noise"));
        if (given is null && !Directory.Exists(path))
        {
            throw new InputException($"{path}: no such folder. Name the noise records with --noise.");
        }

        return [.. BeatEvaluation.Records(path).Select(record => EcgFiles.Load(record))];
    }

    private static double[] Ratios(string text) => [.. text.Split(',').Select(item =>
        double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out double decibels) && Math.Abs(decibels) <= MostDecibels
            ? decibels
            : throw new InputException($"--snr: {InputFile.Quote(item)} is not a number of decibels from -{MostDecibels} to {MostDecibels}.")).Distinct()];
}
