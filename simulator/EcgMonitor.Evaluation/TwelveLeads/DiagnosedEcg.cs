using System.Globalization;
using System.Text.RegularExpressions;
using EcgMonitor.Interpretation;
using EcgMonitor.Records;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Evaluation.TwelveLeads;

/// <summary>A record of PTB-XL with its cardiologists' statements, whatever their likelihood, and the classes that those belong to.</summary>
internal sealed partial record DiagnosedEcg(string Path, int Fold, IReadOnlySet<string> Statements, IReadOnlySet<string> Classes, bool StageOne)
{
    public const string Database = "ptb-xl-100";
    public const int LastTrainingFold = 8;
    public const int ReportedFold = 9;

    public string Name => System.IO.Path.GetFileName(Path);

    public static IReadOnlyList<DiagnosedEcg> Read(string folder)
    {
        var classes = new Dictionary<string, string>();
        foreach (string[] row in Columns(System.IO.Path.Join(folder, "scp_statements.csv"), "diagnostic_class"))
        {
            classes[row[0]] = row[1];
        }

        string labels = System.IO.Path.Join(folder, "labels.csv");
        return [.. Columns(labels, "record", "strat_fold", "scp_codes", "infarction_stadium1").Select(row =>
        {
            HashSet<string> statements = [.. Statement().Matches(row[3]).Select(match => match.Groups[1].Value)];
            return int.TryParse(row[2], CultureInfo.InvariantCulture, out int fold) && statements.Count > 0
                ? new DiagnosedEcg(System.IO.Path.Join(folder, row[1]), fold, statements, statements.Select(name => classes.GetValueOrDefault(name, "")).ToHashSet(), row[4] == "Stadium I")
                : throw new InputException($"{labels}: record {InputFile.Quote(row[1])} has no strat_fold or no scp_codes.");
        })];
    }

    /// <summary>The rows under the header, each as its first cell and then the named ones.</summary>
    public static IEnumerable<string[]> Columns(string path, params string[] names)
    {
        string[][] rows = [.. TextTable.Read(path).SkipWhile(row => !names.All(name => row.Contains(name, StringComparer.OrdinalIgnoreCase)))];
        if (rows.Length == 0)
        {
            throw new InputException($"{path}: there is no header with the columns {string.Join(", ", names)}.");
        }

        int[] columns = [0, .. names.Select(name => Array.FindIndex(rows[0], cell => cell.Equals(name, StringComparison.OrdinalIgnoreCase)))];
        return rows.Skip(1).Select(row => columns.Select(column => row.ElementAtOrDefault(column) ?? "").ToArray());
    }

    public bool Has(params string[] statements) => statements.Any(Statements.Contains);

    /// <summary>The reference for one of the network's outputs.</summary>
    public bool Shows(Output output) => output switch
    {
        Output.Abnormal => !Has("NORM"),
        Output.Infarct => Classes.Contains("MI"),
        Output.StT => Classes.Contains("STTC"),
        Output.Conduction => Classes.Contains("CD"),
        Output.Hypertrophy => Classes.Contains("HYP"),
        Output.Af => Has("AFIB"),
        Output.Lbbb => Has("CLBBB"),
        Output.Rbbb => Has("CRBBB"),
        Output.PreExcitation => Has("WPW"),
        Output.Paced => Has("PACE"),
        Output.AcuteInjury => StageOne || Has("INJAS", "INJAL", "INJIN", "INJLA", "INJIL"),
        _ => false,
    };

    [GeneratedRegex("'([^']+)'")]
    private static partial Regex Statement();
}
