using System.Text.Json;
using EcgMonitor.Cli;

namespace EcgMonitor.Tests;

/// <summary>One in-process run of the command line.</summary>
internal sealed record Ecgmon(int ExitCode, string Output, string Error)
{
    public JsonElement[] JsonLines => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public static Ecgmon Run(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = Program.Run(args, new Terminal(output, error));
        return new Ecgmon(exitCode, output.ToString(), error.ToString());
    }
}
