using System.Globalization;
using System.Text;

namespace EcgMonitor.Records.Edf;

/// <summary>An EDF+ annotation. Its onset counts from the first sample.</summary>
internal sealed record EdfAnnotation(double OnsetSeconds, string Text, double? DurationSeconds = null)
{
    /// <summary>Marks the last sample of a recording that does not fill its last data record.</summary>
    public const string EndText = "Recording ends";

    private const char DurationMark = '\u0015';
    private const char TextEnd = '\u0014';

    /// <summary>The annotations in a data record's annotation signal. The first has no text, and tells when the record starts.</summary>
    public static IEnumerable<EdfAnnotation> Parse(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes.TrimEnd((byte)0)).Split('\0', StringSplitOptions.RemoveEmptyEntries).SelectMany(ParseList);

    /// <summary>The annotation as a time-stamped annotation list, its text cut so that it fits in <paramref name="maxBytes"/>.</summary>
    public byte[] ToBytes(int maxBytes)
    {
        string duration = DurationSeconds is { } seconds ? FormattableString.Invariant($"{DurationMark}{Math.Max(0, seconds):0.#######}") : "";
        string list = FormattableString.Invariant($"{OnsetSeconds:+0.#######;-0.#######;+0}{duration}{TextEnd}") + string.Concat(Text.Select(c => char.IsControl(c) ? ' ' : c));
        Span<byte> bytes = stackalloc byte[maxBytes - 2];
        System.Text.Unicode.Utf8.FromUtf16(list, bytes, out _, out int length);
        return [.. bytes[..length], (byte)TextEnd, 0];
    }

    private static IEnumerable<EdfAnnotation> ParseList(string list)
    {
        string[] parts = list.Split(TextEnd);
        double?[] times = [.. parts[0].Split(DurationMark, 2).Select(Seconds)];
        return times[0] is { } onset && parts.Length > 1
            ? parts[1..Math.Max(2, parts.Length - 1)].Select(text => new EdfAnnotation(onset, text, times.ElementAtOrDefault(1)))
            : [];
    }

    private static double? Seconds(string text) =>
        double.TryParse(text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) < 1e10 ? value : null;
}
