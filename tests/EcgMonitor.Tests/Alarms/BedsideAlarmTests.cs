using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Evaluation.Alarms;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Alarms;

/// <summary>The whole firmware on the virtual board.</summary>
public class BedsideAlarmTests
{
    [Theory]
    [InlineData("asystole", Condition.Asystole, ConditionMask.Asystole)]
    [InlineData("vf", Condition.Vf, ConditionMask.Vf | ConditionMask.Vt | ConditionMask.ExtremeTachycardia)]
    [InlineData("vt", Condition.Vt, ConditionMask.Vt | ConditionMask.ExtremeTachycardia)]
    [InlineData("bradycardia", Condition.ExtremeBradycardia, ConditionMask.ExtremeBradycardia)]
    [InlineData("tachycardia", Condition.ExtremeTachycardia, ConditionMask.ExtremeTachycardia)]
    [InlineData("bigeminy", Condition.Bigeminy, 0)]
    [InlineData("trigeminy", Condition.Trigeminy, 0)]
    [InlineData("lead-off", Condition.LeadOff, 0)]
    public void An_event_raises_its_alarm_once_within_10_s(string scenario, Condition expected, int allowedHigh)
    {
        RunResult run = MonitorRun.Run(Scenarios.Open(scenario));

        AlarmEpisode alarm = Assert.Single(run.Alarms, alarm => alarm.Kind == expected);
        Assert.InRange(alarm.StartSeconds - Scenarios.OnsetSeconds, 0, 10);
        Assert.NotNull(alarm.EndSeconds);
        Assert.Empty(Episode.Of(run, (ConditionMask.High & ~allowedHigh) | ConditionMask.Noise | ConditionMask.Pause));
    }

    [Theory]
    [InlineData("sinus")]
    [InlineData("mains")]
    public void A_well_patient_raises_nothing(string scenario) => Assert.Empty(MonitorRun.Run(Scenarios.Open(scenario)).Alarms);

    [Theory]
    [InlineData((int)HeartRhythm.Vt, 125, ConditionMask.Vt)]
    [InlineData((int)HeartRhythm.Vt, 150, ConditionMask.Vt)]
    [InlineData((int)HeartRhythm.Vt, 190, ConditionMask.Vt)]
    [InlineData((int)HeartRhythm.Vt, 260, ConditionMask.Vt | ConditionMask.Vf)]
    [InlineData((int)HeartRhythm.Vf, 72, ConditionMask.Vf)]
    [InlineData((int)HeartRhythm.Asystole, 72, ConditionMask.Asystole)]
    public void A_deadly_rhythm_from_the_first_second_alarms_and_is_never_learnt_as_normal(int rhythm, int bpm, int expected)
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(120, (HeartRhythm)rhythm) { Bpm = bpm }));

        for (int second = 10; second < 120; second++)
        {
            run.RunUntil(second);
            Assert.True((run.Loop.Alarms.Active & expected) != 0, $"No alarm at {second} s.");
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.3)]
    [InlineData(0.1)]
    [InlineData(0.03)]
    public void However_fine_the_fibrillation_it_is_vf_or_asystole(double gain)
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(30), new Scene(60, HeartRhythm.Vf) { Gain = gain }));

        for (int second = 40; second < 90; second++)
        {
            run.RunUntil(second);
            Assert.True((run.Loop.Alarms.Active & (ConditionMask.Vf | ConditionMask.Asystole)) != 0, $"No alarm at {second} s.");
        }
    }

    [Fact]
    public void One_flat_lead_is_no_asystole()
    {
        float[] beating = new Ec13Signal(80).ToEcg().Leads[0];
        float[] failing = [.. beating.Select((value, i) => i < beating.Length / 2 ? value : 0)];

        RunResult run = MonitorRun.Run(new MemoryEcg("flat", 1000, ["II", "V1"], [failing, beating]).Open());

        Assert.Empty(Episode.Of(run, ConditionMask.High | ConditionMask.Pause));
        Assert.Equal(80, run.HeartRate[^1]);
    }

    [DataFact]
    public void Electrode_motion_that_drowns_the_beats_is_a_noise_alarm_and_shows_no_rate()
    {
        MemoryEcg motion = EcgFiles.Load(Repo.Data("noise/em")).Slice(0, 300);

        RunResult run = MonitorRun.Run(motion.Open());

        Assert.InRange(Episode.Of(run, ConditionMask.Noise)[0].Start, 15, 45);
        Assert.True(run.HeartRate.Count(bpm => bpm > 0) < 60);
        Assert.Empty(Episode.Of(run, ConditionMask.Vf));
    }

    [Fact]
    public void Asystole_reaches_the_pins_and_the_buttons_reach_the_firmware()
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(20), new Scene(20, HeartRhythm.Asystole), new Scene(40)));
        run.RunUntil(60);

        PinWaveformTests.AssertHighBurst(Pulses(run.Board.ToneLog.Select(change => (change.Seconds, change.Hertz))));
        PinWaveformTests.AssertFlashing(Pulses(run.Board.LampLog.Select(change => (change.Seconds, (int)(change.Lamps & Lamps.AlarmHigh))))[..^1], 1.4, 2.8);
        Assert.Equal((0, ConditionMask.Asystole), (run.Loop.Alarms.Active, run.Loop.Alarms.Latched));

        run.Board.Press(Button.Acknowledge, 0.4);
        run.RunFor(1);
        Assert.Equal(Priority.None, run.Loop.Alarms.Sounding);

        static List<Pulse> Pulses(IEnumerable<(double Seconds, int Value)> log) =>
            Panel.Pulses(log.Where(change => change.Seconds > 20).Select(change => ((int)Math.Round(1000 * change.Seconds), change.Value)), 60_000);
    }

    [Fact]
    public void Storing_a_limit_is_counted_as_lost_frames_but_raises_nothing_and_keeps_the_rate()
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(200)));
        for (int change = 0; change < 12; change++)
        {
            run.RunFor(13.1);
            Assert.True(run.Loop.Alarms.SetLimit(Limit.HrHighBpm, 130 + change));
        }

        RunResult result = run.Finish();
        Assert.Empty(result.Alarms);
        Assert.InRange(run.Loop.Health.LostFrames, 12 * 10, 12 * 45);
        Assert.All(result.HeartRate.Skip(10), bpm => Assert.InRange(bpm ?? 0, 67, 77));
        Assert.Equal(141, new MonitorRun(Scenarios.Open("sinus"), new RunOptions { Store = run.Board.Store }).Loop.Limits.HrHighBpm);
    }
}
