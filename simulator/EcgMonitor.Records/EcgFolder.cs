using System.Text.RegularExpressions;
using EcgMonitor.Records.Text;
using EcgMonitor.Records.Wfdb;

namespace EcgMonitor.Records;

/// <summary>Finds the ECGs in a folder.</summary>
internal static partial class EcgFolder
{
    private const string ListName = "RECORDS";

    /// <summary>What the folder's RECORDS file lists; without one, its ECG files by name; without any, those of its subfolders.</summary>
    public static IEnumerable<string> Records(string folder)
    {
        string list = Path.Combine(folder, ListName);
        if (File.Exists(list))
        {
            return Listed(list).Select(entry => Path.Combine(folder, entry))
                .SelectMany(path => IsFolder(path) && !IsLink(path) ? Records(path) : [path]);
        }

        string[] found = Files(folder);
        return found.Length > 0 ? found : Visible(Directory.EnumerateDirectories(folder)).Where(path => !IsLink(path)).SelectMany(Records);
    }

    /// <summary>A WFDB record comes before a folder of the same name.</summary>
    public static bool IsFolder(string path) => Directory.Exists(path) && (Path.EndsInDirectorySeparator(path) || !File.Exists(path + ".hea"));

    private static string[] Listed(string list)
    {
        using var file = new TextFile(list);
        string[] entries = [.. Enumerable.Range(0, int.MaxValue).Select(_ => file.ReadLine()?.Trim()).TakeWhile(line => line is not null).OfType<string>()
            .Where(line => line is not ("" or ['#', ..]) && line.Trim('.', '/', '\\').Length > 0)];
        return Array.Find(entries, entry => !InputFile.StaysInFolder(entry)) is { } outside
            ? throw new InputException($"{list}: {InputFile.Quote(outside)} is not a record in this folder.")
            : entries;
    }

    private static string[] Files(string folder)
    {
        string[] files = [.. Visible(Directory.EnumerateFiles(folder))];
        HashSet<string> segments = [.. files.Where(EcgFiles.IsHeader).SelectMany(SegmentNames)];
        return [.. files.Where(IsEcgFile).Where(file => !(EcgFiles.IsHeader(file) && segments.Contains(Path.GetFileNameWithoutExtension(file))))
            .Select(file => file.EndsWith(".hea", StringComparison.Ordinal) && !File.Exists(file[..^4]) ? file[..^4] : file)];
    }

    private static bool IsEcgFile(string file) => Path.GetExtension(file).ToLowerInvariant() switch
    {
        ".hea" or ".edf" or ".bdf" => true,
        ".csv" or ".tsv" => !AboutTheData().IsMatch(Path.GetFileNameWithoutExtension(file)),
        ".txt" => !AboutTheData().IsMatch(Path.GetFileNameWithoutExtension(file)) && CsvFile.HoldsNumbers(file),
        _ => false,
    };

    private static IEnumerable<string> SegmentNames(string header)
    {
        try
        {
            return WfdbHeader.Read(header).Segments.Select(segment => segment.Name);
        }
        catch (InputException)
        {
            // The fault is reported when the record is opened.
            return [];
        }
    }

    private static IEnumerable<string> Visible(IEnumerable<string> paths) => paths.Where(path => !Path.GetFileName(path).StartsWith('.')).Order(StringComparer.Ordinal);

    /// <summary>A linked folder could lead back to its parent.</summary>
    private static bool IsLink(string folder) => new DirectoryInfo(Path.TrimEndingDirectorySeparator(folder)).LinkTarget is not null;

    [GeneratedRegex(@"^(labels?|readme|licen[cs]e.*|sha\d+sums|reference|metadata|subject-info|scp_statements|.*_database)$", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTheData();
}
