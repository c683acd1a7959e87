using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Review;
using EcgMonitor.Review.Similar;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Review;

internal sealed class SimilarCommand : ICliCommand
{
    public static Option<int> CandidatesFlag() => new("--candidates")
    {
        Description = "How many of the nearest feature vectors go on to the template match.",
        DefaultValueFactory = _ => SimilarSearch.DefaultCandidates,
    };

    public static int Positive(ParseResult parsed, Option<int> flag) =>
        parsed.GetValue(flag) is > 0 and var value ? value : throw new InputException($"{flag.Name} must be 1 or more.");

    public Command Build(Terminal terminal)
    {
        (Option<string> db, Option<int> candidatesFlag) = (IndexCommand.LibraryFlag(), CandidatesFlag());
        var topFlag = new Option<int>("--top") { Description = "How many matches to list.", HelpName = "K", DefaultValueFactory = _ => 20 };
        var page = new Option<string?>("--out") { Description = "An HTML file with the query and its matches side by side.", HelpName = "FILE" };
        var command = new Command(
            "similar", "Find the most similar 12-lead ECGs in a library.\nExample: ecgmon similar data/ptb-xl/00053_hr --db library.db --top 5") { db, topFlag, candidatesFlag, page };
        var inputs = new EcgInputs(command);
        command.SetAction(parsed =>
        {
            (int top, int candidates, string libraryPath) = (Positive(parsed, topFlag), Positive(parsed, candidatesFlag), parsed.GetRequiredValue(db));
            IReadOnlyList<Input> files = inputs.Expand(parsed);
            using AtomicFile? pageFile = parsed.GetValue(page) is { } path ? Page(path, [libraryPath, .. files.Select(file => file.Path)]) : null;
            Outcome<SearchResult>[] outcomes = terminal.WithProgress("Searching", progress =>
                SimilarSearch.FindAll(libraryPath, files, inputs.Flags.Input(parsed), inputs.Flags.Mains(parsed), (top, candidates), progress));
            WritePage(pageFile, outcomes);
            return inputs.Print(terminal, parsed, outcomes, Json, (input, result) => Print(terminal, input, result));
        });
        return command;
    }

    private static AtomicFile Page(string path, string[] inputs)
    {
        Array.ForEach(inputs, input => EcgFiles.CheckNotInput(input, [path]));
        return new AtomicFile(path);
    }

    private static void WritePage(AtomicFile? file, Outcome<SearchResult>[] outcomes)
    {
        (string, SearchResult)[] results = [.. outcomes.Where(outcome => outcome.Result is not null).Select(outcome => (outcome.Input.Name, outcome.Result!))];
        if (file is not null && results.Length > 0)
        {
            using (var writer = new StreamWriter(file.Stream, leaveOpen: true))
            {
                MatchPage.Write(writer, results);
            }

            file.Commit();
        }
    }

    private static object Json(Input input, SearchResult result) => new
    {
        input.Name,
        Matches = result.Matches.Select(match => new { match.Entry.Name, match.Distance, match.IsQuery, match.Entry.Patient, match.Entry.Diagnoses, match.Entry.Path }),
        Diagnoses = result.Shares(),
    };

    private static void Print(Terminal terminal, Input input, SearchResult result)
    {
        terminal.Table(
            $"Nearest to {input.Name}",
            ["ECG", "Patient", "Diagnoses", "Distance"],
            result.Matches.Select(match => new[]
            {
                match.Entry.Name + (match.IsQuery ? " (the query)" : ""), match.Entry.Patient ?? "", string.Join(", ", match.Entry.Diagnoses), Number(match.Distance, 3),
            }),
            textColumns: 3);
        if (result.Shares() is [_, ..] shares)
        {
            terminal.Output.WriteLine(Terminal.Printable($"Diagnoses among the matches: {MatchPage.Describe(shares)}"));
        }
    }
}
