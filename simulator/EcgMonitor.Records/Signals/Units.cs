using System.Globalization;
using System.Text.RegularExpressions;

namespace EcgMonitor.Records.Signals;

/// <summary>Units in the spellings that files use.</summary>
internal static partial class Units
{
    /// <summary>Microvolts in one of this unit, or null if it is no voltage.</summary>
    public static double? Microvolts(string? unit) => Plain(unit) switch
    {
        "nv" or "nanovolt" or "nanovolts" => 1e-3,
        "uv" or "microv" or "microvolt" or "microvolts" or "mikrovolt" or "мкв" or "微伏" => 1,
        "mv" or "millivolt" or "millivolts" or "мв" or "毫伏" => 1e3,
        "v" or "volt" or "volts" => 1e6,
        _ => null,
    };

    /// <summary>Seconds in one of this unit, or null if it is no time. It may have a factor, as in rdsamp's "0.004 sec".</summary>
    public static double? Seconds(string? unit) => Split(unit ?? "") is var (factor, name) ? factor * PlainSeconds(name) : null;

    /// <summary>Whether the unit only says that values are unscaled numbers.</summary>
    public static bool IsCounts(string unit) => Counts().IsMatch(Plain(unit));

    /// <summary>The microvolts in a unit that the user gave: a voltage, or the size of a converter's step such as "4.88uV".</summary>
    public static double ParseFlag(string unit)
    {
        (double factor, string name) = Split(unit);
        return factor * Microvolts(name) is > 0 and <= 1e9 and var microvolts
            ? microvolts
            : throw new InputException($"--unit {InputFile.Quote(unit)} is not a voltage. Give uV, mV or V, or the size of one step, as in 4.88uV.");
    }

    private static double? PlainSeconds(string unit) => Plain(unit) switch
    {
        "ns" or "nsec" or "nanos" or "nanoseconds" => 1e-9,
        "us" or "usec" or "micros" or "microseconds" => 1e-6,
        "ms" or "msec" or "millis" or "milliseconds" => 1e-3,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "min" or "minutes" => 60,
        "h" or "hours" => 3600,
        _ => null,
    };

    private static (double Factor, string Name) Split(string unit)
    {
        GroupCollection parts = Scaled().Match(unit.Trim()).Groups;
        return (parts["factor"].Success ? double.Parse(parts["factor"].Value, CultureInfo.InvariantCulture) : 1, parts["unit"].Value);
    }

    private static string Plain(string? unit) => (unit ?? "").Trim().ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u');

    [GeneratedRegex(@"^(nu|adu|adc|au|a\.u\.?|lsb|raw|counts?|bits?|units?|none|n/a|-|\?)$")]
    private static partial Regex Counts();

    [GeneratedRegex(@"^(?<factor>[0-9]*\.?[0-9]+([eE]-?[0-9]+)?)?(?<unit>.*)$")]
    private static partial Regex Scaled();
}
