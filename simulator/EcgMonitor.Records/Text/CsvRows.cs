using CsvHelper;

namespace EcgMonitor.Records.Text;

/// <summary>The rows of delimited text, one at a time. Lines with nothing on them are passed over.</summary>
internal sealed class CsvRows : IDisposable
{
    /// <summary>The delimiter of a file with one column. It is a character that text does not hold.</summary>
    public const char NoDelimiter = '\u001f';

    private readonly string _path;
    private readonly CsvReader _reader;

    /// <summary>Where a run of spaces is one delimiter: the fields that are not empty.</summary>
    private readonly List<int>? _words;

    /// <summary>Without <paramref name="quotesSpanLines"/>, a stray quotation mark spoils one row and no more.</summary>
    public CsvRows(string path, TextReader text, char delimiter, bool quotesSpanLines = false)
        : this(path, CsvReader.Create(text, Options(delimiter, '"', quotesSpanLines)), delimiter)
    {
    }

    private CsvRows(string path, CsvReader reader, char delimiter)
    {
        _path = path;
        _reader = reader;
        _words = delimiter == ' ' ? [] : null;
    }

    /// <summary>The line on which the row starts, counted from where reading began.</summary>
    public long Line => _reader.LineNumber;

    public int Count => _words?.Count ?? _reader.FieldCount;

    /// <summary>Whether the whole row is a pair of quotation marks.</summary>
    public bool IsQuotedEmpty => _reader.RawRecord.SequenceEqual("\"\""u8);

    /// <summary>A cell, trimmed. A short row has empty cells at its end.</summary>
    public string this[int column] => System.Text.Encoding.UTF8.GetString(Utf8(column)).Trim();

    /// <summary>The cells of one line. WFDB's programs put theirs in single quotes.</summary>
    public static string[] Split(string line, char delimiter)
    {
        using var rows = new CsvRows("", CsvReader.FromText(line, Options(delimiter, line is ['\'', .., '\''] ? '\'' : '"', false)), delimiter);
        return rows.Next() ? rows.Cells() : [];
    }

    public ReadOnlySpan<byte> Utf8(int column) => column >= Count ? [] : _reader.GetSpan(_words?[column] ?? column);

    public bool Next()
    {
        try
        {
            if (!_reader.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException exception)
        {
            throw new InputException($"{_path}: a row is longer than the limit of {Limits.LineLength:N0} characters. Is a quotation mark not closed?", exception);
        }

        _words?.Clear();
        for (int field = 0; _words is not null && field < _reader.FieldCount; field++)
        {
            if (!_reader.GetSpan(field).IsEmpty)
            {
                _words.Add(field);
            }
        }

        return true;
    }

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(column => this[column])];

    public void Dispose() => _reader.Dispose();

    private static CsvReaderOptions Options(char delimiter, char quote, bool quotesSpanLines) => new()
    {
        Separator = delimiter,
        Quote = quote,
        HasHeader = false,
        AllowLineBreaksInQuotes = quotesSpanLines,
        TrimWhitespace = delimiter != ' ',
        MaxRecordSize = 4 * Limits.LineLength,
        TrackLineNumbers = true,
    };
}
