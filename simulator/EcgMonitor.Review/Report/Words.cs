using System.Globalization;
using EcgMonitor.Evaluation.Plots;

namespace EcgMonitor.Review.Report;

/// <summary>How the report writes times and numbers.</summary>
internal static class Words
{
    public const string None = "–";

    public static string Clock(double seconds) => EcgStrip.Clock(Math.Max(0, seconds));

    public static string Duration(double seconds) => TimeSpan.FromSeconds(Math.Round(seconds)) switch
    {
        { TotalSeconds: < 10 } => $"{seconds:0.0} s",
        { TotalMinutes: < 1 } time => $"{time.Seconds} s",
        { TotalHours: < 1 } time => $"{time.Minutes} min {time.Seconds} s",
        var time => $"{(int)time.TotalHours} h {time.Minutes} min",
    };

    /// <summary>A round length of time, as in "each 5 min".</summary>
    public static string Span(double seconds) => seconds < 60 ? $"{seconds} s" : seconds < 3600 ? $"{seconds / 60} min" : $"{seconds / 3600} h";

    public static string Number(double? value, int decimals = 0) =>
        value is { } number && double.IsFinite(number) ? (Math.Round(number, decimals) + 0.0).ToString($"N{decimals}", CultureInfo.InvariantCulture) : None;

    /// <summary>A share that is not nothing never rounds to nothing.</summary>
    public static string Percent(double part, double whole) => whole <= 0 ? None : (100 * part / whole) switch
    {
        > 0 and < 0.1 => "under 0.1 %",
        var percent => $"{Number(percent, 1)} %",
    };

    public static string Count(int count, string one) => $"{Number(count)} {one}{(count == 1 ? "" : "s")}";
}
