using System.Globalization;
using System.Text.RegularExpressions;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Matched;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Triage;

/// <summary>The figures of docs/triage.md.</summary>
public class TriageFigureTests
{
    private const string Page = "docs/triage.md";

    private static readonly Lazy<TriageReport> Report = new(() => TriageEvaluation.RunStrips(new DataFolder(Repo.Data())));

    [DataFact]
    public void The_device_reaches_Se_97_and_Sp_80_also_when_cross_validated()
    {
        (DeviceScore device, TuningReport tuning) = (Report.Value.Device, Report.Value.Tuning);

        Assert.Equal((82, 118), (device.Groups[0].Strips, device.Groups.Skip(1).Sum(group => group.Strips)));
        Assert.InRange(Assert.NotNull(device.Sensitivity), 99, 100);
        Assert.InRange(Assert.NotNull(tuning.CrossValidatedSensitivity), 99, 100);
        Assert.InRange(Assert.NotNull(device.Specificity), 85, 100);
        Assert.InRange(Assert.NotNull(tuning.CrossValidatedSpecificity), 80, 100);
        Generated.HoldTable(Page, "strips", [
            Row("Device", device.Sensitivity, device.Specificity),
            Row("Device, with alpha and lead I's limit chosen without the person judged", tuning.CrossValidatedSensitivity, tuning.CrossValidatedSpecificity)]);
    }

    [DataFact]
    public void The_paper_s_rule_scores_as_documented()
    {
        PaperReport paper = Report.Value.Paper;

        Assert.Equal(new PaperScore(0.7, "decile 2", 120.4, 100, 62.2), paper.Headline);
        Assert.Equal(new PaperScore(0.7, "published decile 2", 53, 100, 73.2), paper.AtPublishedBeta);
        Assert.Equal((9.8, 17.1), (paper.HealthyFailingRate, paper.HealthyFailingAmplitude));
        Assert.Equal([73.2, 73.2, 73.2, 58.5, 11, 0], paper.AlphaSweep.Where((_, index) => index % 4 == 0).Select(score => score.Specificity));
        Assert.Equal([73.2, 62.2, 45.1, 8.5], new[] { 0, 1, 4, 9 }.Select(decile => paper.BetaSweep[decile].Specificity));
    }

    [DataFact]
    public void LUDB_scores_as_documented()
    {
        DeviceScore ludb = Report.Value.Ludb;

        Generated.HoldTable(Page, "LUDB", [Row($"{ludb.Groups[0].Strips} healthy, {ludb.Groups.Skip(1).Sum(group => group.Strips)} others", ludb.Sensitivity, ludb.Specificity)]);
    }

    [DataFact]
    public void Strips_of_ventricular_rhythms_from_another_database_are_not_normal()
    {
        var data = new DataFolder(Repo.Data());
        Verdict[] Verdicts(string record)
        {
            MemoryEcg ecg = EcgFiles.Load(record);
            return
            [
                .. AnnotationFile.Read(record + ".atr").Where(mark => mark.Aux?.TrimEnd('\0') is "(B" or "(T" or "(VT" or "(VFL" or "(IVR")
                    .Select(mark => ecg.Slice(mark.Sample / ecg.SampleRateHz, 20)).Where(strip => strip.Length >= 20 * strip.SampleRateHz)
                    .Select(strip => TriageRun.Of(strip.Open()).Verdict),
            ];
        }

        Verdict[] verdicts = [.. data.Map(data.Records("mitdb"), Verdicts).SelectMany(all => all)];

        Assert.True(verdicts.Length > 350);
        Assert.InRange(Assert.NotNull(Share.Percent(verdicts, verdict => verdict != Verdict.Normal)), 97, 100);
    }

    [DataTheory]
    [InlineData("em")]
    [InlineData("ma")]
    [InlineData("bw")]
    public void Recorded_noise_alone_is_never_normal(string name)
    {
        MemoryEcg noise = EcgFiles.Load(Repo.Data($"noise/{name}"));

        Assert.All(new[] { "I", "II" }.SelectMany(_ => noise.Leads, (lead, samples) => noise with { LeadNames = [lead], Leads = [samples] }), ecg =>
            Assert.DoesNotContain(TriageRun.Of(ecg.Open()).Changes, change => change.Verdict == Verdict.Normal));
    }

    [DataFact]
    public void The_checked_in_templates_are_those_that_training_gives_to_within_the_detector_s_timing()
    {
        static int[] Numbers(string source) => [.. Regex.Matches(source, @"(?<=\*/.*)-?\d+").Select(number => int.Parse(number.Value, CultureInfo.InvariantCulture))];

        int[] trained = Numbers(new TemplateTrainer().Train(Repo.Data(), _ => { }).Text);

        Assert.Equal(TriageTemplates.Points.Length, trained.Length);
        Assert.All(trained.Zip(TriageTemplates.Points, (a, b) => a * b / 1e6).Chunk(TemplateCorrelator.Points), lead => Assert.InRange(lead.Sum(), 0.97, 1.01));
    }

    [DataFact]
    public void Table_I_of_the_matched_filter_paper_is_as_documented()
    {
        IReadOnlyList<MatchedRow> rows = MatchedFilterExperiment.Run(new DataFolder(Repo.Data()));

        Assert.Equal(
            "282/0/0, 284/5/28, 317//, 78/141/374, 282/0/0, 289/0/0, 329//, 219/0/0, 208/74/76, 1/288/249, 345//, 218/1/0",
            string.Join(", ", rows.Where(row => row.Paper is not null).Select(row => $"{row.Here.Found}/{row.Here.Missed}/{row.Here.False}")));
        Assert.All(rows.Where(row => row is { Paper: null, Here.Missed: not null }), row => Assert.InRange(row.Here.Missed!.Value + row.Here.False!.Value, 0, 1));
    }

    private static string Row(string name, double? sensitivity, double? specificity) => FormattableString.Invariant($"| {name} | {sensitivity:0.0} | {specificity:0.0} |");
}
