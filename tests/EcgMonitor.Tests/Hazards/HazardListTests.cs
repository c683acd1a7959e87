using System.Text.RegularExpressions;
using EcgMonitor.Evaluation.Safety;

namespace EcgMonitor.Tests.Hazards;

/// <summary>Every row of docs/hazards.md rests on tests and matrix rows that exist.</summary>
public partial class HazardListTests
{
    [Fact]
    public void Every_hazard_names_only_tests_and_matrix_rows_that_exist()
    {
        HashSet<string> known =
        [
            .. SafetyRow.All.Select(row => row.Name),
            .. typeof(HazardListTests).Assembly.GetTypes().SelectMany(type => type.GetMethods()
                .Where(method => method.IsDefined(typeof(FactAttribute), inherit: true)).SelectMany(method => new[] { type.Name, $"{type.Name}.{method.Name}" })),
        ];
        string[] evidence =
        [
            .. File.ReadLines(Path.Combine(Repo.Root, "docs", "hazards.md")).Select(line => line.Split(" | "))
                .Where(cells => cells is [not "| Hazard", _, _]).Select(cells => cells[2]),
        ];

        Assert.NotEmpty(evidence);
        Assert.All(evidence, cell => Assert.Matches(Name(), cell));
        Assert.DoesNotContain(evidence.SelectMany(cell => Name().Matches(cell)).Select(name => name.Groups[1].Value), name => !known.Contains(name));
    }

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Name();
}
