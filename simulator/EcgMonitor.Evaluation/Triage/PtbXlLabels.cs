using EcgMonitor.Records;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Evaluation.Triage;

internal sealed record PtbXlLabel(string Record, string Patient, bool Normal, bool Infarct);

/// <summary>Reads labels.csv, whose codes are written like <c>{'NORM': 100.0, 'SR': 0.0}</c>.</summary>
internal static class PtbXlLabels
{
    private static readonly string[] Columns = ["record", "patient_id", "scp_codes"];

    public static IReadOnlyList<PtbXlLabel> Read(string folder)
    {
        string path = Path.Join(folder, "labels.csv");
        string[][] rows = [.. TextTable.Read(path).SkipWhile(row => !Columns.All(column => row.Contains(column, StringComparer.OrdinalIgnoreCase)))];
        if (rows.Length == 0)
        {
            throw new InputException($"{path}: there is no header with the columns {string.Join(", ", Columns)}.");
        }

        int[] at = [.. Columns.Select(column => Array.FindIndex(rows[0], cell => cell.Equals(column, StringComparison.OrdinalIgnoreCase)))];
        return [.. rows.Skip(1).Select((row, index) => row.Length > at.Max() && row[at[2]].Contains('\'', StringComparison.Ordinal)
            ? new PtbXlLabel(row[at[0]], row[at[1]], Has(row[at[2]], "'NORM'"), Has(row[at[2]], "MI'"))
            : throw new InputException($"{path}: record {index + 1} has no scp_codes."))];
    }

    private static bool Has(string codes, string part) => codes.Contains(part, StringComparison.Ordinal);
}
