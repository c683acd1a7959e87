using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Simulator;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Analyze;

/// <summary>What <c>ecgmon analyze</c> prints for a person.</summary>
internal static class AnalysisSummary
{
    public static void Print(Terminal terminal, IReadOnlyList<RecordAnalysis> analyses)
    {
        if (analyses.Count == 1)
        {
            PrintOne(terminal, analyses[0]);
        }
        else if (analyses.Count > 1)
        {
            PrintMany(terminal, analyses);
        }

        if (analyses.Any(analysis => analysis.LastVerdict.Verdict == Verdict.Normal))
        {
            terminal.Output.WriteLine(TriageText.NormalCaveat);
        }
    }

    private static void PrintOne(Terminal terminal, RecordAnalysis analysis)
    {
        void Line(string label, string text) => terminal.Output.WriteLine(Terminal.Printable($"{label,-12}{text}"));

        IReadOnlyList<string> reasons = TriageLines.Of(analysis.LastVerdict);
        Measurements last = analysis.LastMeasurements;
        Line("Input", $"{analysis.Name}, {Clock(analysis.Run.Seconds)}, {analysis.Read}");
        Line("Channels", LeadMap.Describe(analysis.Leads));
        Line("Beats", $"{analysis.Run.Beats.Count}: {string.Join(", ", Enum.GetValues<BeatKind>().Select(kind => $"{analysis.Count(kind)} {kind.ToString().ToLowerInvariant()}"))}");
        Line("Heart rate", analysis.Run.HeartRate.Max() is { } most ? $"{MeanRate(analysis)} bpm, from {analysis.Run.HeartRate.Min()} to {most}" : "unknown");
        Line("Triage", $"{Verdicts(analysis)} at the end{(reasons.Count > 0 ? ": " : "")}{string.Join("; ", reasons)}");
        if (analysis.PastEmergency is { } emergency)
        {
            Line("Emergency", $"earlier, from {Clock(emergency.Seconds)}: {string.Join("; ", TriageLines.Of(emergency))}");
        }

        Line("Waves", $"PR {Number(last.PrMs)}, QRS {Number(last.QrsMs)}, QT {Number(last.QtMs)}, QTc {Number(last.QtcMs)} ms; axis {Number(last.AxisDegrees)} degrees");
        if (analysis.LastScores is { } scores)
        {
            Line("Scores", string.Join(", ", Enum.GetValues<Score>().Select(score => $"{TriageLines.Words(score)} {Number(scores[(int)score], 2)}")));
        }

        if (analysis.Run.Alarms.Count == 0)
        {
            Line("Alarms", "none");
            return;
        }

        terminal.Table("", ["Alarm", "Priority", "Times", "First at", "In all"], AlarmsByUrgency(analysis).Select(alarms => new[]
        {
            alarms.Key.Title(), alarms.Key.Priority().Name(), Number(alarms.Count()), Clock(alarms.First().StartSeconds),
            Clock(alarms.Sum(alarm => (alarm.EndSeconds ?? analysis.Run.Seconds) - alarm.StartSeconds)),
        }), textColumns: 2);
    }

    private static void PrintMany(Terminal terminal, IReadOnlyList<RecordAnalysis> analyses)
    {
        foreach (var alike in analyses.GroupBy(analysis => $"{analysis.Read}; channels {LeadMap.Describe(analysis.Leads)}"))
        {
            terminal.Output.WriteLine(Terminal.Printable($"{alike.Key}: {string.Join(' ', alike.Select(analysis => analysis.Name))}"));
        }

        terminal.Table("", ["Input", "Triage", "Most urgent alarm", "Alarms", "Length", "Beats", "V", "S", "bpm"], analyses.Select(analysis => new[]
        {
            analysis.Name, Verdicts(analysis), AlarmsByUrgency(analysis).FirstOrDefault()?.Key.Title() ?? "-", Number(analysis.Run.Alarms.Count),
            Clock(analysis.Run.Seconds), Number(analysis.Run.Beats.Count), Number(analysis.Count(BeatKind.Ventricular)), Number(analysis.Count(BeatKind.Supraventricular)), MeanRate(analysis),
        }), textColumns: 3);
    }

    private static IEnumerable<IGrouping<Condition, AlarmEpisode>> AlarmsByUrgency(RecordAnalysis analysis) =>
        analysis.Run.Alarms.GroupBy(alarm => alarm.Kind).OrderByDescending(alarms => alarms.Key.Priority()).ThenBy(alarms => alarms.Key.Place());

    private static string Verdicts(RecordAnalysis analysis) =>
        TriageText.Name(analysis.LastVerdict.Verdict) + (analysis.LastUrgency > Urgency.None ? $" ({TriageText.Name(analysis.LastUrgency)})" : "");

    private static string MeanRate(RecordAnalysis analysis) => Number(analysis.Run.HeartRate.Average());

    private static string Clock(double seconds) => EcgStrip.Clock(Math.Round(seconds));
}
