using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Alarms;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Alarms;

public class ScoringTests
{
    [Theory]
    [InlineData("Asystole", Condition.Asystole, 60, 10, 44.5, true)]
    [InlineData("Asystole", Condition.Asystole, 60, 10, 43.5, false)]
    [InlineData("Asystole", Condition.Pause, 60, 50, 55, false)]
    [InlineData("Bradycardia", Condition.Asystole, 60, 50, 55, true)]
    [InlineData("Bradycardia", Condition.HrLow, 60, 50, 55, false)]
    [InlineData("Tachycardia", Condition.Vt, 60, 50, 55, true)]
    [InlineData("Ventricular_Tachycardia", Condition.Vf, 60, 50, 55, true)]
    [InlineData("Ventricular_Flutter_Fib", Condition.Vt, 60, 50, 55, false)]
    [InlineData("Asystole", Condition.Asystole, 330, 290, 295, true)]
    [InlineData("Asystole", Condition.Asystole, 330, 301, 325, false)]
    public void A_challenge_alarm_counts_if_its_kind_is_active_in_the_last_16_s(string kind, Condition ours, double seconds, double start, double end, bool expected) =>
        Assert.Equal(expected, ChallengeScore.IsRaised(Run(seconds, new AlarmEpisode(ours, start, end)), kind));

    [Fact]
    public void Passing_every_alarm_of_the_public_set_scores_39() => Assert.Equal(39.2, new ChallengeScore("all", 294, 0, 0, 456).Score.Value, 1);

    [Fact]
    public void A_missed_alarm_weighs_five() => Assert.Equal(50, new ChallengeScore("all", 3, 1, 3, 1).Score);

    [Fact]
    public void Episodes_delays_and_false_alarms_are_counted()
    {
        Annotation Label(int second, string rhythm) => new(second * 250, AnnotationCode.Rhythm, Aux: rhythm + "\0");
        Annotation[] reference =
        [
            Label(0, "(N"), Label(100, "(VFL"), Label(110, "(VF"), Label(140, "(ASYS"), Label(160, "(N"),
            Label(200, "(VFIB"), Label(220, "(N"), Label(300, "(VF"), Label(305, "(N"), Label(390, "(VF"),
        ];
        RunResult run = Run(
            400,
            new(Condition.Vt, 102, 108), new(Condition.Vf, 105, 145), new(Condition.Asystole, 146, 160),
            new(Condition.Vf, 212, 222), new(Condition.Vf, 250, 260), new(Condition.Asystole, 350, 352));

        RhythmScore score = RhythmScore.Of(run, reference);

        Assert.Equal([2, 12, null], score.LongEpisodes.Select(episode => episode.DelayS));
        Assert.Equal((1, 12.0), (score.Prompt, score.MedianDelayS));
        Assert.Equal(new Detection(2, 2, 2, 1), score.VfEpisodes);
        Assert.Equal((75, 60, 43), (score.VfSeconds, score.VfAlarmSeconds, score.VfOverlapSeconds));
        Assert.Equal([new FalseAlarm("r", "vf", 250), new FalseAlarm("r", "asystole", 350)], score.FalseAlarms);
    }

    [Fact]
    public void An_asystole_is_true_only_in_a_long_interval_between_labelled_beats()
    {
        Annotation[] beats = [.. Enumerable.Range(0, 60).Where(second => second is not (> 10 and < 15) and not (> 30 and < 33)).Select(second => new Annotation(second * 250, AnnotationCode.Normal))];

        RhythmScore score = RhythmScore.Of(Run(60, new(Condition.Asystole, 14.3, 15.5), new(Condition.Asystole, 34.3, 35)), beats);

        Assert.Equal(34.3, Assert.Single(score.FalseAlarms).StartS);
    }

    [Fact]
    public void One_bad_line_of_the_list_does_not_stop_the_others()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.File("flat.hea"), "flat 1 250 2500\nflat.dat 16 200/mV 16 0 0 0 0 II\n");
        File.WriteAllBytes(folder.File("flat.dat"), new byte[5000]);
        File.WriteAllText(folder.File("ALARMS"), "\uFEFFflat,Asystole,1\r\nflat,Hiccup,1\r\n\r\nabsent,Asystole,0\r\n");

        var run = Ecgmon.Run("evaluate", "alarms", folder.Path, "--json");

        Assert.Equal(2, run.ExitCode);
        JsonElement result = Assert.Single(run.JsonLines);
        Assert.Equal(("challenge", 1), (result.GetProperty("database").GetString(), result.GetProperty("all").GetProperty("true_raised").GetInt32()));
        Assert.Collection(run.Error.Trim().Split('\n'), line => Assert.Contains("Hiccup", line), line => Assert.Contains("absent", line));
    }

    [Theory]
    [InlineData("")]
    [InlineData("absent")]
    public void A_folder_without_records_gets_one_line(string name)
    {
        using var folder = new TempFolder();

        var run = Ecgmon.Run("evaluate", "alarms", folder.File(name));

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Single(run.Error.Trim().Split('\n'));
    }

    private static RunResult Run(double seconds, params AlarmEpisode[] alarms) => new("r", 250, seconds, [], [], alarms);
}
