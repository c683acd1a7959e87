using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Simulator;

public class SyntheticPatientTests
{
    [Theory]
    [InlineData("sinus", null)]
    [InlineData("mains", null)]
    [InlineData("pacs", null)]
    [InlineData("pvcs", "pvc_rate")]
    [InlineData("couplets", "couplet")]
    [InlineData("bigeminy", "bigeminy")]
    [InlineData("trigeminy", "trigeminy")]
    [InlineData("af", "irregular")]
    [InlineData("bradycardia", "extreme_bradycardia")]
    [InlineData("tachycardia", "extreme_tachycardia")]
    [InlineData("vt", "vt")]
    [InlineData("vf", "vf")]
    [InlineData("asystole", "asystole")]
    [InlineData("st", "st_high")]
    [InlineData("lead-off", "lead_off")]
    public void Each_scenario_raises_its_alarm_and_none_before_its_event(string scenario, string? kind)
    {
        RunResult result = MonitorRun.Run(Scenarios.Open(scenario));

        Assert.All(result.Alarms, alarm => Assert.True(alarm.StartSeconds > Scenarios.OnsetSeconds, $"{alarm}"));
        Assert.True(kind is null ? result.Alarms.Count == 0 : result.Alarms.Any(alarm => alarm.Kind.Name() == kind), string.Join(' ', result.Alarms));
    }

    [Fact]
    public void Motion_raises_no_high_priority_alarm() =>
        Assert.DoesNotContain(MonitorRun.Run(Scenarios.Open("motion")).Alarms, alarm => alarm.Kind.Priority() == Priority.High);

    [Theory]
    [InlineData((int)LooseElectrodes.V4)]
    [InlineData((int)LooseElectrodes.LeftArm)]
    [InlineData((int)LooseElectrodes.LeftLeg)]
    [InlineData((int)LooseElectrodes.RightArm)]
    public void The_firmware_names_the_electrode_that_the_script_took_off(int electrode)
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(15), new Scene(15) { Loose = (LooseElectrodes)electrode }));
        run.RunUntil(29);

        Assert.Equal(electrode, run.Loop.Health.ElectrodesOff);
        Assert.Equal([Condition.LeadOff], run.Alarms.Select(alarm => alarm.Kind));
    }

    [Fact]
    public void The_seed_alone_decides_the_samples()
    {
        static float[] Lead(int seed) => MemoryEcg.ReadAll(Scenarios.Open("motion", seed)).Leads[1];

        Assert.Equal(Lead(1), Lead(1));
        Assert.NotEqual(Lead(1), Lead(2));
    }

    [Fact]
    public void The_true_beats_lie_on_the_R_waves_at_the_asked_rate()
    {
        var patient = new SyntheticPatient(new Scene(60) { Bpm = 90 });
        float[] lead = MemoryEcg.ReadAll(patient).Leads[1];

        Assert.InRange(patient.Beats.Count, 89, 91);
        Assert.All(patient.Beats, beat => Assert.InRange(lead[(int)Math.Round(beat.Seconds * 500)], 1000, 1350));
    }

    [Fact]
    public void The_ST_shift_and_the_motion_have_the_asked_size()
    {
        static float[] V2(Scene scene) => MemoryEcg.ReadAll(new SyntheticPatient(scene with { MuscleMicrovolts = 0, WanderMicrovolts = 0 })).Leads[7];

        // The first beat is at 0.5 s, and its J point 40 ms later.
        Assert.Equal(300, V2(new Scene(2) { StMicrovolts = 300 })[300] - V2(new Scene(2))[300], 15.0);
        Assert.Equal(200, Math.Sqrt(V2(new Scene(120, HeartRhythm.Asystole) { MotionMicrovolts = 200 }).Average(value => value * value)), 20.0);
    }

    [Fact]
    public void Injected_events_come_within_two_beats_and_pass()
    {
        var patient = new SyntheticPatient(new Scene(10)) { Endless = true };
        var run = new MonitorRun(patient);
        for (int second = 20; second < 50; second += 3)
        {
            run.RunUntil(second);
            patient.InjectPvc();
        }

        run.RunUntil(55);
        double[] pvcs = [.. run.Beats.Where(beat => beat.Kind == BeatKind.Ventricular).Select(beat => beat.Seconds)];
        Assert.Equal(10, pvcs.Length);
        Assert.All(pvcs.Index(), pvc => Assert.InRange(pvc.Item - 20 - (3 * pvc.Index), 0, 1.7));

        patient.Inject(new Scene(8, HeartRhythm.Asystole));
        run.RunUntil(80);
        AlarmEpisode asystole = Assert.Single(run.Alarms, alarm => alarm.Kind == Condition.Asystole);
        Assert.InRange(asystole.StartSeconds, 58, 62);
        Assert.InRange(asystole.EndSeconds.Value, 63, 70);
    }
}
