using System.Text;
using System.Text.Unicode;

namespace EcgMonitor.Records.Text;

/// <summary>A user's text file, in whichever encoding it was saved. It refuses binary files and endless lines.</summary>
internal sealed class TextFile : TextReader
{
    private const int SniffBytes = 1 << 16;

    /// <summary>Stands in for every legacy code page: they agree on digits, and most agree on the micro sign.</summary>
    private static readonly Encoding Legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private readonly string _path;
    private readonly StreamReader _reader;
    private int _lineLength;

    public TextFile(string path)
        : this(path, InputFile.Open(path))
    {
    }

    public TextFile(string path, FileStream stream)
    {
        _path = path;
        byte[] start = new byte[Math.Min(SniffBytes, stream.Length)];
        stream.ReadExactly(start);
        stream.Position = 0;
        if (Detect(start) is not { } encoding)
        {
            stream.Dispose();
            throw new InputException($"{path}: {Describe(start)}");
        }

        IsLegacy = encoding == Legacy;
        _reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, SniffBytes);
    }

    /// <summary>The file is not Unicode, so letters beyond ASCII were read as Windows-1252 and may be wrong.</summary>
    public bool IsLegacy { get; }

    /// <summary>A short field, as UTF-8 if it can be that.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Legacy).GetString(bytes);

    public override int Peek() => _reader.Peek();

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        ReadOnlySpan<char> text = buffer[.._reader.Read(buffer[..Math.Min(buffer.Length, Limits.LineLength)])];
        int firstEnd = text.IndexOfAny('\r', '\n');
        if (_lineLength + (firstEnd < 0 ? text.Length : firstEnd) > Limits.LineLength)
        {
            throw new InputException($"{_path}: a line is longer than the limit of {Limits.LineLength:N0} characters.");
        }

        _lineLength = firstEnd < 0 ? _lineLength + text.Length : text.Length - 1 - text.LastIndexOfAny('\r', '\n');
        return text.Length;
    }

    protected override void Dispose(bool disposing)
    {
        _reader.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The encoding to use if there is no byte-order mark, or null for a file that is not text.</summary>
    private static Encoding? Detect(ReadOnlySpan<byte> start)
    {
        if (start is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            return Encoding.UTF8;
        }

        // A power cut can leave zeros at the end of a logger's file.
        if (start.TrimEnd((byte)0) is [] || start.StartsWith("%PDF"u8))
        {
            return null;
        }

        if (start.TrimEnd((byte)0) is var filled && filled.Count((byte)0) > filled.Length / 1000)
        {
            return IsMostlyAscii(Encoding.Unicode.GetString(start)) ? Encoding.Unicode
                : IsMostlyAscii(Encoding.BigEndianUnicode.GetString(start)) ? Encoding.BigEndianUnicode : null;
        }

        // A stray byte, or a sample that ends inside a character, does not make UTF-8 into something else.
        string text = Encoding.UTF8.GetString(start);
        return text.TrimEnd('\ufffd').Count(c => c == '\ufffd') * 2 <= text.Count(c => !char.IsAscii(c)) ? Encoding.UTF8 : Legacy;
    }

    private static bool IsMostlyAscii(string text) => text.Count(c => c is (>= ' ' and <= '~') or '\r' or '\n' or '\t') >= 0.8 * text.Length;

    private static string Describe(ReadOnlySpan<byte> start) =>
        start.StartsWith("PK"u8) ? "a zip archive or a workbook. Unpack it, or save it as CSV."
        : start is [0x1F, 0x8B, ..] ? "a gzip archive. Unpack it first."
        : start.StartsWith("%PDF"u8) ? "a PDF holds a picture of an ECG, not its samples. Export it as CSV or EDF."
        : "a binary file, not WFDB, EDF, BDF or CSV. A WFDB signal file needs its .hea beside it.";
}
