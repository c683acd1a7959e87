using System.Globalization;
using System.Text;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Report;

/// <summary>
/// An ECG on paper that prints true to scale: always 25 mm/s and 10 mm/mV, so a tall lead gets a taller band. A page holds
/// hundreds, so they share one grid and keep only the points that show. Coordinates are in twentieths of a millimetre.
/// </summary>
internal sealed record PaperStrip(string Description, MemoryEcg Ecg, double StartSeconds)
{
    /// <summary>With its calibration pulse this is 190 mm, which fits A4 and Letter.</summary>
    public const double Seconds = 7.2;

    public const int MostLeads = 16;

    private const int Mm = 20;
    private const int PerSecond = 25 * Mm;
    private const double PerMicrovolt = 10 * Mm / 1000.0;
    private const int Square = 5 * Mm;
    private const int Margin = 2 * Square;
    private const int LowestBand = 3 * Square;
    private const int TallestBand = 12 * Square;
    private const int PaperWidth = 38 * Square;
    private const int PaperHeight = (2 * Square) + (MostLeads / 2 * TallestBand);

    /// <summary>A point nearer than this to the line between its neighbours is left out. It is 7.5 uV, under a third of the pen's width.</summary>
    private const double Tolerance = 1.5;

    public IEnumerable<FoundBeat> Beats { get; init; } = [];

    /// <summary>When to draw the mark of an alarm.</summary>
    public double? AlarmSeconds { get; init; }

    /// <summary>A single beat has no place in time.</summary>
    public bool ShowsTime { get; init; } = true;

    /// <summary>More than four leads stand in two columns, each with half of the time, as on a 12-lead printout.</summary>
    private int Columns => Ecg.Leads.Length > 4 ? 2 : 1;

    private int TraceWidth => (int)Math.Round(Ecg.Length / Ecg.SampleRateHz * PerSecond / Square) * Square;

    /// <summary>The grid that every strip refers to. It stands once in the page.</summary>
    public static Html Paper()
    {
        static string Lines(int step) =>
            string.Concat(Enumerable.Range(0, (PaperWidth / step) + 1).Select(i => $"M{i * step} 0V{PaperHeight}"))
            + string.Concat(Enumerable.Range(0, (PaperHeight / step) + 1).Select(i => $"M0 {i * step}H{PaperWidth}"));
        return Html.Of($"""
            <svg class="shared" aria-hidden="true"><defs><g id="paper"><path d="{Lines(Mm)}" stroke="#f8dcdc" stroke-width="2"/>
            <path d="{Lines(Square)}" stroke="#eba6a6" stroke-width="3"/></g></defs></svg>
            """);
    }

    public Html Draw()
    {
        int rows = (Ecg.Leads.Length + Columns - 1) / Columns;
        int top = ShowsTime ? Square : 0;
        List<Html> parts = [];
        for (int row = 0; row < rows; row++)
        {
            Trace[] traces = [.. Enumerable.Range(0, Columns).Where(column => (column * rows) + row < Ecg.Leads.Length).Select(column => TraceOf((column * rows) + row, column))];
            top += DrawBand(parts, traces, top);
        }

        int height = top + (ShowsTime ? Square : 0);
        int width = Margin + TraceWidth;
        return Html.Of($"""
            <svg class="strip" width="{width / Mm}mm" height="{height / Mm}mm" viewBox="0 0 {width} {height}" role="img" aria-label="{Description}">
            <use href="#paper"/>{AlarmMark(height)}{parts}{(ShowsTime ? Labels(height) : [])}</svg>
            """);
    }

    private Trace TraceOf(int lead, int column)
    {
        int samples = Ecg.Length / Columns;
        float[] values = Ecg.Leads[lead][(column * samples)..((column + 1) * samples)];
        float level = values.Where(float.IsFinite).Median();
        return new Trace(Ecg.LeadNames[lead], Margin + (column * TraceWidth / Columns), [.. values.Select(value => (value - level) * PerMicrovolt)]);
    }

