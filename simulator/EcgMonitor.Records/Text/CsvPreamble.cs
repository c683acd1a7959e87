using System.Globalization;
using System.Text.RegularExpressions;
using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Text;

/// <summary>
/// What the lines above the data state of the whole file. Watches translate their keys, so facts are known by their
/// values. Only a rate, a unit and a standard lead come out: the lines also hold names and birth dates.
/// </summary>
internal static partial class CsvPreamble
{
    /// <summary>The rate after a key that names it, or else in the only setting that is in hertz.</summary>
    public static double? RateHz(IEnumerable<string> lines)
    {
        string[] all = [.. lines.Where(line => !OtherFrequency().IsMatch(line))];
        Match? match = all.Select(line => NamedRate().Match(line)).Concat(all.Select(line => Hertz().Match(line))).FirstOrDefault(found => found.Success);
        if (match is null)
        {
            return null;
        }

        // "512,414" is a decimal, but "1,000" and "2.048" can only be thousands.
        string number = match.Groups["number"].Value.Replace(',', '.').Replace('٫', '.');
        double rate = double.Parse(number, CultureInfo.InvariantCulture);
        return match.Groups["kilo"].Success || (rate < Limits.MinRateHz && number is [.., '.', _, _, _]) ? rate * 1000 : rate;
    }

    public static string? Unit(IEnumerable<string> lines) => lines.Select(Value).LastOrDefault(value => Units.Microvolts(value) is not null);

    /// <summary>The lead of a file with one column, which a watch gives just above the unit.</summary>
    public static string? Lead(string[] lines) => lines.TakeLast(3).Select(Value)
        .Select(value => LeadName.Canonical(value) ?? (IsWatchExport(lines) ? LeadName.Canonical(Numeral().Match(value).Value) : null)).LastOrDefault(lead => lead is not null);

    /// <summary>Whether the lines are settings of a key and a value that give the rate and, at their end, the lead and unit.</summary>
    public static bool IsWatchExport(string[] lines) =>
        lines.SkipLast(1).Any(line => Hertz().IsMatch(line)) && lines.Length > 2 && lines.TakeLast(3).All(line => Setting().IsMatch(line))
        && (Unit(lines.TakeLast(2)) is not null || Numeral().IsMatch(Value(lines[^2])))
        && !CsvColumn.IsTimeName(Setting().Match(lines[^1]).Groups["key"].Value);

    public static bool IsOpenBci(IEnumerable<string> lines) => lines.Any(line => line.Contains("OpenBCI", StringComparison.OrdinalIgnoreCase));

    /// <summary>The number of amplifier channels in an OpenBCI file.</summary>
    public static int? Channels(IEnumerable<string> lines) =>
        lines.Select(line => ChannelCount().Match(line)).FirstOrDefault(match => match.Success) is { } found ? int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture) : null;

    /// <summary>Whether the line states a rate, a unit or something of the patient, and so cannot be the header.</summary>
    public static bool IsSetting(string line) => NamedRate().IsMatch(line) || SettingKey().IsMatch(line) || (Hertz().IsMatch(line) && Setting().IsMatch(line));

    private static string Value(string line) => Setting().Match(line).Groups["value"].Value.Trim();

    [GeneratedRegex("""^(?<key>[^,;\t:=]+)[,;\t:=]\s*"?(?<value>[^;\t"]*?)"?[,;\t ]*$""")]
    private static partial Regex Setting();

    [GeneratedRegex(
        """(sampl(e|ing)[ _]?(rate|freq(uency)?)|\bfs\b|\bs?rate\b)(\W{0,2}hz\W?)?[\s"]*[,;:=\s][\s"]*(?<number>[0-9]{1,9}([.,][0-9]{1,9})?)\s*(?<kilo>khz)?""",
        RegexOptions.IgnoreCase)]
    private static partial Regex NamedRate();

    [GeneratedRegex(@"(?<![0-9.])(?<number>[0-9]{1,9}([.,٫][0-9]{1,9})?)\s*(?<kilo>k)?(hz|her[ct]|герц|гц|ヘルツ|赫|헤르츠|هرتز|הרץ|เฮิรตซ์)", RegexOptions.IgnoreCase)]
    private static partial Regex Hertz();

    [GeneratedRegex("filter|notch|mains|pass|bandwidth|cut-?off|power|heart|pulse", RegexOptions.IgnoreCase)]
    private static partial Regex OtherFrequency();

    [GeneratedRegex(@"^\W*(name|nom|nombre|nome|naam|patient|subject|date of birth|birth ?date|dob|geburtsdatum|units?|lead|device)""?\s*[,;\t:=][^,;\t]*[,;\t]*$", RegexOptions.IgnoreCase)]
    private static partial Regex SettingKey();

    [GeneratedRegex("(?<![A-Za-z])I{1,3}(?![A-Za-z])")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"channels\s*=\s*([0-9]{1,3})", RegexOptions.IgnoreCase)]
    private static partial Regex ChannelCount();
}
