using System.Text.RegularExpressions;
using EcgMonitor.Cli;

namespace EcgMonitor.Tests.Cli;

/// <summary>The manual names only what exists.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
        [Path.Combine(Repo.Root, "README.md"), .. new[] { "docs", "hardware" }.SelectMany(folder => Directory.GetFiles(Path.Combine(Repo.Root, folder), "*.md"))];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.All(Pages, page => Assert.All(Link().Matches(File.ReadAllText(page)), link =>
    {
        string target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
        Assert.True(Path.Exists(target), $"{target} is missing.");
        if (link.Groups[2].Success)
        {
            Assert.Contains(link.Groups[2].Value, File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor));
        }
    }));

    [Fact]
    public void Every_command_is_listed()
    {
        string page = File.ReadAllText(Path.Combine(Repo.Root, "docs", "commands.md"));
        var commands = Program.BuildRoot(new Terminal(TextWriter.Null, TextWriter.Null)).Subcommands;

        Assert.All(commands.Concat(commands.SelectMany(command => command.Subcommands)), command => Assert.Matches($"`(evaluate )?{command.Name}[ `]", page));
    }

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#').Trim().ToLowerInvariant().Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-')).Replace(' ', '-');

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();
}
