using System.Text.RegularExpressions;
using EcgMonitor.Records;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Review.Similar;

/// <summary>Whose ECG it is, and what was found in it. Null where the table has no such column.</summary>
internal sealed record EcgLabel(string? Patient, IReadOnlyList<string>? Diagnoses);

/// <summary>A table of patient ids and diagnoses, with a row for each ECG.</summary>
internal sealed partial class EcgLabels
{
    private static readonly string[] RecordColumns = ["record", "filenamehr", "filename", "file", "ecg", "name"];
    private static readonly string[] PatientColumns = ["patientid", "patient", "subjectid", "subject"];
    private static readonly string[] DiagnosisColumns = ["diagnoses", "diagnosis", "scpcodes"];

    private readonly Dictionary<string, EcgLabel> _byRecord = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>What the user should know about the file, or null.</summary>
    public string? Warning { get; private init; }

    public static EcgLabels Read(string path)
    {
        using var file = new TextFile(path);
        var labels = new EcgLabels { Warning = file.IsLegacy ? $"{path} is not UTF-8, so its letters may be misread. Save it as CSV UTF-8 and index again." : null };
        (int Record, int Patient, int Diagnoses, int Width)? columns = null;
        foreach (string[] row in TextTable.Read(path))
        {
            if (columns is not { } known)
            {
                (int record, int patient, int diagnoses) = (Column(row, RecordColumns), Column(row, PatientColumns), Column(row, DiagnosisColumns));
                columns = record >= 0 && Math.Max(patient, diagnoses) >= 0 ? (record, patient, diagnoses, row.Length) : null;
                continue;
            }

            string? Cell(int column) => column < 0 ? null : row.ElementAtOrDefault(column)?.Replace('\u00A0', ' ') ?? "";
            if (row.Skip(known.Width).Any(cell => cell.Length > 0))
            {
                throw new InputException($"{path}: the row of {InputFile.Quote(Cell(known.Record)!)} has more cells than the header. Put a list of diagnoses in quotes.");
            }

            labels.Add(path, Cell(known.Record)!, new EcgLabel(Cell(known.Patient), Cell(known.Diagnoses) is { } text ? Diagnoses(text) : null));
        }

        return columns is not null ? labels : throw new InputException($"{path}: needs a header with the columns 'record' and 'patient_id' or 'diagnoses'.");
    }

    /// <summary>The row that names the longest end of the path: "a/rec1" before "rec1".</summary>
    public EcgLabel? For(string path)
    {
        string[] parts = Key(Path.GetFullPath(path)).Split('/');
        return Enumerable.Range(0, parts.Length).Select(skip => _byRecord.GetValueOrDefault(string.Join('/', parts[skip..]))).FirstOrDefault(label => label is not null);
    }

    private static int Column(string[] header, string[] names)
    {
        string[] plain = [.. header.Select(cell => string.Concat(cell.Where(char.IsLetter)).ToLowerInvariant())];
        return names.Select(name => Array.IndexOf(plain, name)).FirstOrDefault(column => column >= 0, -1);
    }

    /// <summary>A plain list, or the keys of PTB-XL's {'NORM': 100.0, 'SR': 0.0}.</summary>
    private static string[] Diagnoses(string cell) => [.. (cell.StartsWith('{') || cell.StartsWith('[')
        ? QuotedCode().Matches(cell).Select(match => match.Groups[1].Value.Trim())
        : cell.Split([';', '|', ',', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)).Distinct()];

    private static string Key(string record) => EcgExtension().Replace(record.Replace('\\', '/').TrimStart('.', '/').Normalize(), "");

    [GeneratedRegex("""['"‘’“”]([^'"‘’“”]+)['"‘’“”]""")]
    private static partial Regex QuotedCode();

    [GeneratedRegex(@"\.(hea|dat|edf|bdf|csv|tsv|txt)$", RegexOptions.IgnoreCase)]
    private static partial Regex EcgExtension();

    private void Add(string path, string record, EcgLabel label)
    {
        if (record.Length > 0 && !_byRecord.TryAdd(Key(record), label) && _byRecord[Key(record)] is var first
            && (first.Patient != label.Patient || !(first.Diagnoses ?? []).SequenceEqual(label.Diagnoses ?? [])))
        {
            throw new InputException($"{path}: {InputFile.Quote(record)} has two rows that differ. Keep one.");
        }
    }
}
