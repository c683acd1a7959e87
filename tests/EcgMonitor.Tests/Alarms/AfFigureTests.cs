using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Atrial;
using EcgMonitor.Evaluation.Triage;

namespace EcgMonitor.Tests.Alarms;

/// <summary>The fitted table, and the figures of docs/af.md: each row there must be what is measured here.</summary>
public class AfFigureTests
{
    private const string Page = "docs/af.md";

    [PackedDataFact(AfRecords.PtbXl)]
    public void The_af_table_is_what_training_gives()
    {
        (short[] weights, int findingScore) = AfTrainer.Fit(new DataFolder(Repo.Data()));

        Assert.Equal(AfTable.Weights, weights);
        Assert.Equal(AfTable.FindingScore, findingScore);
    }

    [PackedDataFact(AfRecords.PtbXl)]
    public void The_manual_has_the_figures_of_af_and_svt()
    {
        var data = new DataFolder(Repo.Data());
        AfReport report = AfEvaluation.Run(data);

        Assert.Empty(data.Errors);
        Generated.HoldTable(Page, "strips", report.Challenge2017.Select(row =>
            $"| {row.Records} | {row.Strips} | {row.AfOnA:F1} | {row.SilentOnN:F1} | {row.SilentOnO:F1} | {row.SilentOnNoise:F1} |"));
        Generated.HoldTable(Page, "finding", report.PtbXlFold9.Select(row => $"| {row.Leads} | {row.Af} of {row.Ecgs} | {row.Sensitivity:F1} | {row.Specificity:F1} | {row.Predictivity:F1} |"));
        Generated.HoldTable(Page, "episodes", report.Episodes.Select(row =>
            $"| {row.Records} | {row.Hours:F0} | {row.Episodes.Sensitivity:F0} / {row.Episodes.Predictivity:F0} | {row.LongEpisodeSensitivity:F0} "
            + $"| {row.DurationSensitivity:F1} / {row.DurationPredictivity:F1} | {row.MedianDelayS:F0} |"));
        Generated.HoldTable(Page, "svt", report.Svt.Select(row =>
            $"| {row.Records} | {row.RunsFound} of {row.Runs} | {row.SlowerRunsFound} of {row.SlowerRuns} | {row.CorrectAlarms} of {row.Alarms} |"));

        // The manual says that the held-out normal strips fall short of 99 %, and its table holds their figure.
        Assert.All(report.Challenge2017, row => Assert.True(row is { AfOnA: >= 85, SilentOnO: >= 88 }, row.ToString()));
        Assert.InRange(report.Challenge2017.Single(row => row.Records == "design").SilentOnN ?? 0, 99, 100);
    }

    [Theory]
    [InlineData(null, "holds none of")]
    [InlineData("record,kind\nA1,N\n", "no header with the columns record, label")]
    [InlineData("record,note,label\nA1,x,N\nA2,x\n", "is not A, N, O or ~")]
    [InlineData("record,label\nA1,N\n", "A1")]
    public void Bad_data_is_refused_by_name(string? labels, string cause)
    {
        using var folder = new TempFolder();
        string data = Directory.CreateDirectory(folder.File("data")).FullName;
        if (labels is not null)
        {
            File.WriteAllText(Path.Join(Directory.CreateDirectory(Path.Join(data, AfRecords.Challenge)).FullName, "labels.csv"), labels);
        }

        var run = Ecgmon.Run("evaluate", "af", data);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }
}
