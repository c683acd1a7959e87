using System.Text;

namespace EcgMonitor.Records;

/// <summary>A file that appears whole, on <see cref="Commit"/>, or not at all. Until then an older file of its name is untouched.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string _draft;
    private bool _committed;

    /// <summary>Starts the file, and creates its folder if need be.</summary>
    public AtomicFile(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}' is not a file name. Name the file to write.");
        }

        _path = Path.GetFullPath(path);
        string folder = Path.GetDirectoryName(_path)!;
        _draft = Path.Combine(folder, $".ecgmon-{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            Stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be written. {exception.Message.Replace(_draft, _path, StringComparison.Ordinal)}", exception);
        }
    }

    public FileStream Stream { get; }

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new AtomicFile(path);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>Writes UTF-8 without a byte-order mark, with line feeds.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 14, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    public void Commit()
    {
        if (Stream.CanWrite)
        {
            Stream.Flush(flushToDisk: true);
        }

        Stream.Dispose();
        File.Move(_draft, _path, overwrite: true);
        _committed = true;
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (!_committed)
            {
                File.Delete(_draft);
            }
        }
    }
}
