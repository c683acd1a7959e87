using System.Globalization;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Plots;

/// <summary>A mark above a strip, at a time from the strip's start. Row 0 is the top one.</summary>
internal readonly record struct StripLabel(double Seconds, string Text, string Colour = Colours.Ink, int Row = 0);

/// <summary>All leads of a short ECG on ECG paper, at 25 mm/s and 10 mm/mV, or at half or a quarter of that gain if they would not fit.</summary>
internal sealed record EcgStrip(string Title, MemoryEcg Ecg)
{
    private const double MmPerSecond = 25;
    private const double Left = 64;
    private const double RowPixels = 15;
    private const string ThinLine = "#fbe3e3";
    private const string ThickLine = "#f0b4b4";

    public IReadOnlyList<StripLabel> Labels { get; init; } = [];

    /// <summary>What each row of labels is.</summary>
    public IReadOnlyList<string> RowNames { get; init; } = [];

    /// <summary>The time that the axis shows for the first sample, or null for no time axis.</summary>
    public double? StartSeconds { get; init; } = 0;

    public double PixelsPerMm { get; init; } = 4;

    public int LeadHeightMm { get; init; } = 30;

    /// <summary>A fixed gain, for strips that are to be compared.</summary>
    public double? MmPerMillivolt { get; init; }

    /// <summary>A second ECG with the same leads, drawn under the first in blue.</summary>
    public MemoryEcg? Behind { get; init; }

    /// <summary>A time as m:ss, or h:mm:ss from the first hour on.</summary>
    public static string Clock(double seconds)
    {
        long whole = (long)seconds;
        return whole < 3600
            ? string.Create(CultureInfo.InvariantCulture, $"{whole / 60}:{whole % 60:00}")
            : string.Create(CultureInfo.InvariantCulture, $"{whole / 3600}:{whole / 60 % 60:00}:{whole % 60:00}");
    }

    public Svg Draw()
    {
        double seconds = Ecg.Length / Ecg.SampleRateHz;
        int widthMm = Math.Max(1, (int)Math.Ceiling((seconds * MmPerSecond / 5) - 0.01)) * 5;
        int heightMm = LeadHeightMm * Ecg.Leads.Length;
        double top = 28 + (RowPixels * Math.Max(RowNames.Count, Labels.Select(label => label.Row + 1).DefaultIfEmpty().Max()));
        double bottom = top + (heightMm * PixelsPerMm);
        double gain = MmPerMillivolt ?? FittingGain();

        var svg = new Svg(Left + (widthMm * PixelsPerMm) + 20, bottom + 34, Title);
        svg.Text(Left, 19, Title, size: 13, bold: true);
        DrawPaper(svg, top, widthMm, heightMm);
        for (int lead = 0; lead < Ecg.Leads.Length; lead++)
        {
            double middle = top + ((lead + 0.5) * LeadHeightMm * PixelsPerMm);
            svg.Text(Left - 6, middle + 4, Ecg.LeadNames[lead], Anchor.End);
            if (Behind is not null)
            {
                svg.Path(Trace(Behind, lead, middle, gain, top, bottom), Colours.Blue, 1.1);
            }

            svg.Path(Trace(Ecg, lead, middle, gain, top, bottom), Colours.Ink, 1.1);
        }

        DrawLabels(svg, seconds);
        if (StartSeconds is { } start)
        {
            DrawTimes(svg, start, seconds, bottom + 13);
        }

        svg.Text(svg.Width - 20, bottom + 27, string.Create(CultureInfo.InvariantCulture, $"25 mm/s, {gain} mm/mV"), Anchor.End, Colours.Muted, 10);
        return svg;
    }

    private static (float Low, float High) Range(float[] lead)
    {
        float[] valid = [.. lead.Where(float.IsFinite).DefaultIfEmpty()];
        return (valid.Min(), valid.Max());
    }

    private static float Median(float[] lead)
    {
        float[] sorted = [.. lead.Where(float.IsFinite).DefaultIfEmpty().Order()];
        return sorted[sorted.Length / 2];
    }

    private double X(double seconds) => Left + (seconds * MmPerSecond * PixelsPerMm);

    /// <summary>The millimetres for a millivolt at which every lead fits its band.</summary>
    public double FittingGain()
    {
        double millivolts = Ecg.Leads.Select(Range).Max(range => range.High - range.Low) / 1000;
        return millivolts * 10 <= LeadHeightMm ? 10 : millivolts * 5 <= LeadHeightMm ? 5 : 2.5;
    }

    /// <summary>The lead with its median on a common line, moved as far as is needed to keep its peaks in its band.</summary>
    private IEnumerable<(double, double)> Trace(MemoryEcg ecg, int lead, double middle, double gain, double top, double bottom)
    {
        (float low, float high) = Range(Ecg.Leads[lead]);
        float median = Median(Ecg.Leads[lead]);
        double halfBand = LeadHeightMm / 2.0 / gain * 1000;
        double shift = high - low < 2 * halfBand ? Math.Clamp(median, high - halfBand, low + halfBand) - median : 0;
        double centre = Median(ecg.Leads[lead]) + shift;
        return ecg.Leads[lead].Take((int)(Ecg.Length * ecg.SampleRateHz / Ecg.SampleRateHz)).Select((microvolts, i) =>
            (X(i / ecg.SampleRateHz), Math.Clamp(middle - ((microvolts - centre) / 1000 * gain * PixelsPerMm), top, bottom)));
    }

    private void DrawPaper(Svg svg, double top, int widthMm, int heightMm)
    {
        (double, double) At(int xMm, int yMm) => (Left + (xMm * PixelsPerMm), top + (yMm * PixelsPerMm));
        (double, double) penUp = (double.NaN, double.NaN);
        foreach ((int stepMm, string colour) in new[] { (1, ThinLine), (5, ThickLine) })
        {
            var uprights = Enumerable.Range(0, (widthMm / stepMm) + 1).SelectMany(i => new[] { At(i * stepMm, 0), At(i * stepMm, heightMm), penUp });
            var levels = Enumerable.Range(0, (heightMm / stepMm) + 1).SelectMany(i => new[] { At(0, i * stepMm), At(widthMm, i * stepMm), penUp });
            svg.Path(uprights.Concat(levels), colour, 0.7);
        }
    }

    private void DrawTimes(Svg svg, double start, double seconds, double y)
    {
        for (double time = Math.Ceiling(start); time <= start + seconds; time++)
        {
            svg.Text(X(time - start), y, Clock(time), Anchor.Middle, Colours.Muted, 10);
        }
    }

    private void DrawLabels(Svg svg, double seconds)
    {
        static double Baseline(int row) => 38 + (row * RowPixels);
        foreach ((int row, string name) in RowNames.Index())
        {
            svg.Text(Left - 8, Baseline(row), name, Anchor.End, Colours.Muted, 10);
        }

        foreach (StripLabel label in Labels.Where(label => label.Seconds >= 0 && label.Seconds <= seconds))
        {
            svg.Text(X(label.Seconds), Baseline(label.Row), label.Text, Anchor.Middle, label.Colour, bold: label.Colour != Colours.Ink);
        }
    }
}
