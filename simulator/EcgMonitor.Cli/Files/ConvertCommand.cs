using System.CommandLine;
using EcgMonitor.Records;

namespace EcgMonitor.Cli.Files;

internal sealed class ConvertCommand : ICliCommand
{
    public Command Build(Terminal terminal)
    {
        var input = new Argument<string>("INPUT") { Description = "A WFDB record, or an EDF, BDF or CSV file." };
        var output = new Argument<string?>("OUTPUT") { Description = "The same as --out.", Arity = ArgumentArity.ZeroOrOne };
        var outFlag = new Option<string?>("--out") { Description = "The file to write. Its extension sets the format: .hea, .edf, .bdf or .csv." };
        var annotator = new Option<string?>("--annotator") { Description = "The extension of the WFDB annotation file to read or write, such as atr." };
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("convert", "Rewrite the ECG leads of a file as WFDB, EDF+, BDF+ or CSV.\nExample: ecgmon convert data/mitdb/119 --out 119.edf --annotator atr")
        {
            input, output, outFlag, annotator, json,
        };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            string path = InputList.Single(parsed.GetRequiredValue(input));
            string target = (parsed.GetValue(outFlag), parsed.GetValue(output)) switch
            {
                ({ } named, null) => named,
                (null, { } placed) => placed,
                _ => throw new InputException("Give one input, and one output with --out."),
            };
            var converter = new EcgConverter(path, target, flags.Input(parsed)) { Annotator = parsed.GetValue(annotator) };
            Print(terminal, path, terminal.WithProgress(path, converter.Run), parsed.GetValue(json));
            return ExitCode.Done;
        });
        return command;
    }

    private static void Print(Terminal terminal, string input, Conversion done, bool json)
    {
        foreach (string warning in done.Warnings)
        {
            terminal.Warn($"{input}: {warning}");
        }

        if (json)
        {
            terminal.Json(done);
            return;
        }

        string step = done.StepMicrovolts is { } microvolts ? $", in steps of {microvolts} uV" : "";
        string notes = done.Annotations > 0 ? $", with {done.Annotations:N0} annotations" : "";
        terminal.Output.WriteLine(Terminal.Printable($"Read {input}: {done.Read}, {done.Seconds:0.###} s."));
        terminal.Output.WriteLine(Terminal.Printable($"Wrote {string.Join(", ", done.Files)}{step}{notes}."));
    }
}
