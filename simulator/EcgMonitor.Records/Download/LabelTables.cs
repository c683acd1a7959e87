using CsvHelper;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Records.Download;

/// <summary>Makes labels.csv, with one row for each record that we have, from whatever a database keeps its labels in.</summary>
internal static class LabelTables
{
    public const string PtbXl = "ptbxl_database.csv";
    public const string Challenge2017 = "REFERENCE-v3.csv";
    public const string Challenge2011Prefix = "RECORDS-";

    private static readonly string[] Qualities = ["acceptable", "unacceptable"];

    /// <summary>Does nothing for a database without such labels.</summary>
    public static void Write(string database, string folder, IEnumerable<string> records)
    {
        (string[] header, IEnumerable<string[]>? rows) = database switch
        {
            "ptb-xl" => FromPtbXl(folder, "filename_hr", "patient_id", "scp_codes"),
            "ptb-xl-100" => FromPtbXl(folder, "filename_lr", "patient_id", "strat_fold", "scp_codes", "heart_axis", "infarction_stadium1"),
            "challenge-2017" => (["record", "label"], Rows(folder, Challenge2017)?.Where(row => row.Length > 1).Select(row => new[] { Path.GetFileName(row[0]), row[1] })),
            "challenge-2011" => (["record", "quality"], Qualities.SelectMany(quality => Names(folder, Challenge2011Prefix + quality), (quality, name) => new[] { name, quality })),
            _ => ([], null),
        };
        if (rows is null)
        {
            return;
        }

        HashSet<string> present = [.. records];
        AtomicFile.Write(Path.Combine(folder, "labels.csv"), stream =>
        {
            using CsvWriter csv = CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape }, leaveOpen: true);
            foreach (string[] row in rows.Where(row => present.Contains(row[0])).OrderBy(row => row[0], StringComparer.Ordinal).Prepend(header))
            {
                Array.ForEach(row, csv.WriteField);
                csv.EndRecord();
            }
        });
    }

    private static IEnumerable<string[]>? Rows(string folder, string file) => Path.Combine(folder, file) is var path && File.Exists(path) ? TextTable.Read(path) : null;

    private static IEnumerable<string> Names(string folder, string file) =>
        Path.Combine(folder, file) is var path && File.Exists(path) ? File.ReadLines(path).Select(line => line.Trim()) : [];

    /// <summary>The first column names the record's file, and the second is the patient's number, written like 15709.0.</summary>
    private static (string[] Header, IEnumerable<string[]>? Rows) FromPtbXl(string folder, params string[] names)
    {
        if (Rows(folder, PtbXl) is not { } table)
        {
            return ([], null);
        }

        string[] header = table.FirstOrDefault() ?? [];
        int[] columns = [.. names.Select(name => Array.IndexOf(header, name))];
        return columns.Contains(-1)
            ? throw new InputException($"{Path.Combine(folder, PtbXl)}: it lacks one of the columns {string.Join(", ", names)}.")
            : (["record", .. names[1..]], table.Where(row => row.Length > columns.Max())
                .Select(string[] (row) => [Path.GetFileName(row[columns[0]]), row[columns[1]].Split('.')[0], .. columns[2..].Select(column => row[column])]));
    }
}
