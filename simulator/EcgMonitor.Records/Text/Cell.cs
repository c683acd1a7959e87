using System.Globalization;
using System.Text.RegularExpressions;

namespace EcgMonitor.Records.Text;

/// <summary>The value in a cell, as loggers and spreadsheets of any region write it.</summary>
internal static partial class Cell
{
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    public static NumberFormatInfo Format(char decimalMark) => decimalMark == ',' ? DecimalComma : NumberFormatInfo.InvariantInfo;

    /// <summary>Whether the cell says that there is no value.</summary>
    public static bool IsMissing(string cell) => cell.Length == 0 || Missing().IsMatch(cell);

    /// <summary>Whether the cell is a number, with either decimal mark, or a clock time.</summary>
    public static bool IsValue(string cell) => Number(cell, '.') is not null || ClockSeconds(cell) is not null;

    /// <summary>The number in a cell. The other mark groups thousands where it can, and else is decimal too.</summary>
    public static double? Number(string cell, char decimalMark)
    {
        if (double.TryParse(cell, NumberStyles.Float, Format(decimalMark), out double value))
        {
            return double.IsFinite(value) ? value : null;
        }

        string plain = Plain(cell);
        if (GroupMark(plain) is { } mark && (mark != decimalMark || plain.Count(c => c is '.' or ',') > 1))
        {
            plain = plain.Replace(mark.ToString(), "", StringComparison.Ordinal);
        }

        return double.TryParse(plain.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value) ? value : null;
    }

    /// <summary>The decimal mark of a column. "1,234" is a thousand only among cells that show it cannot be otherwise.</summary>
    public static char DecimalMark(IEnumerable<string> column, char usual)
    {
        string[] cells = [.. column.Where(cell => !IsMissing(cell)).Select(Plain)];
        foreach (char mark in ".,")
        {
            if (cells.Any(cell => cell.Contains(mark, StringComparison.Ordinal) && GroupMark(cell) != mark))
            {
                return mark;
            }
        }

        // Every mark has three digits after it. Among decimals hardly any cell would lack one.
        char? seen = cells.Select(GroupMark).FirstOrDefault(mark => mark is '.' or ',');
        bool groups = cells.Count(cell => GroupMark(cell) is null && cell != "0") > cells.Length / 10;
        return seen is not { } only ? usual : !groups ? only : only == '.' ? ',' : '.';
    }

    /// <summary>A clock time in seconds: since 1970 if it has an ISO date, and else since midnight.</summary>
    public static double? ClockSeconds(string cell)
    {
        Match match = cell.Contains(':', StringComparison.Ordinal) ? Clock().Match(cell) : Match.Empty;
        if (!match.Success)
        {
            return null;
        }

        if (match.Groups["iso"].Success
            && DateTimeOffset.TryParse(cell.Trim('\'').Replace(',', '.'), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out DateTimeOffset moment))
        {
            return (moment - DateTimeOffset.UnixEpoch).TotalSeconds;
        }

        double Part(string name) => match.Groups[name].Success ? double.Parse(match.Groups[name].Value.Replace(',', '.').Replace(':', '.'), CultureInfo.InvariantCulture) : 0;
        double hours = match.Groups["half"] is { Success: true } half ? (Part("hours") % 12) + (half.Value is "P" or "p" ? 12 : 0) : Part("hours");
        return (((hours * 60) + Part("minutes")) * 60) + Part("seconds");
    }

    /// <summary>With ASCII for the full-width forms that East Asian keyboards type.</summary>
    public static string Narrow(string text) => string.Concat(text.Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c));

    /// <summary>Without the quotes, spaces and typographic signs that come with numbers.</summary>
    private static string Plain(string cell) =>
        string.Concat(Narrow(cell).Trim('\'', '"', '=').Trim().Select(c => c switch
        {
            '\u2212' or '\u2013' => '-',
            '\u00a0' or '\u202f' or '\u2019' or '\'' => ' ',
            _ => c,
        }));

    /// <summary>The character that could be grouping this number's thousands.</summary>
    private static char? GroupMark(string cell) => Grouped().Match(cell) is { Success: true } match ? match.Groups["mark"].Value[0] : null;

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[., ])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(-+|\?|\.|-?nan|n/?a|#n/a|null|none|[-+]?inf(inity)?|\x00+|\x1a)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(
        """
        ^['\[ ]* ( ((?<iso>[0-9]{4}-[0-9]{2}-[0-9]{2}) | [0-9]{1,4}[-./][0-9A-Za-z]{1,3}[-./][0-9]{1,4}) ,?[T\ _]+ )?
        ((?<hours>[0-9]{1,4}):)? (?<minutes>[0-9]{1,4}) : (?<seconds>[0-9]{2}([.,:][0-9]{1,12})?)
        (\s?(?<half>[AaPp])[Mm])? (\ ?(Z|UTC|[-+][0-9:]{2,5}))? (\ [0-9/]{6,10})? ['\]]*$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();
}
