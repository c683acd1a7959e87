using System.Security.Cryptography;
using System.Text;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Evaluation.Atrial;

/// <summary>A record of challenge-2017. Its label is A for AF, N for normal, O for another rhythm or ~ for noise.</summary>
internal sealed record ShortStrip(string Path, string Label)
{
    public bool IsAf => Label == "A";

    public bool HeldOut => AfRecords.IsHeldOut(Path);
}

/// <summary>A record of PTB-XL, with its statements as labels.csv writes them.</summary>
internal sealed record RestingEcg(string Path, int Fold, string Codes)
{
    public bool IsAf => Has("AFIB");

    public bool Has(string statement) => Codes.Contains($"'{statement}'", StringComparison.Ordinal);
}

/// <summary>The records that AF is fitted and scored on.</summary>
internal static class AfRecords
{
    public const string Challenge = "challenge-2017";
    public const string PtbXl = "ptb-xl-100";
    public const string Afdb = "afdb";
    public const int ReportedFold = 9;

    /// <summary>A third of the records of challenge-2017 and afdb, by a hash of the name. Nothing is fitted or chosen on them.</summary>
    public static bool IsHeldOut(string record) => SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFileName(record)))[0] % 3 == 0;

    public static ShortStrip[] Strips(DataFolder data) => [.. Rows(data.Require(Challenge), "label").Select(row => new ShortStrip(row[0], row[1]))];

    public static RestingEcg[] Resting(DataFolder data) =>
    [
        .. Rows(data.Require(PtbXl), "strat_fold", "scp_codes").Select(row =>
            new RestingEcg(row[0], int.TryParse(row[1], out int fold) ? fold : throw new InputException($"{row[0]}: its strat_fold in labels.csv is no number."), row[2])),
    ];

    /// <summary>The records of afdb, which have no signals.</summary>
    public static string[] BeatTimes(DataFolder data) =>
        [.. Directory.GetFiles(data.Require(Afdb), "*.qrs").Order(StringComparer.Ordinal).Select(path => Path.ChangeExtension(path, null))];

    /// <summary>For each row of labels.csv, the record's path and then the cells of these columns.</summary>
    private static IEnumerable<string[]> Rows(string folder, params string[] columns)
    {
        string path = Path.Join(folder, "labels.csv");
        string[][] rows = [.. TextTable.Read(path)];
        string[] names = ["record", .. columns];
        int[] at = [.. names.Select(name => Array.FindIndex(rows.FirstOrDefault([]), cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)))];
        return at.Contains(-1)
            ? throw new InputException($"{path}: its first line must name the columns {string.Join(", ", names)}.")
            : rows.Skip(1).Select((row, index) => row.Length > at.Max()
                ? (string[])[Path.Join(folder, row[at[0]]), .. at[1..].Select(column => row[column])]
                : throw new InputException($"{path}: record {index + 1} has too few cells."));
    }
}
