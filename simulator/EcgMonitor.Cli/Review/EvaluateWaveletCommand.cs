using System.CommandLine;
using System.Globalization;
using EcgMonitor.Records;
using EcgMonitor.Review.Wavelets;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Review;

internal sealed class EvaluateWaveletCommand : IEvaluateCommand
{
    public Command Build(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The folder that holds qtdb and mitdb, or either of those." };
        var plot = new Option<string?>("--plot") { Description = "An SVG file for the charts." };
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("wavelet", "Repeat the wavelet cross-spectrum paper's experiment.\nExample: ecgmon evaluate wavelet data") { folder, plot, json };
        command.SetAction(parsed =>
        {
            string data = DataFolder(parsed.GetRequiredValue(folder));
            var experiment = new WaveletExperiment(
                terminal.WithProgress("Denoising", progress => WaveletSubjects.Load(data, progress: progress)), WaveletStrip.NormalTemplate);
            if (parsed.GetValue(plot) is { } path)
            {
                AtomicFile.WriteText(path, experiment.Charts().ToString());
            }

            if (parsed.GetValue(json))
            {
                terminal.Json(new
                {
                    experiment.Index,
                    experiment.Magnitude,
                    experiment.CrossCorrelation,
                    experiment.HeartRateBpm,
                    experiment.IndexAgainstRate,
                    experiment.MagnitudeAgainstRate,
                    experiment.Classifiers,
                    RealTemplates = experiment.RealTemplates(),
                    experiment.Strips,
                });
            }
            else
            {
                Print(terminal, experiment);
            }
        });
        return command;
    }

    private static string DataFolder(string given) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(given)) is "qtdb" or "mitdb" ? Path.GetFullPath(Path.Combine(given, "..")) : given;

    private static string[] Cells(GroupDifference difference, int decimals) =>
    [
        $"{Number(difference.NormalMean, decimals)} ± {Number(difference.NormalSd, decimals)}",
        $"{Number(difference.ArrhythmicMean, decimals)} ± {Number(difference.ArrhythmicSd, decimals)}",
        difference.P?.ToString("G2", CultureInfo.InvariantCulture) ?? "-",
    ];

    private static void Print(Terminal terminal, WaveletExperiment experiment)
    {
        (int normal, int arrhythmic, int controls) = (experiment.Count(SubjectGroup.Normal), experiment.Count(SubjectGroup.Arrhythmic), experiment.Count(SubjectGroup.Control));
        terminal.Table("The first minute of each record, against the synthetic template", ["Measure", $"Normal ({normal})", $"Arrhythmic ({arrhythmic})", "Welch's p"],
        [
            ["Phase-difference index", .. Cells(experiment.Index, 2)],
            ["  in the paper", "0.08 ± 0.07", "0.25 ± 0.04", "< 0.05"],
            ["Magnitude", .. Cells(experiment.Magnitude, 3)],
            ["Cross-correlation", .. Cells(experiment.CrossCorrelation, 2)],
            ["  in the paper", "0.36 ± 0.21", "0.41 ± 0.10", "> 0.05"],
            ["Heart rate (bpm)", .. Cells(experiment.HeartRateBpm, 0)],
        ]);
        terminal.Table(
            "Strips classified rightly, leaving one out. Controls are minutes of mitdb in plain sinus rhythm.",
            ["Features", $"Normal ({normal})", $"Arrhythmic ({arrhythmic})", $"Controls ({controls})"],
            experiment.Classifiers.Select(result => new[] { result.Features, Number(result.NormalRight), Number(result.ArrhythmicRight), Number(result.ControlsRight) }));
        terminal.Table(
            "With each normal record as the template",
            ["Template", "bpm", "Index, normal", "Index, arrhythmic", "Welch's p", "Right"],
            experiment.RealTemplates().Select(real => (string[])[real.Template, Number(real.HeartRateBpm), .. Cells(real.Index, 2), $"{real.Right} of {real.Of}"]));
        terminal.Output.WriteLine(
            $"Rank correlation with the heart rate's distance from 60 bpm: index {Number(experiment.IndexAgainstRate, 2)}, magnitude {Number(experiment.MagnitudeAgainstRate, 2)}.");
    }
}
