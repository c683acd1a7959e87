using EcgMonitor.Records.Signals;
using EcgMonitor.Records.Wfdb;

namespace EcgMonitor.Records;

/// <summary>What the user says of a file that says too little.</summary>
internal sealed record InputOptions(double? SampleRateHz = null, string? Unit = null, IReadOnlyList<string>? Leads = null);

/// <summary>Finds and opens ECG files of any supported format.</summary>
internal static class EcgFiles
{
    /// <summary>The records in a folder, in order, or the path itself if it is no folder. A WFDB record is given without ".hea".</summary>
    public static IReadOnlyList<string> Expand(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        string list = Path.Combine(path, "RECORDS");
        return File.Exists(list)
            ? [.. File.ReadLines(list).Where(line => line.Trim().Length > 0).SelectMany(line => Expand(Path.Combine(path, line.Trim())))]
            : [.. Directory.EnumerateFiles(path, "*.hea").Select(file => file[..^4]).Order(StringComparer.Ordinal)];
    }

    public static IEcgSource Open(string path, InputOptions? options = null)
    {
        WfdbHeader header = WfdbHeader.Read(path);
        return new EcgSource(path, Path.GetFileNameWithoutExtension(header.Path), new WfdbFile(header), options ?? new InputOptions());
    }

    public static MemoryEcg Load(string path, InputOptions? options = null)
    {
        using IEcgSource source = Open(path, options);
        return MemoryEcg.ReadAll(source);
    }

    /// <summary>The comments of a WFDB record's header, trimmed and without '#'.</summary>
    public static IReadOnlyList<string> Comments(string record) => WfdbHeader.Read(record).Comments;
}
