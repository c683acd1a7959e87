using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.St;

namespace EcgMonitor.Tests.Triage;

public class VerdictTests
{
    private static readonly Dictionary<string, (Scene Scene, TriageReason Reason)> Findings = new()
    {
        ["47 bpm"] = (new Scene(20) { Bpm = 47 }, TriageReason.SlowRate),
        ["105 bpm"] = (new Scene(20) { Bpm = 105 }, TriageReason.FastRate),
        ["small"] = (new Scene(20) { Gain = 0.3 }, TriageReason.LowVoltage),
        ["PVCs"] = (new Scene(20, HeartRhythm.Pvcs), TriageReason.Ectopy),
        ["PACs"] = (new Scene(20, HeartRhythm.Pacs) { EctopicEvery = 5 }, TriageReason.Ectopy),
        ["bigeminy"] = (new Scene(10, HeartRhythm.Bigeminy), TriageReason.Ectopy),
        ["VT"] = (new Scene(10, HeartRhythm.Vt), TriageReason.RhythmAlarm),
        ["VF"] = (new Scene(10, HeartRhythm.Vf), TriageReason.RhythmAlarm),
        ["asystole"] = (new Scene(10, HeartRhythm.Asystole), TriageReason.RhythmAlarm),
        ["ST elevation"] = (new Scene(10) { StMicrovolts = 300 }, TriageReason.StElevation),
        ["ST depression"] = (new Scene(10) { StMicrovolts = -200 }, TriageReason.StDepression),
    };

    public static TheoryData<string> FindingNames => [.. Findings.Keys];

    [Theory]
    [InlineData(52, 11)]
    [InlineData(63, 12)]
    [InlineData(97, TriageMonitor.LatestVerdictSeconds)]
    public void A_healthy_patient_is_normal_with_the_first_twelve_lead_reading_and_stays_so(int bpm, int seconds)
    {
        TriageChange only = Assert.Single(Judge(new Scene(90) { Bpm = bpm, MainsMicrovolts = 100, WanderMicrovolts = 200 }).Changes);

        Assert.Equal((Verdict.Normal, 0), (only.Verdict, only.Reasons));
        Assert.InRange(only.Seconds, 9, seconds);
    }

    [Theory]
    [MemberData(nameof(FindingNames))]
    public void Each_finding_makes_the_verdict_abnormal_and_is_named(string name)
    {
        TriageRun run = Judge(Findings[name].Scene);

        Assert.Equal(Verdict.Abnormal, run.Verdict);
        Assert.Contains(Findings[name].Reason, TriageText.Reasons(run.Reasons));
    }

    [Fact]
    public void Any_one_measured_lead_gives_a_verdict_and_upside_down_it_fails_the_template()
    {
        MemoryEcg twelve = MemoryEcg.ReadAll(new SyntheticPatient(new Scene(10)));
        Assert.All(new[] { "I", "II", "V1", "V2", "V3", "V4", "V5", "V6" }, lead =>
        {
            float[] samples = twelve.Leads[twelve.LeadNames.ToList().IndexOf(lead)];
            TriageRun With(int sign) => TriageRun.Of((twelve with { LeadNames = [lead], Leads = [[.. samples.Select(value => sign * value)]] }).Open());

            Assert.Equal(Verdict.Normal, With(1).Verdict);
            Assert.True(With(-1).Has(TriageReason.Shape));
        });
    }

    [Fact]
    public void A_wide_QRS_is_abnormal() => Assert.True(TriageRun.Of(new DrawnEcg(10) { QrsMs = 150, QtMs = 440 }.Draw().Open()).Has(TriageReason.WideQrs));

    [Fact]
    public void One_PVC_counts_wherever_it_falls_in_a_strip()
    {
        for (int seconds = 1; seconds <= 18; seconds++)
        {
            var patient = new SyntheticPatient(new Scene(seconds), new Scene(0.9, HeartRhythm.Pvcs) { EctopicEvery = 1 }, new Scene(19.1 - seconds));

            TriageRun run = TriageRun.Of(patient);

            Assert.Contains(patient.Beats, beat => beat.Kind == BeatKind.Ventricular);
            Assert.True(run.Verdict == Verdict.Abnormal, $"A PVC after {seconds} s gave {run.Verdict}.");
        }
    }

