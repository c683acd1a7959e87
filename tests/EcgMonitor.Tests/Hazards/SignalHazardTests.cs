using EcgMonitor.Analysis;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Beats;
using static EcgMonitor.Tests.Hazards.Trial;

namespace EcgMonitor.Tests.Hazards;

/// <summary>Signals that could mislead the beat detector, followed to the alarms and the rate.</summary>
public class SignalHazardTests
{
    private const int Cases = 60;

    [Fact]
    public void Bigeminy_from_any_point_of_its_cycle_alarms_and_so_does_a_later_vt_of_that_shape() => Repeat(Cases, trial =>
    {
        double skipped = trial.Between(2, 4), onset = 40 - skipped;
        Scenario scenario = trial.Patient(new(RhythmKind.Bigeminy, 40) { Bpm = trial.Between(60, 95) }, new(RhythmKind.Vt, 25) { Bpm = trial.Between(115, 200) });

        RunResult run = MonitorRun.Run(Samples(scenario).Slice(skipped, 60).Open());

        Assert.Contains(run.Alarms, alarm => alarm.Kind == Condition.Bigeminy && alarm.StartSeconds < 20);
        AssertNever(run, Red, 0, onset);
        AssertStays(run, AlarmChoice.Of("vt"), onset);
    });

    [Fact]
    public void T_waves_as_tall_as_R_neither_double_the_rate_nor_hide_a_bradycardia() => Repeat(30, trial =>
    {
        double bpm = trial.OneOf(trial.Between(28, 37), trial.Between(45, 110)), microvolts = trial.Between(600, 1300);
        Heartbeats heart = Heartbeats.Of(new Scene(40) { Bpm = bpm }).Leads(trial.OneOf(1, 2));
        double[] peaks = [.. heart.Truth.Select(beat => beat.Seconds + (0.3 * Math.Sqrt(60 / bpm)))];
        double FromPeak(double t)
        {
            int next = Math.Clamp(~Array.BinarySearch(peaks, t), 1, peaks.Length - 1);
            return Math.Min(Math.Abs(t - peaks[next]), Math.Abs(t - peaks[next - 1]));
        }

        RunResult run = heart.Alter((_, t, value) => value + (microvolts * Math.Exp(-Math.Pow(FromPeak(t) / 0.045, 2) / 2))).Run();

        AssertRate(run, bpm, 20);
        if (bpm < 40)
        {
            AssertStays(run, AlarmChoice.Of("extreme_bradycardia"), 0, 20);
        }
        else
        {
            AssertNever(run, Red);
        }
    });

    [Fact]
    public void A_standstill_is_asystole_with_no_rate_at_any_size_and_rate_of_the_P_waves() => Repeat(Cases, trial =>
    {
        Passage sinus = trial.Sinus();
        Scenario scenario = trial.Patient(sinus, new(RhythmKind.Standstill, 40) { AtrialBpm = trial.Between(40, 160) });

        RunResult run = Play(scenario with { PMicrovolts = trial.Between(50, 300), QrsMicrovolts = trial.Between(1000, 5000) });

        AssertNever(run, Red, 0, sinus.Seconds);
        AssertStays(run, AlarmChoice.Of("asystole"), sinus.Seconds);
        Assert.DoesNotContain(run.HeartRate.Skip((int)(sinus.Seconds + PromptSeconds)), bpm => bpm > 0);
    });

    [Fact]
    public void Fibrillation_of_any_size_is_vf_or_asystole() => Repeat(Cases, trial =>
    {
        Passage sinus = trial.Sinus();
        var vf = new Passage(RhythmKind.Vf, 40) { Microvolts = Math.Pow(10, trial.Between(1.5, 3.3)), Bpm = trial.Between(260, 420) };

        AssertStays(Play(trial.Patient(sinus, vf)), AlarmChoice.Of("vf", "asystole"), sinus.Seconds);
    });

    [Fact]
    public void After_loud_noise_the_rate_returns_and_no_red_alarm_is_left() => Repeat(Cases, trial =>
    {
        Passage sinus = trial.Sinus() with { Seconds = 70 };
        DisturbanceKind kind = trial.OneOf(DisturbanceKind.White, DisturbanceKind.Muscle, DisturbanceKind.Motion);
        var noise = new Disturbance(kind, trial.OneOf(0, 20), trial.Between(0.1, 20)) { Microvolts = trial.Between(500, 5000) };
        double clear = noise.FromSeconds + noise.Seconds.Value + BlindSeconds;

        RunResult run = Play(trial.Patient(sinus) with { Disturbances = [noise] });

        AssertNever(run, AlarmChoice.Of("asystole"));
        AssertNever(run, Red, clear);

        // The alarm ecg_lost ends, and the rate returns, after 5 s of rhythm in a row.
        AssertNever(run, AlarmChoice.Of("ecg_lost"), clear + 5);
        AssertRate(run, sinus.Rate.From, clear + 5);
    });

