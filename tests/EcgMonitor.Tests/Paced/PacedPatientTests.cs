using CsCheck;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Pacing;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Paced;

public sealed class PacedPatientTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Ventricular", "Sinus", 1, BeatKind.Paced)]
    [InlineData("Atrial", "Sinus", 1, BeatKind.Normal)]
    [InlineData("Dual", "Sinus", 2, BeatKind.Paced)]
    [InlineData("Dual", "Asystole", 2, BeatKind.Paced)]
    public void Capture_gives_beats_at_the_pacemakers_rate(string chambers, string own, int pulsesPerBeat, BeatKind kind)
    {
        using ScriptedPatient patient = PacedScenario.Patient(new Pacing(Enum.Parse<Chambers>(chambers), 90) { Demand = false }, 60, Enum.Parse<RhythmKind>(own), own == "Sinus" ? 10 : default(Ramp?));

        Assert.InRange(patient.Beats.Count(beat => beat.Kind == kind), 84, 90);
        Assert.InRange(patient.Stimuli.Count, 89 * pulsesPerBeat, 90 * pulsesPerBeat);
    }

    [Theory]
    [InlineData(150)]
    [InlineData(250)]
    public void A_pair_of_pulses_is_the_av_delay_apart(int ms)
    {
        using ScriptedPatient patient = PacedScenario.Patient(new Pacing(Chambers.Dual) { AvMs = ms, Capture = Capture.None });

        Assert.Empty(patient.Beats);
        Assert.Equal(11, patient.Stimuli.Chunk(2).Count(pair => pair is [{ Atrial: true } first, { Atrial: false } second] && Math.Abs(second.Seconds - first.Seconds - (ms / 1000.0)) < 1e-9));
    }

    [Fact]
    public void A_demand_pacemaker_waits_for_a_faster_heart_and_lets_no_interval_grow_past_its_own()
    {
        using ScriptedPatient patient = PacedScenario.Patient(new Pacing(Bpm: 60), 80, RhythmKind.Sinus, new Ramp(90, 30));
        TrueBeat[] beats = [.. patient.Beats];

        Assert.InRange(patient.Stimuli[0].Seconds, 35, 45);
        Assert.Equal([BeatKind.Normal, BeatKind.Paced], beats.Where(beat => beat.Seconds > 45).Select(beat => beat.Kind).Distinct().Order());
        Assert.All(beats.Zip(beats[1..], (before, after) => after.Seconds - before.Seconds), interval => Assert.InRange(interval, 0.4, 1.06));
    }

    [Fact]
    public void Two_chambers_follow_the_patients_own_p_waves()
    {
        using var patient = new ScriptedPatient(new Scenario { Passages = [new Passage(RhythmKind.Standstill, 60) { AtrialBpm = 90, Pacing = new Pacing(Chambers.Dual, 60) }] });

        Assert.InRange(patient.Beats.Count(), 87, 91);
        Assert.DoesNotContain(patient.Stimuli, pulse => pulse.Atrial && pulse.Seconds > 2);
    }

    [Fact]
    public void Nothing_captures_in_vf_and_every_nth_pulse_can_miss()
    {
        using ScriptedPatient fibrillating = PacedScenario.Patient(new Pacing(Bpm: 60), 12, RhythmKind.Vf);
        using ScriptedPatient missing = PacedScenario.Patient(new Pacing(Bpm: 60) { MissEvery = 4 }, 12);

        Assert.Equal((12, 0, 12, 9), (fibrillating.Stimuli.Count, fibrillating.Beats.Count(), missing.Stimuli.Count, missing.Beats.Count()));
    }

    [Fact]
    public void The_frames_keep_a_pulses_area_and_its_overshoots() => Gen.Select(Gen.Double[2000, 700_000], Gen.Double[0.1, 2], Gen.Double[4, 100], Gen.Bool).Sample(
        (microvolts, ms, tailMs, negative) =>
        {
            int sign = negative ? -1 : 1;
            var pulse = new PacePulse(sign * microvolts, ms);
            double area = Alone(pulse).Sum() * Timing.MsPerFrame;
            double withTail = Alone(pulse with { TailMs = tailMs, OvershootMicrovolts = 1000 }).Sum() * Timing.MsPerFrame;

            Assert.InRange(area / (sign * microvolts * ms), 0.99, 1.01);
            Assert.InRange((area - withTail) / (sign * 1000 * tailMs), 0.97, 1.03);
        },
        seed: "0000000000016",
        iter: 20);

    [Fact]
    public void A_recorded_pulse_is_lower_and_wider_and_has_no_edges()
    {
        var pulse = new PacePulse(20_000, 1);
        (float[] sharp, float[] smeared) = (Alone(pulse), Alone(pulse with { RecordedHz = 40 }));

        Assert.InRange(smeared.Max() / sharp.Max(), 0.3, 0.7);
        Assert.True(smeared.Count(value => value > 100) > sharp.Count(value => value > 100));
        Assert.Empty(PacedScenario.Patient(new Pacing { Pulse = pulse with { RecordedHz = 40 } }).FastStretches);
    }

    [Fact]
    public void The_frozen_paced_file_reads_whole_and_is_written_back()
    {
        Scenario scenario = ScenarioFile.Read(Path.Combine(AppContext.BaseDirectory, "Paced", "Frozen", "scenario-2-paced.json"));
        File.WriteAllText(_folder.File("again.json"), ScenarioWriter.Text(scenario, _folder.Path));

        Assert.All([scenario, ScenarioFile.Read(_folder.File("again.json"))], each =>
        {
            Assert.False(each.PaceDetector);
            Assert.Equal(
                [
                    new Pacing(),
                    new Pacing(Chambers.Dual, 80) { Demand = false, AvMs = 250, MissEvery = 5, Pulse = new PacePulse(-700_000, 0.1) { TailMs = 100, OvershootMicrovolts = 1500 } },
                    new Pacing(Chambers.Atrial) { Capture = Capture.None, Pulse = new PacePulse { RecordedHz = 40 } },
                ],
                each.Passages.Select(passage => passage.Pacing));
            Assert.Equal([new KeyPress(Key.SetPaced, 1, Value: (int)PacedSetting.Yes)], each.Keys);
        });
    }

    [Theory]
    [InlineData("""{ "ms": 3 }""", "\"ms\" must be a number from 0.1 to 2")]
    [InlineData("""{ "av_ms": 200 }""", "av_ms")]
    [InlineData("""{ "capture": "atrial" }""", "needs \"chambers\": \"dual\"")]
    [InlineData("""{ "overshoot_uv": 100 }""", "needs \"tail_ms\"")]
    [InlineData("""{ "chambers": "both" }""", "ventricular, atrial, dual")]
    [InlineData("true", "must be an object")]
    public void Wrong_pacing_is_refused_with_its_cause(string pacing, string cause)
    {
        File.WriteAllText(_folder.File("bad.json"), $$"""{ "format": 2, "rhythms": [{ "rhythm": "sinus", "for_s": 5, "pacing": {{pacing}} }] }""");

        Assert.Contains(cause, Assert.Throws<InputException>(() => ScenarioFile.Read(_folder.File("bad.json"))).Message);
    }

    /// <summary>Lead II of one pulse, less the noise under it.</summary>
    private static float[] Alone(PacePulse pulse)
    {
        static float[] LeadII(Pacing pacing) => MemoryEcg.ReadAll(PacedScenario.Patient(pacing, 2)).Leads[1];

        return [.. LeadII(new Pacing(Bpm: 20) { Capture = Capture.None, Pulse = pulse }).Zip(LeadII(null), (with, without) => with - without)];
    }
}
