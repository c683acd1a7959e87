using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Simulator;

/// <summary>A verdict's findings and reasons as lines for a person, the same on the screen, in the report and in the terminal.</summary>
internal static class TriageLines
{
    private static readonly (int Bit, string Name)[] WallNames = [(Wall.Anterior, "anterior"), (Wall.Lateral, "lateral"), (Wall.Inferior, "inferior")];

    public static IReadOnlyList<string> Of(TriageChange change) => Of(change.Reasons, change.Findings, change.Walls, change.PoorLeads);

    /// <summary>The findings, the most urgent first, and then the reasons that no finding has told. All four are masks.</summary>
    public static IReadOnlyList<string> Of(int reasons, int findings, int walls, int poorLeads)
    {
        bool Has(int mask) => (findings & mask) != 0;
        bool IsTold(TriageReason reason) => reason switch
        {
            TriageReason.Finding => TriageText.Findings(findings).Count > 0,
            TriageReason.StElevation => Has(FindingMask.StElevation),
            TriageReason.LimbReversal => Has(FindingMask.LimbReversal),
            TriageReason.PoorLead => poorLeads != 0,
            _ => false,
        };

        return
        [
            .. TriageText.Findings(findings).OrderBy(Rank).Select(finding =>
                finding == Finding.StElevation && Walls(walls) is [_, ..] named ? $"{TriageText.Words(finding)}: {string.Join(", ", named)}" : TriageText.Words(finding)),
            .. poorLeads == 0 ? [] : new[] { $"Too poor to read: {string.Join(", ", TriageText.Leads(poorLeads))}" },
            .. TriageText.Reasons(reasons).Where(reason => !IsTold(reason)).Select(TriageText.Words),
        ];
    }

    /// <summary>The names of a mask's walls, in JSON and in words.</summary>
    public static IReadOnlyList<string> Walls(int mask) => [.. WallNames.Where(wall => (mask & wall.Bit) != 0).Select(wall => wall.Name)];

    public static string Words(Score score) => score == Score.StT ? "ST-T change" : score.ToString();

    /// <summary>Swapped electrodes come before all but an emergency, since they put the other findings in doubt.</summary>
    private static int Rank(Finding finding) => (1 << (int)finding) switch
    {
        var bit when (bit & FindingMask.Emergency) != 0 => 0,
        FindingMask.LimbReversal => 1,
        var bit when (bit & FindingMask.Urgent) != 0 => 2,
        _ => 3,
    };
}
