namespace EcgMonitor.Records;

/// <summary>Opens users' files, with errors that name the file and the cause.</summary>
internal static class InputFile
{
    private const int MaxPathLength = 255;

    /// <summary>Opens a file for reading, unbuffered, also while a recorder or a spreadsheet has it open.</summary>
    public static FileStream Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: no such file.");
        }

        // Pipes and devices have no length either, and opening one could wait for ever.
        var file = new FileInfo(path);
        if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is not FileInfo { Exists: true, Length: > 0 })
        {
            throw new InputException($"{path}: the file is empty.");
        }

        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0, FileOptions.SequentialScan);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read. {exception.Message}", exception);
        }
    }

    /// <summary>Whether a relative path, on any system, names something inside the folder that it starts from.</summary>
    public static bool StaysInFolder(string path) =>
        path is [not ('/' or '\\'), ..] and not [_, ':', ..] && path.Length <= MaxPathLength && !path.Any(char.IsControl) && !path.Split('/', '\\').Contains("..");

    /// <summary>A piece of a file, short and plain enough to stand in a one-line message.</summary>
    public static string Quote(string text) => $"'{Plain(text)}'";

    /// <summary>The first few of some names from a file, for a one-line message.</summary>
    public static string List(IEnumerable<string> names)
    {
        const int MaxNames = 12;
        string[] all = [.. names];
        return string.Join(", ", all.Take(MaxNames).Select(Plain)) + (all.Length > MaxNames ? $" and {all.Length - MaxNames} more" : "");
    }

    public static string Plain(string text)
    {
        const int MaxLength = 48;
        return string.Concat(text.Take(MaxLength).Select(c => char.IsControl(c) ? '?' : c)) + (text.Length > MaxLength ? "..." : "");
    }
}
