using System.Globalization;

namespace EcgMonitor.Evaluation.Plots;

/// <summary>An axis of a chart. A limit that is not given follows the data; <paramref name="Format"/> writes a tick's label.</summary>
internal sealed record Axis(string Label, double? Min = null, double? Max = null, Func<double, string>? Format = null)
{
    private const int AboutThisManyTicks = 6;

    /// <summary>Where the ticks stand; round numbers unless given.</summary>
    public IReadOnlyList<double>? Ticks { get; init; }

    public Scale Fit(IEnumerable<double> values, double fromPixel, double toPixel)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(Min ?? Max ?? 0)];
        double low = Min ?? Math.Min(finite.Min(), Max ?? double.MaxValue);
        double high = Max ?? Math.Max(finite.Max(), low);
        if (high - low <= 1e-9 * Math.Abs(high))
        {
            double room = Math.Max(1, Math.Abs(high) / 100);
            (low, high) = (Min is null ? low - room : low, high + room);
        }

        double step = RoundStep((high - low) / AboutThisManyTicks);
        low = Min ?? (Math.Floor(low / step) * step);
        high = Max > low ? Max.Value : Math.Ceiling(high / step) * step;
        double first = Math.Ceiling((low / step) - 1e-9);
        IEnumerable<double> ticks = Ticks ?? Enumerable.Range(0, 4 * AboutThisManyTicks).Select(i => (first + i) * step);
        double slack = step * 1e-9;
        return new Scale(low, high, fromPixel, toPixel, [.. ticks.Where(t => t >= low - slack && t <= high + slack).Select(t => (t, TickLabel(t)))]);
    }

    /// <summary>The next of 1, 2, 5, 10, 20 and so on.</summary>
    private static double RoundStep(double step)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return decade * (step / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    private string TickLabel(double tick) => Format?.Invoke(tick) ?? (tick + 0.0).ToString("0.######", CultureInfo.InvariantCulture);
}

/// <summary>An axis laid on pixels.</summary>
internal sealed record Scale(double Low, double High, double FromPixel, double ToPixel, IReadOnlyList<(double Value, string Label)> Ticks)
{
    /// <summary>A value beyond the axis lands on its end.</summary>
    public double Pixel(double value) => double.Lerp(FromPixel, ToPixel, Math.Clamp((value - Low) / (High - Low), 0, 1));
}
