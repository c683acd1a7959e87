using EcgMonitor.Evaluation.Plots;

namespace EcgMonitor.Review.Report;

/// <summary>Charts over the whole recording. They share one time axis, and their size does not grow with its length.</summary>
internal sealed class TimeChart(double seconds)
{
    /// <summary>190 mm, the width of a strip.</summary>
    public const double Width = 718;

    private const int MostBins = 360;
    private const int MostTicks = 9;

    private static readonly double[] RoundSeconds = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400, 604_800, 4_838_400];

    public Axis Axis => new(seconds < 3600 ? "Time from the start (min:s)" : "Time from the start (h:min)", 0, seconds, Label)
    {
        Ticks = [.. Enumerable.Range(0, MostTicks + 1).Select(i => i * Round(seconds / MostTicks))],
    };

    /// <summary>A round length of bin, at least <paramref name="shortest"/>, of which the recording has a few hundred at most.</summary>
    public double BinSeconds(double shortest) => Round(Math.Max(shortest, seconds / MostBins));

    /// <summary>A summary of the values in each bin, at its middle. An empty bin gives NaN, which breaks a line.</summary>
    public (double X, double Y)[] Bin(IEnumerable<(double Seconds, double Value)> points, double binSeconds, Func<IEnumerable<double>, double> summary)
    {
        int bins = Math.Max(1, (int)Math.Ceiling(seconds / binSeconds));
        ILookup<int, double> values = points.ToLookup(point => Math.Clamp((int)Math.Ceiling(point.Seconds / binSeconds) - 1, 0, bins - 1), point => point.Value);
        return [.. Enumerable.Range(0, bins).Select(bin =>
            (((bin * binSeconds) + Math.Min(seconds, (bin + 1) * binSeconds)) / 2, values.Contains(bin) ? summary(values[bin]) : double.NaN))];
    }

    public LineChart Chart(string title, Axis y, IReadOnlyList<Series> series, double height) => new(title, Axis, y, series) { Width = Width, Height = height };

    /// <summary>The mean in each bin as a line, over a band from the lowest value to the highest.</summary>
    public Svg MeanAndRange(string title, string unit, (double Seconds, double Value)[] points, double shortestBin, double roundTo)
    {
        double bin = BinSeconds(shortestBin);
        (double X, double Y)[] lows = Bin(points, bin, Enumerable.Min);
        (double X, double Y)[] highs = Bin(points, bin, Enumerable.Max);
        var axis = new Axis(unit, roundTo * Math.Max(0, Math.Ceiling(points.Min(point => point.Value) / roundTo) - 1), roundTo * (Math.Floor(points.Max(point => point.Value) / roundTo) + 1));
        void DrawRange(Svg svg, Scale x, Scale y) => svg.Path(
            lows.Zip(highs).SelectMany(pair => new[] { (x.Pixel(pair.First.X), y.Pixel(pair.First.Y)), (x.Pixel(pair.First.X), y.Pixel(pair.Second.Y)), (double.NaN, 0) }),
            "#b9d7ea",
            x.Pixel(bin) - x.Pixel(0) + 0.2);

        string caption = bin > 1 ? $"{title}: mean and range in each {Words.Span(bin)}" : title;
        return (Chart(caption, axis, [new Series("", Bin(points, bin, Enumerable.Average))], 190) with { Underlay = DrawRange }).Draw();
    }

    private static double Round(double atLeast) => RoundSeconds.FirstOrDefault(round => round >= atLeast, RoundSeconds[^1]);

    private string Label(double time) => seconds < 3600 ? Words.Clock(time) : $"{(long)time / 3600}:{(long)time / 60 % 60:00}";
}