    /// <summary>Draws traces side by side on one baseline, and returns the height that they take.</summary>
    private int DrawBand(List<Html> parts, Trace[] traces, int top)
    {
        static int Squares(double size) => (int)Math.Ceiling((size + Mm) / Square) * Square;
        double[] all = [.. traces.SelectMany(trace => trace.Heights).Where(double.IsFinite).Append(0)];
        (int above, int below) = (Math.Max(LowestBand, Squares(all.Max())), Squares(-all.Min()));
        if (above + below > TallestBand)
        {
            above = Math.Clamp(TallestBand - below, Math.Min(above, TallestBand / 2), above);
            below = TallestBand - above;
        }

        int baseline = top + above;
        parts.Add(Html.Of($"<path class=\"pen\" d=\"M{Mm} {baseline}h{Mm}v{-10 * Mm}h{Square}v{10 * Mm}h{Mm}\"/>"));
        foreach (Trace trace in traces)
        {
            bool first = trace.Left == Margin;
            parts.Add(Html.Of($"""
                <path class="pen trace" d="{PathOf(trace, baseline, top, baseline + below)}"/>
                {(first ? Html.Empty : Html.Of($"<path class=\"pen\" d=\"M{trace.Left} {baseline - (6 * Mm)}v{4 * Mm}m0 {4 * Mm}v{2 * Mm}\"/>"))}
                <text class="lead" x="{(first ? Mm : trace.Left + Mm)}" y="{baseline - (11 * Mm)}">{trace.Name}</text>
                """));
        }

        return above + below;
    }

    private string PathOf(Trace trace, int baseline, int top, int bottom)
    {
        double step = PerSecond / Ecg.SampleRateHz;
        double[] ys = [.. trace.Heights.Select(height => Math.Clamp(baseline - height, top, bottom))];
        var path = new StringBuilder();
        (int X, int Y) pen = default;
        bool down = false;
        for (int i = 0; i < ys.Length; i = down ? NextCorner(ys, i) : i + 1)
        {
            (int x, int y) = ((int)Math.Round(trace.Left + (i * step)), double.IsNaN(ys[i]) ? 0 : (int)Math.Round(ys[i]));
            if (!double.IsNaN(ys[i]))
            {
                path.Append(down ? string.Create(CultureInfo.InvariantCulture, $" {x - pen.X}{y - pen.Y: 0;-0}") : $"M{x} {y}l0 0");
            }

            (pen, down) = ((x, y), !double.IsNaN(ys[i]));
        }

        return path.ToString();
    }

    /// <summary>The furthest sample that a straight line from this one can reach while it stays near all between.</summary>
    private static int NextCorner(double[] ys, int from)
    {
        (double lowest, double highest) = (double.NegativeInfinity, double.PositiveInfinity);
        int to = from + 1;
        for (; to + 1 < ys.Length; to++)
        {
            lowest = Math.Max(lowest, (ys[to] - Tolerance - ys[from]) / (to - from));
            highest = Math.Min(highest, (ys[to] + Tolerance - ys[from]) / (to - from));
            double slope = (ys[to + 1] - ys[from]) / (to + 1 - from);
            if (!(slope >= lowest && slope <= highest))
            {
                break;
            }
        }

        return to;
    }

    private int X(double seconds) => Margin + (int)Math.Round((seconds - StartSeconds) * PerSecond);

    private bool Shows(double seconds) => X(seconds) >= Margin && X(seconds) <= Margin + TraceWidth;

    private Html AlarmMark(int height) => AlarmSeconds is { } seconds && Shows(seconds) ? Html.Of($"<path class=\"raised\" d=\"M{X(seconds)} 0V{height}\"/>") : Html.Empty;

    private IEnumerable<Html> Labels(int height) =>
    [
        .. Beats.Where(beat => Shows(beat.Seconds)).Select(beat => Html.Of($"<text class=\"{Letter(beat.Kind)}\" x=\"{X(beat.Seconds)}\" y=\"{Square - Mm}\">{Letter(beat.Kind)}</text>")),
        .. Enumerable.Range((int)Math.Ceiling(StartSeconds), (int)Seconds + 1).Where(second => Shows(second + 0.2))
            .Select(second => Html.Of($"<text class=\"time\" x=\"{X(second)}\" y=\"{height - Mm - 5}\">{Words.Clock(second)}</text>")),
    ];

    private static string Letter(BeatKind kind) => kind switch
    {
        BeatKind.Normal => "N",
        BeatKind.Supraventricular => "S",
        BeatKind.Ventricular => "V",
        _ => "Q",
    };

    /// <summary>A lead's heights above its median, NaN in a gap.</summary>
    private sealed record Trace(string Name, int Left, double[] Heights);
}
