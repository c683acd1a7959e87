using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Review.Hrv;

namespace EcgMonitor.Review.Report;

/// <summary>Heart rate variability: the measures, the tachogram, the Poincaré plot and the spectrum.</summary>
internal sealed class HrvSection(EcgReport report)
{
    /// <summary>Past this, single intervals can no longer be told apart across the page.</summary>
    private const int MostDots = 3000;

    private const double SquareSide = 290;
    private const double LeastNormalShare = 0.8;
    private const double MostIrregularShare = 0.05;

    public Html Write() => report.Hrv is not { } hrv ? Html.Note("There are too few intervals between normal beats to measure HRV.") : Html.Of($"""
        {Html.Note(Caveats(hrv))}
        {Html.Tiles(
            ("SDNN", Words.Number(hrv.SdnnMs, 1), "ms", "spread of all intervals"),
            ("RMSSD", Words.Number(hrv.RmssdMs, 1), "ms", "from beat to beat"),
            ("pNN50", Words.Number(hrv.Pnn50Percent, 1), "%", "steps over 50 ms"),
            ("SDANN", Words.Number(hrv.SdannMs, 1), "ms", "spread of 5 min means"),
            ("Mean NN", Words.Number(hrv.MeanNnMs), "ms", Words.Count(hrv.Intervals, "interval")),
            ("LF power", Words.Number(hrv.Spectrum?.LfMs2), "ms²", $"{HrvSpectrum.LfFromHz} to {HrvSpectrum.HfFromHz} Hz"),
            ("HF power", Words.Number(hrv.Spectrum?.HfMs2), "ms²", $"{HrvSpectrum.HfFromHz} to {HrvSpectrum.HfToHz} Hz"),
            ("LF / HF", Words.Number(hrv.Spectrum?.LfOverHf, 2), "", ""))}
        {Html.Figure(DrawTachogram())}
        <div class="pair">{Html.Figure(DrawPoincare())}{(hrv.Spectrum is { } spectrum
            ? Html.Figure(DrawSpectrum(spectrum))
            : Html.Note($"There is no spectrum: it needs {HrvSpectrum.ShortestSeconds / 60} minutes of nearly unbroken normal beats."))}</div>
        """);

    private string Caveats(HrvMeasures hrv)
    {
        double share = (double)hrv.Intervals / (report.Run.Beats.Count - 1);
        double irregular = report.Run.Alarms.Where(alarm => alarm.Kind == Condition.Irregular).Sum(report.Run.Duration);
        return $"From the intervals between normal beats (NN), which are {Words.Percent(share, 1)} of all. Compare only recordings of the same length."
            + (share < LeastNormalShare ? " So many are left out that the figures may not represent the recording." : "")
            + (irregular > MostIrregularShare * report.Run.Seconds ? $" The rhythm was irregular for {Words.Percent(irregular, report.Run.Seconds)} of the time, and HRV has its usual meaning only in sinus rhythm." : "");
    }

    private Svg DrawTachogram()
    {
        var charts = new TimeChart(report.Run.Seconds);
        (double, double)[] points = [.. report.Intervals.Select(interval => (interval.Seconds, interval.Ms))];
        return points.Length > MostDots
            ? charts.MeanAndRange("Tachogram", "NN, ms", points, 10, 100)
            : charts.Chart("Tachogram", IntervalAxis("NN, ms"), [new Series("", points, SeriesStyle.Dots)], 200).Draw();
    }

    private Svg DrawPoincare() =>
        new LineChart("Poincaré plot", IntervalAxis("NN, ms"), IntervalAxis("Next NN, ms"), [new Series("", [.. Tachogram.Successive(report.Intervals)], SeriesStyle.Dots)])
        {
            Width = SquareSide + 8,
            Height = SquareSide,
            Underlay = (svg, x, y) => svg.Line(x.FromPixel, y.FromPixel, x.ToPixel, y.ToPixel, Colours.Grid),
        }.Draw();

    private Axis IntervalAxis(string label) =>
        new(label, 100 * Math.Floor(report.Intervals.Min(interval => interval.Ms) / 100), 100 * (Math.Floor(report.Intervals.Max(interval => interval.Ms) / 100) + 1));

    private static Svg DrawSpectrum(HrvSpectrum spectrum)
    {
        const double HighestHz = 0.5;
        (double Hz, double Density)[] points = [.. spectrum.Density.Select((density, bin) => (Hz: bin * HrvSpectrum.BinHz, density / 1000)).Where(point => point.Hz <= HighestHz)];
        void NameBands(Svg svg, Scale x, Scale y)
        {
            svg.Text(x.Pixel((HrvSpectrum.LfFromHz + HrvSpectrum.HfFromHz) / 2), y.ToPixel + 14, "LF", Anchor.Middle, bold: true);
            svg.Text(x.Pixel((HrvSpectrum.HfFromHz + HrvSpectrum.HfToHz) / 2), y.ToPixel + 14, "HF", Anchor.Middle, bold: true);
        }

        // The slowest waves can be far larger, and would flatten the two bands.
        double top = Math.Max(0.01, 1.25 * points.Where(point => point.Hz >= HrvSpectrum.LfFromHz).Max(point => point.Density));
        return new LineChart("Spectrum", new Axis("Hz", 0, HighestHz), new Axis("1,000 ms²/Hz", 0, top), [new Series("", points, Colour: Colours.Ink)])
        {
            Width = TimeChart.Width - SquareSide - 10,
            Height = SquareSide,
            Bands = [(HrvSpectrum.LfFromHz, HrvSpectrum.HfFromHz, Colours.Blue), (HrvSpectrum.HfFromHz, HrvSpectrum.HfToHz, Colours.Green)],
            Underlay = NameBands,
        }.Draw();
    }
}
