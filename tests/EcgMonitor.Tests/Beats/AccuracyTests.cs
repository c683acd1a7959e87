using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Beats;

/// <summary>The targets for beats, and the figures of docs/accuracy.md.</summary>
public class AccuracyTests
{
    private const string Page = "docs/accuracy.md";

    [DataFact]
    public void Beats_are_found_and_classified_as_the_docs_say()
    {
        IReadOnlyList<RecordScore> mitdb = Score("mitdb", singleLead: false);
        BeatSummary unpaced = BeatSummary.Of(mitdb.Where(record => !record.Paced)), svdb = BeatSummary.Of(Score("svdb", singleLead: false));

        Assert.Equal(44, unpaced.Records.Count);
        AssertAtLeast(unpaced.Gross, 99.85, 99.85, 95.5, 97);
        AssertAtLeast(svdb.Gross, 99.9, 99.75, 88, 90);
        Generated.HoldTable(Page, "beats",
        [
            Row("mitdb, 44 unpaced records", unpaced.Gross),
            Row("svdb, 39 records", svdb.Gross),
            Row("mitdb, first lead only", BeatSummary.Of(Score("mitdb", singleLead: true).Where(record => !record.Paced)).Gross),
            Row("svdb, first lead only", BeatSummary.Of(Score("svdb", singleLead: true)).Gross),
            Row("mitdb, 4 paced records", BeatSummary.Of(mitdb.Where(record => record.Paced)).Gross),
        ]);
        Generated.HoldTable(Page, "runs", new[] { ("mitdb", unpaced.Gross), ("svdb", svdb.Gross) }.Select(set =>
            $"| {set.Item1} | {string.Join(" | ", new[] { set.Gross.Couplets, set.Gross.ShortRuns, set.Gross.LongRuns, set.Gross.S }.Select(Counted))} |"));
    }

    [DataFact]
    public void A_P_wave_close_to_its_QRS_does_not_take_the_beats_place()
    {
        using IEcgSource source = EcgFiles.Open(Repo.Data("mitdb/112"));

        Assert.DoesNotContain(MonitorRun.Run(source).Beats, beat => beat.Kind == BeatKind.Unknown);
    }

    [DataFact]
    public void Noise_costs_what_the_docs_say()
    {
        MemoryEcg[] noises = [.. new[] { "em", "ma", "bw" }.Select(name => EcgFiles.Load(Repo.Data($"noise/{name}")))];

        IReadOnlyList<NoiseLevel> levels = new NoiseStressTest(new BeatEvaluation(), noises, NoiseStressTest.DefaultSnrsDb)
            .Run(BeatEvaluation.Records(Repo.Data("mitdb"), NoiseStressTest.DefaultRecords)).Results;

        AssertAtLeast(levels.Single(level => level is { Noise: "em", SnrDb: 6 }).Gross, 99.5, 96, 90, 84);
        Generated.HoldTable(Page, "noise", levels.Select(level => Row(level.SnrDb is null ? "None" : $"`{level.Noise}` at {level.SnrDb} dB", level.Gross)));
    }

    [DataFact]
    public void The_KLT_paper_is_reproduced()
    {
        JsonElement table = Assert.Single(Ecgmon.Run("evaluate", "klt", Repo.Data("mitdb"), "--json").JsonLines);
        static string Cell(JsonElement figures) => $"{figures.GetProperty("specificity").GetDouble():F2} / {figures.GetProperty("sensitivity").GetDouble():F2}";

        Assert.InRange(table.GetProperty("lead1").GetProperty("specificity").GetDouble(), 97.1, 100);
        Assert.InRange(table.GetProperty("lead1").GetProperty("sensitivity").GetDouble(), 97.2, 100);
        Assert.Equal(Cell(table.GetProperty("both")), Cell(table.GetProperty("rows")[6].GetProperty("both")));
        Generated.HoldTable(Page, "klt", table.GetProperty("rows").EnumerateArray().Select(row =>
            $"| {row.GetProperty("features")} | {string.Join(" | ", new[] { "lead1", "paper_lead1", "both", "paper_both" }.Select(key => Cell(row.GetProperty(key))))} |"));
    }

    [DataFact]
    public void The_shipped_beat_model_is_what_training_gives()
    {
        const string Model = "firmware/EcgMonitor.Analysis/Beats/FittedBeatModel.g.cs";
        using var folder = new TempFolder();

        Assert.Equal(0, Ecgmon.Run("train", Repo.Data(), "--only", "beats", "--out", folder.Path).ExitCode);

        Assert.True(File.ReadAllText(folder.File(Model)) == File.ReadAllText(Path.Combine(Repo.Root, Model)), "The analysis has changed. Run ecgmon train.");
    }

    [Fact]
    public void Training_without_the_databases_names_the_first_that_is_missing()
    {
        using var folder = new TempFolder();

        var run = Ecgmon.Run("train", folder.Path, "--only", "beats", "--out", folder.Path);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no folder mitdb", run.Error);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    private static IReadOnlyList<RecordScore> Score(string database, bool singleLead)
    {
        var batch = new BeatEvaluation { SingleLead = singleLead }.ScoreAll(BeatEvaluation.Records(Repo.Data(database)));
        Assert.Empty(batch.Errors);
        return batch.Results;
    }

    private static string Row(string name, BeatFigures f) => $"| {name} | {f.Qrs.Sensitivity:F2} | {f.Qrs.Predictivity:F2} | {f.V.Sensitivity:F2} | {f.V.Predictivity:F2} |";

    private static string Counted(Detection detection) => $"{detection.Sensitivity:F0} / {detection.Predictivity:F0} of {detection.Found + detection.Missed:N0}";

    private static void AssertAtLeast(BeatFigures figures, params double[] targets) => Assert.All(
        new[] { figures.Qrs.Sensitivity, figures.Qrs.Predictivity, figures.V.Sensitivity, figures.V.Predictivity }.Zip(targets),
        figure => Assert.InRange(figure.First!.Value, figure.Second, 100));
}
