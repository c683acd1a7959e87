using System.Text.Json;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Alarms;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Alarms;

/// <summary>The targets, and the figures of docs/alarms.md: each row there must be what is measured here.</summary>
public class AlarmTargetTests
{
    private const string Page = "docs/alarms.md";

    private static readonly Lazy<VfTraining> Training = new(() => VfTraining.Load(Repo.Data()));
    private static readonly Lazy<AlarmEvaluation> CrossValidated = new(() => new AlarmEvaluation { VfWeights = Training.Value.CrossValidated() });

    [Fact]
    public void Every_synthetic_ec13_check_passes() => AssertAllPass(29, Ecgmon.Run("evaluate", "alarms", "--json"));

    [DataFact]
    public void Every_ec13_waveform_passes() => AssertAllPass(10, Ecgmon.Run("evaluate", "alarms", Repo.Data("aami-ec13"), "--json"));

    [DataFact]
    public void The_vf_table_is_what_training_gives() =>
        Assert.All(Training.Value.Fit().Zip(VfTable.Weights), pair => Assert.InRange(pair.First - pair.Second, -1, 1));

    [DataFact]
    public void True_icu_alarms_are_raised_and_false_ones_are_not()
    {
        IReadOnlyList<ChallengeCase> cases = Whole(ChallengeScore.Run(Repo.Data("challenge-2015"), new AlarmEvaluation()));
        ChallengeScore all = ChallengeScore.Of("all", cases);
        ChallengeScore unseen = ChallengeScore.Of("all, cross-validated", Whole(ChallengeScore.Run(Repo.Data("challenge-2015"), CrossValidated.Value)));

        Assert.All([all, unseen], score => Assert.True(score is { TrueRaisedPercent: >= 90, FalseSilentPercent: >= 72, Score: >= 68 }, score.ToString()));
        Generated.HoldTable(Page,
            "challenge",
            cases.GroupBy(alarm => alarm.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal).Select(kind => ChallengeScore.Of(kind.Key, kind)).Append(all).Append(unseen).Select(row =>
                $"| {row.Kind.Replace('_', ' ')} | {row.TrueRaised} of {row.TrueRaised + row.TrueMissed} | {row.TrueRaisedPercent:F1} "
                + $"| {row.FalseSilent} of {row.FalseSilent + row.FalseRaised} | {row.FalseSilentPercent:F1} | {row.Score:F1} |"));
    }

    [DataFact]
    public void Vf_alarms_within_10_s()
    {
        (string Name, RhythmScore Score)[] rows =
        [
            ("cudb", Score("cudb")),
            ("vfdb", Score("vfdb")),
            ("cudb, cross-validated", Score("cudb", CrossValidated.Value)),
            ("vfdb, cross-validated", Score("vfdb", CrossValidated.Value)),
        ];

        Assert.All(rows, row => Assert.True(row.Score.PromptPercent >= 95, $"{row.Name}: {row.Score.PromptPercent}"));
        Generated.HoldTable(Page, "vf", rows.Select(row => $"| {row.Name} | {Cells(row.Score)} |"));

        static string Cells(RhythmScore score) =>
            $"{score.Prompt} of {score.LongEpisodes.Count} | {score.MedianDelayS:F1} | {score.VfEpisodes.Sensitivity:F0} / {score.VfEpisodes.Predictivity:F0} "
            + $"| {score.VfDurationSensitivity:F0} / {score.VfDurationPredictivity:F0}";
    }

    [DataFact]
    public void Holter_records_give_at_most_one_false_vf_or_asystole_in_10_hours()
    {
        RhythmScore[] scores = [Score("mitdb"), Score("svdb")];
        string Row(string name, Func<RhythmScore, string> cell) => $"| {name} | {string.Join(" | ", scores.Select(cell))} |";

        Assert.All(scores, score => Assert.InRange(score.FalseAlarmsIn10Hours, 0, 1));
        Generated.HoldTable(Page, "holter",
        [
            Row("Hours", score => $"{score.Hours:F1}"),
            Row("False VF or asystole alarms", score => $"{score.FalseAlarms.Count}"),
            Row("Audible alarms an hour", score => $"{score.Sounded.Count / score.Hours:F1}"),
            .. ConditionNames.In(-1).Where(kind => scores.Any(score => score.Sounded.Contains(kind))).Select(kind =>
                Row($"of which `{kind.Name()}`", score => $"{score.Sounded.Count(heard => heard == kind) / score.Hours:F2}")),
        ]);
    }

    [Fact]
    public void The_manual_lists_the_firmware_s_limits() => Generated.HoldTable(Page, "limits", Enum.GetValues<Limit>().Select(limit =>
        $"| `{limit.Name()}` | {new AlarmLimits().Get(limit)} | {AlarmLimits.Minimum(limit)} to {AlarmLimits.Maximum(limit)} |"));

    private static RhythmScore Score(string database, AlarmEvaluation? evaluation = null) =>
        RhythmScore.Sum(Whole(RhythmScore.Run(Repo.Data(database), evaluation ?? new AlarmEvaluation())));

    private static IReadOnlyList<T> Whole<T>(Batch<T> batch)
    {
        Assert.Empty(batch.Errors);
        return batch.Results;
    }

    private static void AssertAllPass(int count, Ecgmon run)
    {
        JsonElement[] checks = [.. Assert.Single(run.JsonLines).GetProperty("checks").EnumerateArray()];
        Assert.Equal(count, checks.Length);
        Assert.All(checks, check => Assert.True(check.GetProperty("passed").GetBoolean(), check.ToString()));
    }
}
