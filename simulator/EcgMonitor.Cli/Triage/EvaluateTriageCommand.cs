using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Simulator;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Triage;

internal sealed class EvaluateTriageCommand() : DataCommand<TriageReport>(
    "triage", "Score the triage verdict, beside the paper's rule and its sweeps.", "ecgiddb and vfdb, and perhaps ptb-xl-100, ptb-xl, ludb, challenge-2011 and challenge-2017")
{
    protected override TriageReport Run(DataFolder data) => TriageEvaluation.Run(data);

    protected override void Print(Terminal terminal, TriageReport report)
    {
        PaperReport paper = report.Paper;
        TuningReport tuning = report.Tuning;
        TwelveLeadTables.Print(terminal, report);
        PrintDevice(terminal, "The device, ECG-ID against vfdb", report.Device);
        terminal.Table(
            $"Its tuned limits. Chosen without the person judged: {Figures(tuning.CrossValidatedSensitivity, tuning.CrossValidatedSpecificity)}",
            ["Alpha", "Lead I QRS, uV", "Se", "Sp"],
            tuning.Grid.Select(row => new[] { Number(row.Alpha, 2), Number(row.LeadIMicrovolts), Number(row.Sensitivity, 1), Number(row.Specificity, 1) }), textColumns: 0);
        PrintPaper(terminal, "The paper's rule, for which it reports Se 86, Sp 75", [paper.Headline, paper.AtPublishedBeta]);
        terminal.Output.WriteLine(
            $"In the first row, of the healthy strips {Number(paper.HealthyFailingCorrelation, 1)} % fail its correlation test, {Number(paper.HealthyFailingRate, 1)} % its rate test " +
            $"and {Number(paper.HealthyFailingAmplitude, 1)} % its amplitude test.\n");
        PrintPaper(terminal, "The paper's sweep of alpha", paper.AlphaSweep);
        PrintPaper(terminal, "The paper's sweep of beta", paper.BetaSweep);
        PrintDevice(terminal, "The device, PTB-XL at 500 Hz, most of it in the folds of the fit", report.PtbXl);
        PrintDevice(terminal, "The device, LUDB's sinus rhythm without a finding against the rest", report.Ludb);
        terminal.Output.WriteLine(TriageText.NormalCaveat);
    }

    private static string Figures(double? sensitivity, double? specificity) => $"Se {Number(sensitivity, 1)} %, Sp {Number(specificity, 1)} %";

    private static void PrintDevice(Terminal terminal, string title, DeviceScore? score)
    {
        static string[] Row(GroupScore group) =>
        [
            group.Group, string.Join(", ", group.Reasons.Select(reason => $"{reason.Key} {reason.Value}")),
            .. new[] { group.Strips, group.People, group.Normal, group.Abnormal, group.Unreadable }.Select(count => Number(count)),
        ];

        if (score is not null)
        {
            terminal.Table(
                $"{title}: {Figures(score.Sensitivity, score.Specificity)}", ["Reference", "Reasons given", "Strips", "People", "Normal", "Abnormal", "Unreadable"],
                score.Groups.Select(Row), textColumns: 2);
        }
    }

    private static void PrintPaper(Terminal terminal, string title, IEnumerable<PaperScore> scores) => terminal.Table(
        title, ["Beta from", "Alpha", "Beta", "Se", "Sp"],
        scores.Select(row => new[] { row.BetaFrom, Number(row.Alpha, 2), Number(row.Beta, 1), Number(row.Sensitivity, 1), Number(row.Specificity, 1) }));
}
