using System.Globalization;
using System.Numerics;
using EcgMonitor.Evaluation.Plots;

namespace EcgMonitor.Review.Wavelets;

/// <summary>The magnitude and the phase of a cross-spectrum, over time and frequency.</summary>
internal static class SpectrumPictures
{
    private const double ChartWidth = 760;
    private const double ChartHeight = 290;
    private const double KeyWidth = 70;
    private const int MagnitudeDecades = 3;

    /// <summary>An axis of octaves above 1 Hz, labelled in hertz.</summary>
    public static Axis FrequencyAxis { get; } = new(
        "Frequency (Hz)", Math.Log2(MorletTransform.FrequenciesHz[0]), Math.Log2(MorletTransform.FrequenciesHz[^1]),
        octaves => Math.Pow(2, octaves).ToString("0.##", CultureInfo.InvariantCulture))
    {
        Ticks = [-2, -1, 0, 1, 2, 3],
    };

    public static Svg Draw(string name, CrossSpectrum spectrum)
    {
        Complex[][] rows = [.. Enumerable.Range(0, MorletTransform.FrequenciesHz.Count).Reverse().Select(spectrum.Row)];
        Svg Panel(string what, HeatMap colours, Func<Complex, double> shade, string[] key) =>
            Picture($"{name}: {what}", spectrum.Seconds, colours, [.. rows.Select(row => row.Select(shade).ToArray())], key);

        return Svg.Stack($"The wavelet cross-spectrum of {name}",
        [
            Panel("magnitude of the cross-spectrum", HeatMap.Rising, value => 1 + (Math.Log10(value.Magnitude) / MagnitudeDecades), ["0.001", "0.01", "0.1", "1"]),
            Panel("phase against the template", HeatMap.Cyclic, value => 0.5 + (value.Phase / Math.Tau), ["-180°", "0°", "180°"]),
        ]);
    }

    private static Svg Picture(string title, double seconds, HeatMap colours, double[][] shades, string[] key)
    {
        void Paint(Svg svg, Scale x, Scale y)
        {
            double height = y.FromPixel - y.ToPixel;
            svg.Png(x.FromPixel, y.ToPixel, x.ToPixel - x.FromPixel, height, colours.Png(shades));
            foreach (double hz in (ReadOnlySpan<double>)[CrossSpectrum.BandLowHz, CrossSpectrum.BandHighHz])
            {
                svg.Line(x.FromPixel, y.Pixel(Math.Log2(hz)), x.ToPixel, y.Pixel(Math.Log2(hz)), "#fff");
            }

            svg.Path(MorletTransform.FrequenciesHz.Select(hz => (x.Pixel(MorletTransform.EdgeSeconds(hz)), y.Pixel(Math.Log2(hz)))), "#fff");
            svg.Path(MorletTransform.FrequenciesHz.Select(hz => (x.Pixel(seconds - MorletTransform.EdgeSeconds(hz)), y.Pixel(Math.Log2(hz)))), "#fff");

            svg.Png(ChartWidth, y.ToPixel, 12, height, colours.Png([.. Enumerable.Range(0, 101).Select(i => new[] { 1 - (i / 100.0) })]));
            foreach ((int index, string label) in key.Index())
            {
                svg.Text(ChartWidth + 17, y.FromPixel - (height * index / (key.Length - 1)) + 4, label, colour: Colours.Muted, size: 11);
            }
        }

        var picture = new Svg(ChartWidth + KeyWidth, ChartHeight, title);
        picture.Place(new LineChart(title, new Axis("Time (s)", 0, seconds), FrequencyAxis, []) { Width = ChartWidth, Height = ChartHeight, Underlay = Paint }.Draw(), 0, 0);
        return picture;
    }
}
