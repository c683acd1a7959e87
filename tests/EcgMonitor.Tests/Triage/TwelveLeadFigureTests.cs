using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Cli.Triage;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Triage;

/// <summary>The twelve-lead tables of docs/triage.md, and the fit behind them.</summary>
public class TwelveLeadFigureTests
{
    private const string Page = "docs/triage.md";

    private static DataFolder Data => new(Repo.Data());

    /// <summary>The targets that the page does not claim to meet are held by its table alone.</summary>
    [PackedDataFact(DiagnosedEcg.Database)]
    public void Fold_9_scores_as_documented()
    {
        FoldReport fold = TwelveLeadEvaluation.Fold(Data);

        Hold("twelve-lead targets", TwelveLeadTables.Targets(fold));
        Hold("twelve-lead findings", TwelveLeadTables.Findings(fold).Select(string[] (row) => [$"`{row[0]}`", .. row[1..]]));
        Hold("twelve-lead urgencies", TwelveLeadTables.Urgencies(fold));
        AtLeast(0.935, fold.Auc["abnormal"]);
        AtLeast(0.915, fold.MeanAuc);
        AtLeast(88, fold.AbnormalNotNormal);
        AtLeast(93, fold.InfarctsNotNormal);
        AtLeast(76, fold.NormCalledNormal);
        AtLeast(92, fold.SwappedArmsFound);
        Assert.True(fold.NormCalledEmergency < 0.5 && fold.SwappedArmsFalse < 0.5);
        AtLeast(90, fold.Findings.Single(row => row.Finding == "af").Sensitivity);
        Assert.All(fold.Findings.Where(row => row.Finding is "lbbb" or "rbbb"), row => AtLeast(98, row.Specificity));
    }

    [PackedDataFact("challenge-2011")]
    public void Poor_ECGs_and_other_sample_rates_score_as_documented()
    {
        (IReadOnlyList<QualityScore> quality, RateCheck rates) = (TwelveLeadEvaluation.Quality(Data), TwelveLeadEvaluation.Rates(Data));

        Hold("twelve-lead others", [.. TwelveLeadTables.Quality(quality), .. TwelveLeadTables.Rates(rates)]);
        AtLeast(96, quality[0].UnacceptableNeverNormal);
        AtLeast(93, quality[0].AcceptableRead);
        Assert.InRange(Assert.NotNull(rates.MeanScoreDifference), -0.02, 0.02);
    }

    [PackedDataFact(DiagnosedEcg.Database)]
    public void The_shipped_twelve_lead_model_is_what_training_gives()
    {
        string trained = new TwelveLeadTrainer().Train(Repo.Data(), _ => { }).Text;

        Assert.True(trained == File.ReadAllText(Path.Combine(Repo.Root, TwelveLeadTrainer.SourcePath)), "Run ecgmon train DATA --only twelve-leads.");
    }

    [DataFact]
    public void An_acute_infarct_is_an_emergency_with_its_wall()
    {
        var line = Ecgmon.Run("triage", Repo.Data("ptb-xl/00177_hr"), "--json").JsonLines[0];

        Assert.Equal("emergency", line.GetProperty("urgency").GetString());
        Assert.Contains("st_elevation", line.GetProperty("findings").EnumerateArray().Select(finding => finding.GetString()));
        Assert.Equal("anterior", line.GetProperty("walls")[0].GetString());
        Assert.Equal(["abnormal", "infarct", "st_t", "conduction", "hypertrophy"], line.GetProperty("scores").EnumerateObject().Select(score => score.Name));
        Assert.InRange(line.GetProperty("scores").GetProperty("infarct").GetDouble(), 0.5, 1);
    }

    [DataTheory]
    [InlineData("I")]
    [InlineData("V1")]
    [InlineData("V6")]
    public void A_flat_lead_elsewhere_does_not_hide_that_infarct(string lead)
    {
        MemoryEcg ecg = EcgFiles.Load(Repo.Data("ptb-xl/00177_hr"));
        Array.Clear(ecg.Leads[ecg.LeadNames.ToList().IndexOf(lead)]);

        TriageRun run = TriageRun.Of(ecg.Open());

        Assert.Equal((Verdict.Abnormal, Urgency.Emergency), (run.Verdict, run.Urgency));
        Assert.Equal([lead], TriageText.Leads(run.PoorLeads));
    }

    private static void AtLeast(double target, double? figure) => Assert.InRange(Assert.NotNull(figure), target, 100);

    private static void Hold(string table, IEnumerable<string[]> rows) => Generated.HoldTable(Page, table, rows.Select(row => $"| {string.Join(" | ", row)} |"));
}
