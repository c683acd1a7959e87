namespace EcgMonitor.Records.Text;

/// <summary>A small table of text, such as a list of labels, in any encoding and with commas, semicolons or tabs.</summary>
internal static class TextTable
{
    private const int SniffLines = 50;

    /// <summary>The rows that are not empty, with trimmed cells. Title rows and the header are among them.</summary>
    public static IEnumerable<string[]> Read(string path)
    {
        using var rows = new CsvRows(path, new TextFile(path), Delimiter(path), quotesSpanLines: true);
        while (rows.Next())
        {
            if (rows.Cells() is var cells && cells.Any(cell => cell.Length > 0) && !cells[0].StartsWith("sep=", StringComparison.Ordinal))
            {
                yield return cells;
            }
        }
    }

    /// <summary>The delimiter that gives the most rows of one width above 1.</summary>
    private static char Delimiter(string path)
    {
        using var file = new TextFile(path);
        string[] lines = [.. Enumerable.Range(0, SniffLines).Select(_ => file.ReadLine()).OfType<string>()];
        return ",\t;".MaxBy(delimiter => lines.Select(line => CsvRows.Split(line, delimiter).Length).Where(width => width > 1)
            .CountBy(width => width).Select(same => (Rows: same.Value, Width: same.Key)).DefaultIfEmpty().Max());
    }
}
