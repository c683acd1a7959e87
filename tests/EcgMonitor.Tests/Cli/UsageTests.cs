using System.CommandLine;
using EcgMonitor.Cli;

namespace EcgMonitor.Tests.Cli;

public class UsageTests
{
    [Fact]
    public void An_unknown_command_gets_one_line_and_exit_code_2()
    {
        var run = Ecgmon.Run("frobnicate");

        Assert.Equal(2, run.ExitCode);
        Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void The_help_of_every_command_has_an_example()
    {
        static IEnumerable<string[]> Paths(Command command, string[] path) =>
            command.Subcommands.SelectMany(child => Paths(child, [.. path, child.Name])).Prepend(path);

        Assert.All(Paths(Program.BuildRoot(new Terminal(TextWriter.Null, TextWriter.Null)), []), path =>
        {
            var run = Ecgmon.Run([.. path, "--help"]);
            Assert.Equal(0, run.ExitCode);
            Assert.Contains($"Example: ecgmon {string.Join(' ', path)}".TrimEnd(), run.Output);
        });
    }
}
