using System.CommandLine;
using EcgMonitor.Cli;

namespace EcgMonitor.Tests.Cli;

public class UsageTests
{
    [Theory]
    [InlineData("'analyse' is not a command. Give one of analyze, budget,", "analyse", "119")]
    [InlineData("'beat' is not a command. Give one of af, alarms, beats,", "evaluate", "beat")]
    [InlineData("ecgmon: Give one of analyze,")]
    [InlineData("--jsno is not a flag", "budget", "--jsno")]
    [InlineData("--expcet is not a flag", "hil", "--port", "virtual", "--expcet", "vt.json")]
    [InlineData("--sped is not a flag", "monitor", "119", "--sped", "2")]
    [InlineData("-o is not a flag", "analyze", "119", "-o", "results")]
    [InlineData("--jsno is not a flag", "evaluate", "alarms", "--jsno")]
    [InlineData("--scenario takes one of tour, sinus,", "analyze", "--scenario", "torsade")]
    [InlineData("--fs needs a number, not 'fast'.", "analyze", "--fs", "fast")]
    [InlineData("--top needs a whole number, not '1.5'.", "similar", "119", "--db", "library.db", "--top", "1.5")]
    public void A_mistyped_word_is_named_in_one_line_and_nothing_runs(string cause, params string[] args)
    {
        var run = Ecgmon.Run(args);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void Help_lists_the_scenarios_without_widening_its_first_column()
    {
        string help = Ecgmon.Run("analyze", "--help").Output;

        Assert.Matches("--scenario <NAME> {2,12}What", help);
        Assert.Contains("lead-off", help);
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
