using EcgMonitor.Records.Edf;
using EcgMonitor.Records.Signals;
using EcgMonitor.Records.Text;
using EcgMonitor.Records.Wfdb;

namespace EcgMonitor.Records;

/// <summary>What the user says of a file that says too little.</summary>
internal sealed record InputOptions(double? SampleRateHz = null, string? Unit = null, IReadOnlyList<string>? Leads = null);

internal enum EcgFormat
{
    Wfdb,
    Edf,
    Csv,
}

/// <summary>Finds and opens ECG files of any supported format.</summary>
internal static class EcgFiles
{
    /// <summary>The records in a folder, in order, or the path itself if it is no folder. A WFDB record is given without ".hea".</summary>
    public static IReadOnlyList<string> Expand(string path) =>
        !EcgFolder.IsFolder(path) ? [path]
        : EcgFolder.Records(path).ToArray() is [_, ..] records ? records
        : throw new InputException($"{path}: the folder holds no WFDB, EDF, BDF or CSV files.");

    public static IEcgSource Open(string path, InputOptions? options = null)
    {
        options ??= new InputOptions();
        ISignalFile file = OpenSignals(path, options);
        try
        {
            return new EcgSource(path, file, options);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static MemoryEcg Load(string path, InputOptions? options = null)
    {
        using IEcgSource source = Open(path, options);
        return MemoryEcg.ReadAll(source);
    }

    /// <summary>All of a file's signals, ECG or not.</summary>
    public static ISignalFile OpenSignals(string path, InputOptions options) => FormatOf(path) switch
    {
        EcgFormat.Wfdb => WfdbFile.Open(HeaderOf(path)!),
        EcgFormat.Edf => EdfFile.Open(path),
        _ => new CsvFile(path, options),
    };

    /// <summary>The comments of a WFDB record's header, trimmed and without '#'.</summary>
    public static IReadOnlyList<string> Comments(string record) => WfdbHeader.Read(record).Comments;

    /// <summary>The file's name without its extension. A WFDB record named without ".hea" keeps all of its name.</summary>
    public static string NameOf(string path) => Path.GetFileNameWithoutExtension(HeaderOf(path) ?? Path.TrimEndingDirectorySeparator(path));

    public static EcgFormat FormatOf(string path)
    {
        if (HeaderOf(path) is not null)
        {
            return EcgFormat.Wfdb;
        }

        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: a folder. This command takes one record or file.");
        }

        using FileStream stream = InputFile.Open(path);
        byte[] start = new byte[EdfHeader.PartBytes];
        return HasExtension(path, ".edf", ".bdf") || EdfHeader.Starts(start.AsSpan(0, stream.Read(start))) ? EcgFormat.Edf : EcgFormat.Csv;
    }

    /// <summary>The header of the WFDB record that a path stands for, if it does: the record's name, or any of its files.</summary>
    public static string? HeaderOf(string path) =>
        IsHeader(path) ? path
        : HasExtension(path, ".edf", ".bdf", ".csv", ".tsv", ".txt") && File.Exists(path) ? null
        : File.Exists(path + ".hea") ? path + ".hea"
        : File.Exists(path) && Path.ChangeExtension(path, ".hea") is var beside && File.Exists(beside) ? beside
        : null;

    /// <summary>Refuses outputs that would replace one of an input's files.</summary>
    public static void CheckNotInput(string input, IEnumerable<string> outputs)
    {
        WfdbHeader? header = HeaderOf(input) is { } path ? WfdbHeader.Read(path) : null;
        IEnumerable<string> parts = header is null ? [input]
            : [header.Path, .. header.Signals.Select(signal => signal.File).Concat(header.Segments.Select(segment => segment.Name + ".hea")).Select(header.Beside)];
        HashSet<string> read = new(parts.Where(File.Exists).Select(RealPath), StringComparer.OrdinalIgnoreCase);
        if (outputs.FirstOrDefault(output => File.Exists(output) && read.Contains(RealPath(output))) is { } clash)
        {
            throw new InputException($"{clash}: the output would replace the input. Choose another name.");
        }
    }

    public static bool IsHeader(string path) => HasExtension(path, ".hea");

    /// <summary>The full path, with links followed.</summary>
    private static string RealPath(string path)
    {
        var file = new FileInfo(path);
        return file.LinkTarget is not null && file.ResolveLinkTarget(returnFinalTarget: true) is { } target ? RealPath(target.FullName)
            : file.DirectoryName is { } folder ? Path.Combine(RealPath(folder), file.Name)
            : file.FullName;
    }

    private static bool HasExtension(string path, params ReadOnlySpan<string> extensions) => extensions.Contains(Path.GetExtension(path).ToLowerInvariant());
}
