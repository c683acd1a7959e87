using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Report;

/// <summary>The first page: the verdict, the main figures, and what alarmed when.</summary>
internal sealed class SummarySection(EcgReport report)
{
    private const double LaneHeight = 15;
    private const double LaneLeft = 170;

    private readonly RecordAnalysis _analysis = report.Analysis;
    private readonly RunResult _run = report.Run;
    private readonly VerdictBoxes _verdict = new(report.Analysis);

    public Html Write() => Html.Of($"{_verdict.Boxes()}{Warnings()}{Figures()}{_verdict.Scores()}{AlarmTable()}{Timeline()}");

    public static Html Badge(Priority priority) => Html.Of($"<span class=\"badge {priority.Name()}\">{priority.Name()}</span>");

    private Html Warnings() => _analysis.Warnings.Count == 0 ? Html.Empty
        : Html.Of($"<ul class=\"warnings\">{_analysis.Warnings.Select(warning => Html.Of($"<li>{warning}</li>"))}</ul>");

    private Html Figures()
    {
        (string, string, string, string) Beats(string name, BeatKind kind) =>
            (name, Words.Number(_analysis.Count(kind)), "", _run.Beats.Count == 0 ? "" : $"{Words.Percent(_analysis.Count(kind), _run.Beats.Count)} of beats");
        string Median(Func<StRow, int> ms, int? atEnd) =>
            Words.Number(_analysis.St.Select(ms).Append(atEnd ?? StMonitor.UnknownMs).Where(value => value != StMonitor.UnknownMs).Select(value => (double)value).Median());

        Measurements last = _analysis.LastMeasurements;
        int known = _run.HeartRate.Count(bpm => bpm is not null);
        return Html.Tiles(
            ("Heart rate", Words.Number(_run.HeartRate.Average()), "bpm", known == 0 ? "never known" : $"mean; from {_run.HeartRate.Min()} to {_run.HeartRate.Max()}"),
            ("Beats", Words.Number(_run.Beats.Count), "", $"{Words.Number(_analysis.Count(BeatKind.Unknown))} too noisy to label"),
            Beats("Ventricular", BeatKind.Ventricular),
            Beats("Supraventricular", BeatKind.Supraventricular),
            ("Duration", Words.Duration(_run.Seconds), "", $"rate known for {Words.Percent(known, _run.HeartRate.Count)}"),
            ("PR / QRS", $"{Median(row => row.PrMs ?? StMonitor.UnknownMs, last.PrMs)} / {Median(row => row.QrsMs, last.QrsMs)}", "ms", "median"),
            ("QT / QTc", $"{Median(row => row.QtMs, last.QtMs)} / {Median(row => row.QtcMs, last.QtcMs)}", "ms", "median"),
            ("QRS axis", Words.Number(last.AxisDegrees), "°", "at the end"));
    }

    private Html AlarmTable() => _run.Alarms.Count == 0 ? Html.Empty : Html.Table(
        ["Alarm", "Priority", "Episodes", "First at", "Longest", "In all"],
        StripChoice.ByUrgency(_run.Alarms).Select(kind => new object[]
        {
            Html.Of($"<a href=\"#{kind.Key.Name()}\">{kind.Key.Title()}</a>"), Badge(kind.Key.Priority()), Words.Number(kind.Count()),
            Words.Clock(kind.First().StartSeconds), Words.Duration(kind.Max(_run.Duration)), Words.Duration(kind.Sum(_run.Duration)),
        }),
        textColumns: 2);

    /// <summary>A lane for each verdict and each kind of alarm, filled while it held.</summary>
    private Html Timeline()
    {
        var verdicts = _analysis.Triage.Zip(_analysis.Triage.Skip(1).Select(next => next.Seconds).Append(_run.Seconds))
            .Where(span => span.First.Verdict != Verdict.Pending && span.Second > span.First.Seconds)
            .GroupBy(span => (span.First.Verdict, Urgency: span.First.Urgency >= Urgency.Urgent ? span.First.Urgency : Urgency.Unknown)).OrderBy(spans => spans.Key);
        Lane[] lanes =
        [
            .. verdicts.Select(spans => new Lane(
                $"Verdict {TriageText.Name(spans.Key.Urgency) ?? TriageText.Name(spans.Key.Verdict)}", Colour(spans.Key.Verdict, spans.Key.Urgency), spans.Select(span => (span.First.Seconds, span.Second)))),
            .. StripChoice.ByUrgency(_run.Alarms).Select(kind =>
                new Lane(kind.Key.Title(), Colour(kind.Key.Priority()), kind.Select(alarm => (alarm.StartSeconds, alarm.StartSeconds + _run.Duration(alarm))))),
        ];
        bool showsNormal = verdicts.Any(spans => spans.Key.Verdict == Verdict.Normal) && _analysis.LastVerdict.Verdict != Verdict.Normal;
        return lanes.Length == 0 ? Html.Empty : Html.Of($"{Html.Figure(DrawLanes(lanes))}{(showsNormal ? Html.Note(TriageText.NormalCaveat) : Html.Empty)}");
    }

    private Svg DrawLanes(Lane[] lanes)
    {
        double bottom = 6 + (lanes.Length * LaneHeight);
        var svg = new Svg(TimeChart.Width, bottom + 34, "When each verdict and alarm held");
        Axis axis = new TimeChart(_run.Seconds).Axis;
        Scale x = axis.Fit([], LaneLeft, TimeChart.Width - 24);
        foreach ((double value, string label) in x.Ticks)
        {
            svg.Line(x.Pixel(value), 4, x.Pixel(value), bottom, Colours.Grid);
            svg.Text(x.Pixel(value), bottom + 13, label, Anchor.Middle, Colours.Muted, 11);
        }

        svg.Text((x.FromPixel + x.ToPixel) / 2, bottom + 29, axis.Label, Anchor.Middle);
        foreach ((int row, Lane lane) in lanes.Index())
        {
            double y = 6 + ((row + 0.5) * LaneHeight);
            svg.Text(LaneLeft - 8, y + 4, lane.Name, Anchor.End, size: 11);
            svg.Line(x.FromPixel, y, x.ToPixel, y, Colours.Grid);

            // At least a pixel each, and no pixel twice: a day has thousands of episodes.
            IEnumerable<(double From, double To)> pixels = lane.Spans.Select(span => (Math.Floor(x.Pixel(span.From)), Math.Floor(x.Pixel(span.To)) + 1)).Distinct();
            svg.Path(pixels.SelectMany(span => new[] { (span.From, y), (span.To, y), (double.NaN, 0) }), lane.Colour, LaneHeight - 5);
        }

        return svg;
    }

    private static string Colour(Verdict verdict, Urgency urgency) => urgency switch
    {
        Urgency.Emergency => Colour(Priority.High),
        Urgency.Urgent => Colour(Priority.Medium),
        _ => verdict == Verdict.Normal ? Colours.Green : Colours.Muted,
    };

    /// <summary>The colours of the device's lamps, darkened for paper.</summary>
    private static string Colour(Priority priority) => priority switch
    {
        Priority.High => "#c62828",
        Priority.Medium => "#e0a000",
        _ => "#0f9bb0",
    };

    private sealed record Lane(string Name, string Colour, IEnumerable<(double From, double To)> Spans);
}