    [Fact]
    public void The_verdict_follows_the_patient()
    {
        TriageRun run = Judge(new Scene(30), new Scene(10, HeartRhythm.Vt), new Scene(140));

        Assert.Equal(Verdict.Normal, run.Changes[0].Verdict);
        Assert.Equal(Verdict.Abnormal, run.Changes[1].Verdict);
        Assert.InRange(run.Changes[1].Seconds, 30, 33);
        Assert.Equal(Verdict.Normal, run.Verdict);
        Assert.True(run.Changes[^1].Seconds > 40 + TriageMonitor.HoldSeconds);
        Assert.Single(run.Doubts);
    }

    [Fact]
    public void Without_electrodes_it_is_unreadable_and_a_verdict_follows_within_20_s_of_their_return()
    {
        var off = new Scene(30) { Loose = LooseElectrodes.RightArm | LooseElectrodes.LeftArm | LooseElectrodes.LeftLeg };

        TriageRun run = Judge(new Scene(20), off, new Scene(20));

        TriageChange lost = run.Changes[1];
        Assert.Equal((Verdict.Unreadable, 1 << (int)TriageReason.NoSignal), (lost.Verdict, lost.Reasons));
        Assert.InRange(lost.Seconds, 20, 22);
        Assert.Equal(Verdict.Normal, run.Verdict);
    }

    [Fact]
    public void A_bad_signal_is_never_normal()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 60; trial++)
        {
            var noise = new Scene(30) { Gain = 0, MotionMicrovolts = random.Next(2) * random.Next(1500), MuscleMicrovolts = random.Next(2) * random.Next(800), MainsMicrovolts = random.Next(500) };
            MemoryEcg ecg = MemoryEcg.ReadAll(new SyntheticPatient([noise], trial));

            TriageRun run = TriageRun.Of((trial % 2 == 0 ? ecg : ecg with { LeadNames = ["I"], Leads = [ecg.Leads[0]] }).Open());

            Assert.DoesNotContain(run.Changes, change => change.Verdict == Verdict.Normal);
        }
    }

    [Fact]
    public void Noise_that_buries_a_healthy_patient_ends_a_normal_verdict_within_seconds()
    {
        TriageRun run = Judge(new Scene(30), new Scene(30) { MotionMicrovolts = 1500, MuscleMicrovolts = 500 });

        Assert.Equal(Verdict.Normal, run.Changes[0].Verdict);
        Assert.InRange(run.Changes[1].Seconds, 30, 37);
        Assert.DoesNotContain(run.Changes.Skip(1), change => change.Verdict == Verdict.Normal);
    }

    [Fact]
    public void The_verdict_is_renewed_even_while_noise_takes_every_slice() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var patient = new SyntheticPatient([new Scene(30), new Scene(10) { MotionMicrovolts = 1500, MuscleMicrovolts = 500 }], seed);

        Assert.InRange(TriageRun.Of(patient).Changes[1].Seconds, 30, 38);
    });

    [Fact]
    public void A_new_patient_inherits_nothing_even_as_the_frame_count_wraps()
    {
        var sick = new Scene(30, HeartRhythm.Bigeminy) { StMicrovolts = 400 };
        var run = new MonitorRun(new SyntheticPatient(sick, new Scene(20)), new RunOptions { StartFrame = int.MaxValue - (36 * Timing.FramesPerSecond) + 1 });
        TriageMonitor triage = run.Loop.Analyzer.Triage;
        run.RunUntil(32);
        Assert.Equal(Verdict.Abnormal, triage.Verdict);

        run.Loop.Alarms.NewPatient();
        run.RunFor(1);
        Assert.Equal((Verdict.Pending, 0), (triage.Verdict, triage.Reasons));
        run.RunFor(11);

        Assert.Equal(Verdict.Normal, triage.Verdict);
    }

    private static TriageRun Judge(params Scene[] script) => TriageRun.Of(new SyntheticPatient(script));
}
