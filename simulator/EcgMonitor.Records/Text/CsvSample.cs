using System.Text.RegularExpressions;

namespace EcgMonitor.Records.Text;

/// <summary>The start of a text file, and what its form tells: the delimiter, and where the rows of numbers begin.</summary>
internal sealed partial class CsvSample
{
    private const int MaxLines = 2000;
    private const int MaxCharacters = 1 << 20;

    /// <summary>A title or a setting may look like data, but not this many lines in a row.</summary>
    private const int RunLines = 5;

    private CsvSample(string[] lines, char delimiter)
    {
        Delimiter = delimiter;
        (int Index, string[] Cells)[] filled = [.. lines.Select((line, index) => (index, Cells: IsComment(line) ? [] : CsvRows.Split(line, delimiter)))
            .Where(row => row.Cells.Any(cell => cell.Length > 0) || lines[row.index] == "\"\"")];
        int[] numeric = NumericColumns([.. filled[(filled.Length / 2)..].Select(row => row.Cells)]);
        bool[] isData = [.. filled.Select(row => IsData(row.Cells, numeric))];
        int first = Enumerable.Range(0, filled.Length).FirstOrDefault(at => isData.Skip(at).Take(RunLines).Count(data => data) == RunLines, filled.Length);

        // A damaged cell in one of the first rows makes neither a header of that row nor titles of those before it.
        bool IsDamagedData(int at) => filled[at].Index + 1 == filled[at + 1].Index && !CsvPreamble.IsSetting(lines[filled[at].Index])
            && (at > 0 || Cell.IsValue(filled[at].Cells[0])) && numeric.Count(column => Cell.IsValue(filled[at].Cells.ElementAtOrDefault(column) ?? "")) * 2 >= numeric.Length;
        while (first > 0 && first < filled.Length && (IsDamagedData(first - 1) || (first > 2 && isData[first - 2] && isData[first - 3] && numeric.Length == 1)))
        {
            first--;
        }

        FirstDataLine = first < filled.Length ? filled[first].Index : lines.Length;
        Preamble = [.. lines[..FirstDataLine].Where(line => line.Trim(delimiter, ' ').Length > 0)];
        Rows = [.. filled[first..].Where((_, at) => isData[first + at]).Select(row => row.Cells)];
        Width = Rows.Select(row => Array.FindLastIndex(row, cell => cell.Length > 0) + 1).DefaultIfEmpty().Max();
    }

    public char Delimiter { get; }

    /// <summary>The number of lines before the data.</summary>
    public int FirstDataLine { get; }

    /// <summary>Those of them that are not empty. They may name the patient, so no message quotes them.</summary>
    public string[] Preamble { get; }

    /// <summary>The first rows of data. There are none if the file is no table of numbers.</summary>
    public string[][] Rows { get; }

    /// <summary>The number of columns, up to the last that holds anything.</summary>
    public int Width { get; }

    public static CsvSample Read(string path, int? leadCount = null)
    {
        string[] lines = ReadLines(path);
        string[] bulk = [.. lines.Where(line => line.Any(char.IsAsciiDigit) && !IsComment(line))];
        bulk = bulk[(bulk.Length / 2)..];
        char delimiter = GuessDelimiter(bulk);
        Limits.CheckSignals(path, bulk.Select(line => CsvRows.Split(line, delimiter).Count(Cell.IsValue) - 1).DefaultIfEmpty().Max());
        var sample = new CsvSample(lines, delimiter);
        return delimiter == ',' && sample.Rows.Length > 0 && lines[sample.FirstDataLine..].Count(DecimalOrPair().IsMatch) >= 0.9 * sample.Rows.Length
            && sample.IsOneColumn(path, leadCount) ? new CsvSample(lines, CsvRows.NoDelimiter) : sample;
    }

    public static bool IsComment(string line) => line is ['%' or '#', ..] or ['/', '/', ..] && !line.StartsWith("#N/A", StringComparison.Ordinal);

    public IEnumerable<string> Column(int column) => Rows.Select(row => column < row.Length ? row[column] : "");

    private static string[] ReadLines(string path)
    {
        using var file = new TextFile(path);
        List<string> lines = [];
        for (int characters = 0; lines.Count < MaxLines && characters < MaxCharacters && file.ReadLine() is { } line; characters += line.Length)
        {
            lines.Add(line.Trim(' ', '\ufeff', '\0'));
        }

        return [.. lines];
    }

    private static char GuessDelimiter(string[] bulk)
    {
        bool Most(Func<string, bool> test) => bulk.Count(test) * 2 > bulk.Length;
        foreach (char delimiter in "\t;|")
        {
            if (Most(line => CsvRows.Split(line, delimiter) is { Length: > 1 } cells && cells.Any(Cell.IsValue)))
            {
                return delimiter;
            }
        }

        return Most(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words && words.All(word => word[^1] != ',' && Cell.IsValue(word))) ? ' ' : ',';
    }

    private static int[] NumericColumns(string[][] rows) =>
        [.. Enumerable.Range(0, rows.Select(row => row.Length).DefaultIfEmpty().Max()).Where(column =>
        {
            string[] cells = [.. rows.Where(row => column < row.Length).Select(row => row[column])];
            return cells.Count(cell => Cell.IsValue(cell) || (cell.Length > 0 && Cell.IsMissing(cell))) * 2 > rows.Length;
        })];

    private static bool IsData(string[] cells, int[] numeric)
    {
        string[] own = [.. numeric.Where(column => column < cells.Length).Select(column => cells[column])];
        return own.Length > 0 && own.All(cell => Cell.IsValue(cell) || Cell.IsMissing(cell)) && (own.Any(cell => cell.Length > 0) || cells is [""]);
    }

    /// <summary>Lines such as "12,345" are one column with a decimal comma, or two of whole numbers.</summary>
    private bool IsOneColumn(string path, int? leadCount)
    {
        string[][] pairs = [.. Rows.Where(row => row is [_, [_, ..]])];
        string[] above = Preamble.Length > 0 ? CsvRows.Split(Preamble[^1], ',') : [];
        if (pairs.Length == 0 || CsvPreamble.IsWatchExport(Preamble))
        {
            return true;
        }

        if (above.Length == 2 && !above.Any(Cell.IsValue))
        {
            return false;
        }

        bool onlyDecimals = pairs.Any(row => row[0] == "-0" || row[1] is ['0', _, ..]);
        bool counts = pairs.Zip(pairs[1..], (a, b) => Cell.Number(b[0], '.') > Cell.Number(a[0], '.')).All(rises => rises);
        return onlyDecimals || (!counts && (leadCount is not null ? leadCount == 1 : above.Length == 1 ? true : throw new InputException(
            $"{path}: line {FirstDataLine + 1} and those after it could be one value with a decimal comma, or two values. Name the one or two leads with --leads.")));
    }

    [GeneratedRegex("^-?[0-9]+(,[0-9]+([eE][-+]?[0-9]+)?)?$")]
    private static partial Regex DecimalOrPair();
}