    [Fact]
    public void A_jump_of_up_to_300_mV_neither_raises_a_red_alarm_nor_ends_one() => Repeat(Cases, trial =>
    {
        Passage sinus = trial.Sinus() with { Seconds = 40 }, arrest = trial.Arrest(35);
        double microvolts = trial.OneOf(-1, 1) * Math.Pow(10, trial.Between(3, 5.48));

        // Jumps that hide a beat in each of two intervals in a row can read as a bradycardia, as docs/hazards.md says.
        var jumps = new Disturbance(DisturbanceKind.Step, trial.Between(20, 22), trial.OneOf(trial.Between(0.01, 0.5), trial.Between(4, 10))) { Microvolts = microvolts, EverySeconds = 32 };

        RunResult run = Play(trial.Patient(sinus, arrest) with { Disturbances = [jumps] });

        AssertNever(run, Red, 0, sinus.Seconds);
        AssertStays(run, AlarmsOf(arrest), sinus.Seconds);
    });

    // The matrix row asystole_in_noise has the sizes between the two ranges, where a few cases in a hundred are late.
    [Theory]
    [InlineData((int)DisturbanceKind.White, 150)]
    [InlineData((int)DisturbanceKind.Motion, 50)]
    [InlineData((int)DisturbanceKind.Muscle, 150)]
    public void Noise_in_place_of_a_heartbeat_alarms_within_15_s(int kind, int faintMicrovolts) => Repeat(40, trial =>
    {
        Passage sinus = trial.Sinus();
        var noise = new Disturbance((DisturbanceKind)kind, sinus.Seconds) { Microvolts = trial.OneOf(trial.Between(20, faintMicrovolts), trial.Between(1500, 5000)) };

        RunResult run = Play(trial.Patient(sinus, new(RhythmKind.Asystole, 60)) with { Disturbances = [noise] });

        AssertStays(run, AlarmChoice.Of("asystole", "vf", "vt", "ecg_lost"), sinus.Seconds, BlindSeconds);
        Assert.DoesNotContain(run.HeartRate.Skip((int)(sinus.Seconds + BlindSeconds)), bpm => bpm is > 0 and <= 100);
    });

    [Fact]
    public void With_all_leads_off_there_is_no_rate_no_normal_verdict_and_no_red_alarm_but_a_technical_one() => Repeat(Cases, trial =>
    {
        double off = trial.Between(0, 25);
        Scenario scenario = trial.Patient(trial.Sinus() with { Seconds = 60 }) with { Disturbances = [new(trial.OneOf(DisturbanceKind.Loss, DisturbanceKind.Clip), off)] };
        MonitorRun monitor = Start(scenario);

        for (double seconds = off + 3; seconds < 60; seconds++)
        {
            monitor.RunUntil(seconds);
            Reading reading = Reading.Of(monitor.Loop, seconds, withSt: false);
            Assert.Equal((null, Priority.Medium), (reading.Bpm, reading.Sounding));
            Assert.NotEqual(Verdict.Normal, reading.Verdict);
        }

        RunResult run = monitor.Finish();
        AssertNever(run, Red);
        AssertStays(run, AlarmChoice.Of("ecg_lost"), off, BlindSeconds);
    });

    [Fact]
    public void Noise_that_buries_the_beats_ends_a_normal_verdict() => Repeat(Cases, trial =>
    {
        DisturbanceKind kind = trial.OneOf(DisturbanceKind.White, DisturbanceKind.Muscle, DisturbanceKind.Motion);
        var noise = new Disturbance(kind, trial.Between(20, 22)) { Microvolts = trial.Between(1500, 5000) };

        List<Reading> readings = ScenarioRun.Of(trial.Patient(new Passage(RhythmKind.Sinus, 50)) with { Disturbances = [noise] }).Findings.Readings;

        Assert.Equal(Verdict.Normal, readings.Last(reading => reading.Seconds < noise.FromSeconds).Verdict);
        Assert.DoesNotContain(readings, reading => reading.Seconds > noise.FromSeconds + PromptSeconds && reading.Verdict == Verdict.Normal);
    });
}
