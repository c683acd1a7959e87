using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Review;
using EcgMonitor.Review.Similar;

namespace EcgMonitor.Cli.Review;

internal sealed class IndexCommand : ICliCommand
{
    public static Option<string> LibraryFlag() => new("--db") { Description = "The library's file.", HelpName = "FILE", Required = true };

    public static Option<string?> LabelsFlag(string more = "") =>
        new("--labels") { Description = $"A CSV file with the columns record, patient_id and diagnoses.{more}", HelpName = "FILE" };

    public Command Build(Terminal terminal)
    {
        (Option<string> db, Option<string?> labelsFile) = (LibraryFlag(), LabelsFlag());
        var command = new Command(
            "index", "Add 12-lead ECGs to a library for 'similar'.\nExample: ecgmon index data/ptb-xl --labels data/ptb-xl/labels.csv --db library.db") { db, labelsFile };
        var inputs = new EcgInputs(command);
        command.SetAction(parsed =>
        {
            EcgLabels? labels = parsed.GetValue(labelsFile) is { } path ? EcgLabels.Read(path) : null;
            IReadOnlyList<Input> files = inputs.Expand(parsed);
            using var library = new EcgLibrary(parsed.GetRequiredValue(db), create: true);
            var indexer = new Indexer(library, inputs.Flags.Input(parsed), inputs.Flags.Mains(parsed), labels);
            IReadOnlyList<Outcome<Indexed>> outcomes = terminal.WithProgress("Indexing", progress => indexer.Add(files, progress));

            WarnOfLabels(terminal, labels, outcomes);
            int exitCode = inputs.Print(terminal, parsed, outcomes, (input, done) => new { input.Name, done.Status, done.SameAs }, (input, done) => PrintRepeat(terminal, input, done));
            if (!inputs.Json(parsed))
            {
                int Count(IndexStatus? status) => outcomes.Count(outcome => outcome.Result?.Status == status);
                terminal.Output.WriteLine(
                    $"Added {Count(IndexStatus.Added)}, already there {Count(IndexStatus.Known)}, repeats {Count(IndexStatus.Repeat)}, refused {Count(null)}. "
                    + $"Different ECGs in the library: {library.Count}.");
            }

            return exitCode;
        });
        return command;
    }

    private static void WarnOfLabels(Terminal terminal, EcgLabels? labels, IReadOnlyList<Outcome<Indexed>> outcomes)
    {
        if (labels?.Warning is { } warning)
        {
            terminal.Warn(warning);
        }

        if (labels is not null && outcomes.Where(outcome => outcome.Result is { Labelled: false }).ToArray() is [var first, ..] unlabelled)
        {
            terminal.Warn($"The labels have no row for {unlabelled.Length} of the ECGs, such as {first.Input.Name}.");
        }
    }

    private static void PrintRepeat(Terminal terminal, Input input, Indexed done)
    {
        if (done.Status == IndexStatus.Repeat)
        {
            terminal.Output.WriteLine(Terminal.Printable($"{input.Name} repeats {done.SameAs}: its samples are kept once, under both names."));
        }
    }
}
