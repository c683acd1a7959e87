using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Records.Download;

namespace EcgMonitor.Cli.Files;

internal sealed class DownloadCommand : ICliCommand
{
    private readonly Argument<string[]> _names = new("DATABASE")
    {
        Description = $"{string.Join(", ", Database.Known.Select(database => database.Name))}, or any open database as NAME/VERSION.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _out = new("--out") { Description = "The folder in which each database gets its own.", DefaultValueFactory = _ => "data" };
    private readonly Option<string?> _records = new("--records") { Description = "Only these records, separated by commas." };
    private readonly Option<bool> _subset = new("--subset") { Description = "Only the records on which this project's figures were measured." };
    private readonly Option<string> _server = new("--server") { Description = "The server, or a mirror of it.", DefaultValueFactory = _ => "https://physionet.org/files" };
    private readonly Option<bool> _json = InputFlags.JsonFlag();

    public Command Build(Terminal terminal)
    {
        var command = new Command("download", "Get PhysioNet databases, with checksums. A second run goes on where the first stopped.\nExample: ecgmon download mitdb")
        {
            _names, _out, _records, _subset, _server, _json,
        };
        command.SetAction(parsed =>
        {
            Uri server = Uri.TryCreate(parsed.GetValue(_server), UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https"
                ? address
                : throw new InputException("--server takes an http or https address.");
            return parsed.GetRequiredValue(_names).Max(name => Download(terminal, parsed, name, server));
        });
        return command;
    }

    private int Download(Terminal terminal, ParseResult parsed, string name, Uri server)
    {
        try
        {
            Database database = Database.Find(name);
            var download = new DatabaseDownload(database, server, parsed.GetRequiredValue(_out))
            {
                Records = parsed.GetValue(_records)?.Split(',', StringSplitOptions.TrimEntries) ?? (parsed.GetValue(_subset) ? database.Subset() : null),
            };
            DownloadResult result = terminal.WithProgress(name, progress => download.RunAsync(progress).GetAwaiter().GetResult());
            Print(terminal, database, result, parsed.GetValue(_json));
            return result.Damaged.Count > 0 ? ExitCode.CheckFailed : ExitCode.Done;
        }
        catch (InputException exception)
        {
            terminal.Fail(exception.Message);
            return ExitCode.BadInput;
        }
    }

    private static void Print(Terminal terminal, Database database, DownloadResult result, bool json)
    {
        if (result.Damaged.Count > 0)
        {
            terminal.Fail($"{database.Name}: wrong checksum, and not kept: {InputFile.List(result.Damaged)}.");
        }

        if (json)
        {
            terminal.Json(result);
            return;
        }

        terminal.Output.WriteLine(Terminal.Printable(
            $"{result.Folder}: {result.Records:N0} records. {result.Fetched:N0} files fetched ({result.Bytes / 1e6:N1} MB), {result.Kept:N0} already there."));
        terminal.Output.WriteLine($"Credit {database.Credit}, and {Database.Citation}. The database's page on PhysioNet states its terms.");
    }
}
