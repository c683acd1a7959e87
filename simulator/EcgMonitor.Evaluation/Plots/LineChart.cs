namespace EcgMonitor.Evaluation.Plots;

internal enum SeriesStyle
{
    Line,
    Dots,
    LineAndDots,
}

/// <summary>Points of a chart. A NaN breaks the line. A series with an empty name stays out of the legend.</summary>
internal sealed record Series(string Name, IReadOnlyList<(double X, double Y)> Points, SeriesStyle Style = SeriesStyle.Line, string? Colour = null);

/// <summary>A line or scatter chart with a title, axes and a legend.</summary>
internal sealed record LineChart(string Title, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    private const double Left = 60;
    private const double Right = 24;
    private const double Bottom = 44;
    private const double LegendPixelsPerLetter = 7;
    private const int ManyDots = 100;

    public double Width { get; init; } = 720;

    public double Height { get; init; } = 300;

    /// <summary>Stretches of the x axis to shade.</summary>
    public IReadOnlyList<(double From, double To, string Colour)> Bands { get; init; } = [];

    /// <summary>Draws over the grid and under the series, given the x and y scales.</summary>
    public Action<Svg, Scale, Scale>? Underlay { get; init; }

    public Svg Draw()
    {
        var svg = new Svg(Width, Height, Title);
        double top = Series.Any(series => series.Name.Length > 0) ? 50 : 32;
        Scale x = X.Fit(Series.SelectMany(series => series.Points).Select(point => point.X), Left, Width - Right);
        Scale y = Y.Fit(Series.SelectMany(series => series.Points).Select(point => point.Y), Height - Bottom, top);
        svg.Text(Left, 20, Title, size: 14, bold: true);
        DrawAxes(svg, x, y);
        foreach ((double from, double to, string colour) in Bands)
        {
            svg.Rect(x.Pixel(from), top, Math.Max(1, x.Pixel(to) - x.Pixel(from)), y.FromPixel - top, colour, 0.18);
        }

        Underlay?.Invoke(svg, x, y);
        double legendX = Left;
        foreach ((int index, Series series) in Series.Index())
        {
            string colour = series.Colour ?? Colours.Series[index % Colours.Series.Count];
            DrawSeries(svg, series, colour, x, y);
            if (series.Name.Length > 0)
            {
                svg.Rect(legendX, 33, 14, 4, colour);
                svg.Text(legendX + 18, 39, series.Name);
                legendX += 32 + (series.Name.Length * LegendPixelsPerLetter);
            }
        }

        return svg;
    }

    private static void DrawSeries(Svg svg, Series series, string colour, Scale x, Scale y)
    {
        (double X, double Y)[] pixels = [.. series.Points.Select(point => (x.Pixel(point.X), y.Pixel(point.Y)))];
        if (series.Style != SeriesStyle.Dots)
        {
            svg.Path(pixels, colour, 1.5);
        }

        if (series.Style != SeriesStyle.Line)
        {
            foreach ((double dotX, double dotY) in pixels.Where(p => double.IsFinite(p.X + p.Y)).DistinctBy(p => ((int)p.X, (int)p.Y)))
            {
                svg.Dot(dotX, dotY, pixels.Length > ManyDots ? 1.3 : 3, colour);
            }
        }
    }

    private void DrawAxes(Svg svg, Scale x, Scale y)
    {
        foreach ((double value, string label) in x.Ticks)
        {
            svg.Line(x.Pixel(value), y.FromPixel, x.Pixel(value), y.ToPixel, Colours.Grid);
            svg.Text(x.Pixel(value), y.FromPixel + 16, label, Anchor.Middle, Colours.Muted, 11);
        }

        foreach ((double value, string label) in y.Ticks)
        {
            svg.Line(x.FromPixel, y.Pixel(value), x.ToPixel, y.Pixel(value), Colours.Grid);
            svg.Text(Left - 6, y.Pixel(value) + 4, label, Anchor.End, Colours.Muted, 11);
        }

        svg.Path([(x.FromPixel, y.ToPixel), (x.FromPixel, y.FromPixel), (x.ToPixel, y.FromPixel)], Colours.Muted);
        svg.Text((x.FromPixel + x.ToPixel) / 2, Height - 10, X.Label, Anchor.Middle);
        svg.Text(16, (y.FromPixel + y.ToPixel) / 2, Y.Label, Anchor.Middle, upright: true);
    }
}
