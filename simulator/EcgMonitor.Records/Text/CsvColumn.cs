using System.Globalization;
using System.Text.RegularExpressions;
using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Text;

/// <summary>A column of numbers or clock times. <paramref name="Name"/> and <paramref name="Unit"/> are null where the file gives none.</summary>
internal sealed partial record CsvColumn(int Index, string? Name, string? Unit, char DecimalMark, bool IsClock)
{
    /// <summary>Named as a time, or holding clock times.</summary>
    public bool IsTime => IsClock || (Name is not null && IsTimeName(Name)) || (Name is null && Units.Seconds(Unit) is not null);

    /// <summary>Named as a count of rows.</summary>
    public bool IsIndex => Name is not null && IndexName().IsMatch(Name);

    public static bool IsTimeName(string name) => TimeName().IsMatch(name.Trim('"', ' ')) && !LeadName.IsEcg(name);

    /// <summary>The columns that hold values, with what the header and a row of units say of them.</summary>
    public static CsvColumn[] Describe(CsvSample sample)
    {
        (string[] names, string[] units) = HeaderRows(sample);
        List<CsvColumn> columns = [];
        for (int index = 0; index < Math.Max(sample.Width, names.Length); index++)
        {
            (string? name, string? unit) = SplitUnit(names.ElementAtOrDefault(index) ?? "");
            unit = units.ElementAtOrDefault(index) is [_, ..] below ? below : unit;
            string[] cells = [.. sample.Column(index).Where(cell => !Cell.IsMissing(cell))];
            bool clock = cells.Count(cell => Cell.ClockSeconds(cell) is not null) * 2 > cells.Length;

            // A named column may be empty at first, as for a lead that was connected late.
            if (cells.Length == 0 ? name is not null : cells.Count(Cell.IsValue) * 2 > cells.Length)
            {
                columns.Add(new CsvColumn(index, name, unit, Cell.DecimalMark(cells, sample.Delimiter == ';' ? ',' : '.'), clock));
            }
        }

        return [.. columns];
    }

    public double? Value(string cell) => IsClock ? Cell.ClockSeconds(cell) : Cell.Number(cell, DecimalMark);

    /// <summary>The column's value in the current row. A plain number, which is nearly every cell, needs no string.</summary>
    public double? Value(CsvRows row) =>
        !IsClock && double.TryParse(row.Utf8(Index), NumberStyles.Float, Cell.Format(DecimalMark), out double value) && double.IsFinite(value) ? value : Value(row[Index]);

    /// <summary>The last lines above the data that have a cell for every column.</summary>
    private static (string[] Names, string[] Units) HeaderRows(CsvSample sample)
    {
        if (sample.Width == 1 && CsvPreamble.IsWatchExport(sample.Preamble))
        {
            return ([], []);
        }

        string[][] rows = [.. sample.Preamble.TakeLast(4).Select(line => HeaderCells(line, sample)).OfType<string[]>()];
        string[] units = rows.Length > 0 ? [.. rows[^1].Select(cell => cell.Trim('(', ')', '[', ']'))] : [];

        // "V" alone is a chest lead, but under a header it is a unit.
        bool isUnits = !units.Any(cell => cell is not ("V" or "v") && LeadName.IsEcg(cell))
            && units.Any(cell => Units.Microvolts(cell) is not null && (cell.Length > 1 || rows.Length > 1));
        return isUnits ? (rows.Length > 1 ? rows[^2] : [], units) : (rows.LastOrDefault() ?? [], []);
    }

    private static string[]? HeaderCells(string line, CsvSample sample)
    {
        bool comment = CsvSample.IsComment(line);
        string text = comment ? line.TrimStart('#', '%', '/', ' ') : line;

        // Between spaces, a unit in brackets belongs to the name before it.
        string[] cells = CsvRows.Split(sample.Delimiter == ' ' ? SpaceBeforeUnit().Replace(text, "") : text, sample.Delimiter);
        int width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        bool namesSignals = cells.Any(cell => LeadName.IsEcg(cell) || IsTimeName(cell) || Units.Microvolts(cell) is not null);
        bool fits = comment ? width == sample.Width && namesSignals : width >= sample.Width || (width > 1 && namesSignals);
        return fits && !CsvPreamble.IsSetting(line) && !cells.All(cell => cell.Trim('-', '=').Length == 0) && !text.StartsWith("sep=", StringComparison.Ordinal) ? cells : null;
    }

    /// <summary>Splits "II (mV)", "time [ms]" and "ecg_uV".</summary>
    private static (string? Name, string? Unit) SplitUnit(string header)
    {
        header = Cell.Narrow(header).Trim('\'');
        Match match = NameAndUnit().Match(header);
        string unit = match.Groups["unit"].Value.Trim();
        bool bracketed = header is [.., ')' or ']'];
        bool known = (Units.Microvolts(unit) is not null && (bracketed || unit.Length > 1)) || Units.Seconds(unit) is not null
            || (bracketed && (Units.IsCounts(unit) || OtherUnit().IsMatch(unit)));
        string name = known ? match.Groups["name"].Value : header;
        return (name.Length > 0 ? InputFile.Plain(name) : null, known ? unit : null);
    }

    [GeneratedRegex(@"^(?<name>.{0,200}?)(\s*[(\[](?<unit>[^()\[\]]*)[)\]]|(^|[ _/]+)(in )?(?<unit>\p{L}+))$", RegexOptions.ExplicitCapture)]
    private static partial Regex NameAndUnit();

    [GeneratedRegex("^(mm ?Hg|k?Pa|cmH2O|bpm|%|°?C|m?g|k?ohms?|Hz)$", RegexOptions.IgnoreCase)]
    private static partial Regex OtherUnit();

    [GeneratedRegex(@"time|zeit|temps|tiempo|tempo|tijd|czas|время|時間|时间|elapsed|epoch|clock|^(t|ts|tid|date|datum|heure|hora)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"^(sample ?_?(#|no\.?|n|num(ber)?|index|interval|count(er)?|id)|index|idx|n|no\.?|nr\.?|#|id|row|frame|counter|seq(uence)?|nseq|unnamed: 0)$", RegexOptions.IgnoreCase)]
    private static partial Regex IndexName();

    [GeneratedRegex(@" +(?=[(\[])(?<=[^)\]] +)")]
    private static partial Regex SpaceBeforeUnit();
}
