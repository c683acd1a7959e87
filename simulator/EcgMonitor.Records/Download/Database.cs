using System.Text.RegularExpressions;

namespace EcgMonitor.Records.Download;

/// <summary>
/// A PhysioNet database. <paramref name="Files"/> matches the paths worth having, and its group "local" is where
/// each goes under the folder <paramref name="Name"/>.
/// </summary>
internal sealed partial record Database(string Name, string Project, string Version, string Files, string Credit)
{
    public const string Citation = "Goldberger et al., Circulation 101(23):e215 (2000)";

    private const string TopLevel = @"(?<local>[^/]+\.(hea|dat|atr|q1c)|LICENSE\.txt)";

    public static IReadOnlyList<Database> Known { get; } =
    [
        new("mitdb", "mitdb", "1.0.0", TopLevel, "Moody and Mark 2001"),
        new("svdb", "svdb", "1.0.0", TopLevel, "Greenwald 1990"),
        new("cudb", "cudb", "1.0.0", TopLevel, "Nolle et al. 1986"),
        new("vfdb", "vfdb", "1.0.0", TopLevel, "Greenwald 1986"),
        new("qtdb", "qtdb", "1.0.0", TopLevel, "Laguna et al. 1997"),
        new("aami-ec13", "aami-ec13", "1.0.0", TopLevel, "ANSI/AAMI"),
        new("noise", "nstdb", "1.0.0", @"(?<local>(bw|em|ma)\.(hea|dat))", "Moody, Muldrow and Mark 1984"),
        new("ecgiddb", "ecgiddb", "1.0.0", @"(?<local>Person_\d+/[^/]+\.(hea|dat|atr))", "Lugovaya 2005"),
        new("ludb", "ludb", "1.0.1", @"data/(?<local>\d+\.\w+)|(?<local>LICENSE\.txt)", "Kalyakulina et al. 2020"),
        new("ptb-xl", "ptb-xl", "1.0.3", $@"records500/\d+/(?<local>[^/]+\.(hea|dat))|(?<local>{LabelTables.PtbXl}|LICENSE\.txt)", "Wagner et al. 2020"),
        new("challenge-2015", "challenge-2015", "1.0.0", @"training/(?<local>[^/]+\.(hea|mat)|ALARMS)", "Clifford et al. 2015"),
        new("ptb-xl-100", "ptb-xl", "1.0.1", $@"records100/\d+/(?<local>[^/]+\.(hea|dat))|(?<local>{LabelTables.PtbXl}|scp_statements\.csv|LICENSE\.txt)", "Wagner et al. 2020"),
        new("challenge-2017", "challenge-2017", "1.0.0", $@"training/A\d+/(?<local>A\d+\.(hea|mat))|(?<local>{LabelTables.Challenge2017})", "Clifford et al. 2017"),
        new("challenge-2011", "challenge-2011", "1.0.0", $@"set-a/(?<local>\d+\.(hea|dat)|{LabelTables.Challenge2011Prefix}\w+)", "Silva et al. 2011"),
        new("afdb", "afdb", "1.0.0", @"(?<local>\d+\.(hea|dat|atr|qrs))", "Moody and Mark 1983"),
    ];

    /// <summary>One of <see cref="Known"/>, or all of any other open database given as NAME/VERSION.</summary>
    public static Database Find(string name) => Known.FirstOrDefault(database => database.Name == name)
        ?? (NameAndVersion().Match(name) is { Success: true } other
            ? new Database(other.Groups[1].Value, other.Groups[1].Value, other.Groups[2].Value, "(?<local>.+)", "the authors that its page names")
            : throw new InputException(
                $"Unknown database {InputFile.Quote(name)}. Give one of {string.Join(", ", Known.Select(database => database.Name))}, or NAME/VERSION such as afdb/1.0.0."));

    /// <summary>The records on which this project's figures were measured, or null if that was all of them.</summary>
    public string[]? Subset()
    {
        using var reader = new StreamReader(typeof(Database).Assembly.GetManifestResourceStream("Subsets.txt")!);
        string[] records = [.. reader.ReadToEnd().Split('\n').Select(line => line.Trim().Split(' ')).Where(words => words[0] == $"{Name}:").SelectMany(words => words[1..])];
        return records.Length > 0 ? records : null;
    }

    /// <summary>Where a file of the server goes, or null if it is not wanted.</summary>
    public string? LocalPath(string path) => Regex.Match(path, $"^({Files})$") is { Success: true } match ? match.Groups["local"].Value : null;

    [GeneratedRegex(@"^([a-z0-9][a-z0-9-]*)/([0-9]+(?:\.[0-9]+)*)\z")]
    private static partial Regex NameAndVersion();
}
