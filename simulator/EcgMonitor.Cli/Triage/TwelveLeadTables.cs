using EcgMonitor.Evaluation.Atrial;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Triage;

/// <summary>The tables of <c>evaluate triage</c> on PTB-XL at 100 Hz and the two challenges. docs/triage.md holds the same rows.</summary>
internal static class TwelveLeadTables
{
    public static void Print(Terminal terminal, TriageReport report)
    {
        if (report.TwelveLeads is { } fold)
        {
            terminal.Table($"Twelve leads, PTB-XL fold {fold.Fold}", ["Figure", "Measured", "Wanted"], Targets(fold), textColumns: 3);
            terminal.Table("Its findings", ["Finding", "ECGs", "Se", "Sp", "+P"], Findings(fold));
            terminal.Table("Its urgencies", ["Reference", "ECGs", "Normal", "Routine", "Urgent", "Emergency", "Unreadable"], Urgencies(fold));
        }

        string[][] others = [.. Quality(report.Challenge2011), .. Fibrillation(report.Challenge2017), .. Rates(report.Rates)];
        if (others.Length > 0)
        {
            terminal.Table("Other records", ["Figure", "Measured", "Wanted"], others, textColumns: 3);
        }
    }

    public static IEnumerable<string[]> Targets(FoldReport fold)
    {
        string[] Finding(string title, string name) =>
            fold.Findings.Where(row => row.Finding == name).Select(row => new[] { $"{title}: Se, Sp", Percent(row.Sensitivity, row.Specificity), "90, 98" }).Single();
        return
        [
            ["ECGs; without scores", $"{Number(fold.Ecgs)}; {Number(fold.WithoutScores)}", ""],
            ["AUC for abnormal", Number(fold.Auc["abnormal"], 3), "0.935"],
            ["AUC for infarct, ST-T, conduction, hypertrophy", string.Join(", ", fold.Auc.Values.Skip(1).Select(area => Number(area, 3))), ""],
            ["Mean AUC of the five scores", Number(fold.MeanAuc, 3), "0.915"],
            ["Not called normal: abnormal ECGs, infarcts", Percent(fold.AbnormalNotNormal, fold.InfarctsNotNormal), "88, 93"],
            ["NORM called normal", Percent(fold.NormCalledNormal), "76"],
            ["Acute injury at least urgent", Percent(fold.InjuryAtLeastUrgent), "90"],
            ["NORM called an emergency", Percent(fold.NormCalledEmergency), "under 0.5"],
            Finding("AF in 10 s", "af"),
            Finding("Complete LBBB", "lbbb"),
            Finding("Complete RBBB", "rbbb"),
            ["Swapped arms: found, false, called normal", Percent(fold.SwappedArmsFound, fold.SwappedArmsFalse, fold.SwappedArmsCalledNormal), "92, under 0.5"],
        ];
    }

    public static IEnumerable<string[]> Findings(FoldReport fold) =>
        fold.Findings.Select(row => new[] { row.Finding, Number(row.Ecgs), Percent(row.Sensitivity), Percent(row.Specificity), Percent(row.Predictivity) });

    public static IEnumerable<string[]> Urgencies(FoldReport fold) => fold.Urgencies.Select(row =>
        new[] { row.Reference, Number(row.Ecgs), Percent(row.Normal), Percent(row.Routine), Percent(row.Urgent), Percent(row.Emergency), Percent(row.Unreadable) });

    public static IEnumerable<string[]> Quality(IEnumerable<QualityScore> scores) => scores.Select(row => new[]
    {
        $"Challenge 2011, {row.Records}: of {row.Unacceptable} unacceptable not normal, of {row.Acceptable} acceptable read",
        Percent(row.UnacceptableNeverNormal, row.AcceptableRead), "96, 93",
    });

    public static IEnumerable<string[]> Rates(RateCheck? check) => check is null ? [] :
    [
        [$"{check.Ecgs} ECGs at 500 and 100 Hz: same verdict, same urgency", Percent(check.SameVerdict, check.SameUrgency), ""],
        ["Their abnormal scores: mean difference, mean distance", $"{Number(check.MeanScoreDifference, 3)}, {Number(check.MeanScoreDistance, 3)}", ""],
    ];

    private static IEnumerable<string[]> Fibrillation(IEnumerable<StripScore> scores) => scores.Select(row =>
        new[] { $"Challenge 2017, {row.Records}: af on A, silent on N, silent on O", Percent(row.AfOnA, row.SilentOnN, row.SilentOnO), "85, 99, 88" });

    private static string Percent(params double?[] shares) => string.Join(", ", shares.Select(share => Number(share, 1)));
}
