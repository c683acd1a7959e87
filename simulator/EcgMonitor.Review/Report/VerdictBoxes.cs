using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Simulator;

namespace EcgMonitor.Review.Report;

/// <summary>The triage of the recording's end. That says nothing of the hours before it, so the worst alarm stands beside it, and a grave one takes away its green.</summary>
internal sealed class VerdictBoxes(RecordAnalysis analysis)
{
    private readonly TriageChange _last = analysis.LastVerdict;
    private readonly IGrouping<Condition, AlarmEpisode>? _worst = StripChoice.ByUrgency(analysis.Run.Alarms).FirstOrDefault();

    private bool MayReassure => _worst?.Key.Priority() != Priority.High && analysis.PastEmergency is null;

    public Html Boxes()
    {
        (string colour, string title) = (_last.Verdict, _last.Urgency) switch
        {
            (Verdict.Pending, _) => ("", "No verdict"),
            (_, Urgency.Emergency) => ("emergency", "Emergency"),
            (_, Urgency.Urgent) => ("urgent", "Abnormal, urgent"),
            (_, Urgency.Routine) when MayReassure => ("routine", "Abnormal, routine"),
            (Verdict.Normal, _) when !MayReassure => ("", "Normal"),
            _ => (TriageText.Name(_last.Verdict), _last.Verdict.ToString()),
        };
        Html past = analysis.PastEmergency is { } emergency
            ? Html.Of($"<p class=\"past\">An emergency from {Words.Clock(emergency.Seconds)}: {string.Join("; ", TriageLines.Of(emergency))}.</p>")
            : Html.Empty;
        return Html.Of($"""
            <div class="verdicts">
            <div class="{colour}"><h3>Triage verdict at the end</h3><b>{title}</b>
            {Details()}{past}</div>
            <div class="{_worst?.Key.Priority().Name()}"><h3>Most urgent alarm</h3><b>{_worst?.Key.Title() ?? "None"}</b>
            <p>{(_worst is null ? "The monitor raised no alarm." : $"{_worst.Key.Priority()} priority. {Words.Count(_worst.Count(), "episode")}, from {Words.Clock(_worst.First().StartSeconds)}.")}</p></div>
            </div>
            """);
    }

    /// <summary>Empty without all eight leads, and beside a red alarm.</summary>
    public Html Scores() => analysis.LastScores is not { } scores || _worst?.Key.Priority() == Priority.High ? Html.Empty : Html.Of($"""
        <dl class="tiles scores">{Enum.GetValues<Score>().Select(score => Html.Of(
            $"<div><dt>{TriageLines.Words(score)}</dt><dd><b>{Words.Number(scores[(int)score], 2)}</b></dd><dd class=\"bar\"><span style=\"width:{(int)Math.Round(100 * scores[(int)score])}%\"></span></dd></div>"))}</dl>
        {Html.Note("The twelve-lead scores at the end, from 0 to 1. A low score does not exclude a disease.")}
        """);

    private Html Details() => _last.Verdict switch
    {
        Verdict.Pending => Html.Of($"<p>The recording is too short to judge.</p>"),
        Verdict.Normal => Html.Of($"<p>{string.Concat(TriageLines.Of(_last).Select(line => line + ". "))}{TriageText.NormalCaveat}</p>"),
        _ => Html.Of($"<ul>{TriageLines.Of(_last).Select(line => Html.Of($"<li>{line}</li>"))}</ul>"),
    };
}
