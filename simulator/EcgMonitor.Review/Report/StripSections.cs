using EcgMonitor.Analysis;
using EcgMonitor.Simulator;

namespace EcgMonitor.Review.Report;

/// <summary>The sections on ECG paper: the usual rhythm, the beat shapes and the alarms.</summary>
internal sealed class StripSections(EcgReport report)
{
    /// <summary>Further strips of a kind are folded away, so that a printout stays a few pages.</summary>
    private const int UnfoldedStrips = 2;

    private const string Scale = "25 mm/s, 10 mm/mV";

    private readonly RunResult _run = report.Run;
    private readonly double[] _beatSeconds = [.. report.Run.Beats.Select(beat => beat.Seconds)];

    public Html Rhythm() => Html.Of($"""
        {Html.Note("The signal as recorded, unfiltered. Beats are marked N (usual shape), S (supraventricular), V (ventricular) or Q (too noisy to label).")}
        {Figure(Html.Of($"<b>Sample at {Words.Clock(report.Overview.StartSeconds)}</b>"), [report.Overview])}
        {report.Extremes.Select(extreme => Figure(Html.Of($"<b>{extreme.Title}</b>"), [extreme.Strip]))}
        """);

    public Html Shapes() => report.Shapes.ToArray() is [_, ..] shapes
        ? Html.Of($"""
            {Html.Note($"The median of beats that have one label and look alike, at {Scale}. Rare shapes are left out.")}
            <div class="shapes">{shapes.Select(shape => Html.Of($"""
                <figure><figcaption><b>{shape.Kind}</b><br>{(shape.Exact ? "" : "about ")}{Words.Count(shape.Beats, "beat")}<br>as at {Words.Clock(shape.FirstSeconds)}</figcaption>
                {new PaperStrip($"{shape.Kind} beat", shape.Median, 0) { ShowsTime = false }.Draw()}</figure>
                """))}</div>
            """)
        : Html.Note("No whole beat was found.");

    public Html Alarms()
    {
        string rest = report.AlarmStrips.Count == _run.Alarms.Count ? ""
            : $" {Words.Number(report.AlarmStrips.Count)} of the {Words.Number(_run.Alarms.Count)} episodes have a strip, and the others are listed by time.";
        return _run.Alarms.Count == 0 ? Html.Note("The monitor raised no alarm.") : Html.Of($"""
            {Html.Note($"The dashed line is when the monitor raised the alarm, some time after its cause began.{rest}")}
            {StripChoice.ByUrgency(_run.Alarms).Select(AlarmsOfKind)}
            """);
    }

    private Html AlarmsOfKind(IGrouping<Condition, AlarmEpisode> kind)
    {
        AlarmEpisode[] drawn = [.. kind.Where(report.AlarmStrips.ContainsKey)];
        AlarmEpisode[] unfolded = [.. drawn.Take(1).Concat(drawn.OrderByDescending(_run.Duration)).Distinct().Take(UnfoldedStrips).OrderBy(alarm => alarm.StartSeconds)];
        AlarmEpisode[] listed = [.. kind.Except(drawn)];
        return Html.Of($"""
            <h3 id="{kind.Key.Name()}">{kind.Key.Title()} {SummarySection.Badge(kind.Key.Priority())} <small>{Words.Count(kind.Count(), "episode")}</small></h3>
            {unfolded.Select(AlarmFigure)}
            {Fold(drawn.Length - unfolded.Length, "with a strip", drawn.Except(unfolded).Select(AlarmFigure))}
            {Fold(listed.Length, "without a strip", [Html.Of($"<p class=\"times\">{string.Join(", ", listed.Select(alarm => $"{Words.Clock(alarm.StartSeconds)} ({Lasted(alarm)})"))}</p>")])}
            """);
    }

    private static Html Fold(int count, string which, IEnumerable<Html> content) =>
        count == 0 ? Html.Empty : Html.Of($"<details><summary>{Words.Count(count, "more episode")} {which}</summary>{content}</details>\n");

    private string Lasted(AlarmEpisode alarm) => Words.Duration(_run.Duration(alarm)) + (alarm.EndSeconds is null ? ", to the end" : "");

    private Html AlarmFigure(AlarmEpisode alarm) =>
        Figure(Html.Of($"<b class=\"episode\">{alarm.Kind.Title()} at {Words.Clock(alarm.StartSeconds)}</b> for {Lasted(alarm)}"), report.AlarmStrips[alarm], alarm.StartSeconds);

    private Html Figure(Html caption, Excerpt[] strips, double? alarmSeconds = null) => Html.Of($"""
        <figure><figcaption>{caption}<span>{Scale}</span></figcaption>
        {strips.Select(strip => new PaperStrip($"ECG from {Words.Clock(strip.StartSeconds)}", strip.Ecg, strip.StartSeconds) { Beats = BeatsIn(strip), AlarmSeconds = alarmSeconds }.Draw())}</figure>

        """);

    private IEnumerable<FoundBeat> BeatsIn(Excerpt strip) => _run.Beats.Skip(Array.BinarySearch(_beatSeconds, strip.StartSeconds) is var at && at >= 0 ? at : ~at)
        .TakeWhile(beat => beat.Seconds <= strip.StartSeconds + PaperStrip.Seconds);
}
