using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Review;
using EcgMonitor.Review.Wavelets;

namespace EcgMonitor.Cli.Review;

internal sealed class WaveletCommand : ICliCommand
{
    public Command Build(Terminal terminal)
    {
        var from = new Option<double>("--from") { Description = "The second at which the minute starts." };
        var template = new Option<string?>("--template") { Description = "An ECG whose first minute is the template, in place of the synthetic one." };
        var seed = new Option<int>("--seed") { Description = "The seed of the decomposition's noise.", DefaultValueFactory = _ => Ceemd.DefaultSeed };
        var folder = new Option<string?>("--out") { Description = "A folder for NAME.svg, the pictures of magnitude and phase.", HelpName = "DIR" };
        var command = new Command("wavelet", "Compare a minute of ECG with a normal one by the wavelet cross-spectrum.\nExample: ecgmon wavelet data/mitdb/119 --out pictures")
        {
            from, template, seed, folder,
        };
        var inputs = new EcgInputs(command);
        command.SetAction(parsed =>
        {
            double start = parsed.GetValue(from) is >= 0 and < int.MaxValue and var s ? s : throw new InputException("--from must be a number of seconds, 0 or more.");
            InputOptions options = inputs.Flags.Input(parsed);
            WaveletStrip? other = parsed.GetValue(template) is { } path ? Template(path, options, parsed.GetValue(seed)) : null;
            if (other is null)
            {
                // A second core denoises the template while the first does the strip.
                _ = Task.Run(() => WaveletStrip.NormalTemplate);
            }

            Finding Judge(MemoryEcg ecg)
            {
                var opinion = new WaveletOpinion(WaveletStrip.Of(ecg, parsed.GetValue(seed)), other);
                if (parsed.GetValue(folder) is { } pictures)
                {
                    AtomicFile.WriteText(Path.Combine(pictures, ecg.Name + ".svg"), opinion.Pictures().ToString());
                }

                return new Finding(
                    ecg.Name, opinion.Strip.LeadName, start, opinion.Features.Index, opinion.Features.Magnitude, opinion.CrossCorrelation,
                    opinion.Opinion, opinion.ArrhythmicProbability, opinion.Summary);
            }

            var outcomes = terminal.WithProgress("Denoising", progress => Outcome.OfEach(inputs.Expand(parsed), options, (start, WaveletStrip.Seconds), Judge, progress));
            return inputs.Print(terminal, parsed, outcomes, (_, finding) => finding, (_, finding) => terminal.Output.WriteLine(Terminal.Printable($"{finding.Name}: {finding.Summary}")));
        });
        return command;
    }

    private static WaveletStrip Template(string path, InputOptions options, int seed)
    {
        using IEcgSource source = EcgFiles.Open(path, options);
        return WaveletStrip.Of(ChannelRows.Excerpt(source, 0, WaveletStrip.Seconds), seed);
    }

    private sealed record Finding(
        string Name, string Lead, double StartS, double Index, double Magnitude, double CrossCorrelation, string? Opinion, double? ArrhythmicProbability, string Summary);
}
