using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Beats;

/// <summary>What breaks other detectors. Each case runs on one lead and on two.</summary>
public class HardSignalTests
{
    private const double ResumeSeconds = 3;

    public static TheoryData<int> LeadCounts => [1, 2];

    [Theory]
    [MemberData(nameof(LeadCounts))]
    public void An_inverted_lead(int leads)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(60, HeartRhythm.Pvcs)).Leads(leads).Alter((lead, _, value) => lead == 0 ? -value : value);

        heart.AssertExact(heart.Run(), ResumeSeconds);
    }

    [Theory]
    [InlineData(1, 40)]
    [InlineData(1, 80)]
    [InlineData(2, 40)]
    [InlineData(2, 80)]
    public void T_waves_taller_than_R(int leads, int bpm)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(60) { Bpm = bpm }).Leads(leads);
        double peakSeconds = 0.3 * Math.Sqrt(60.0 / bpm);
        heart = heart.Alter((_, t, value) => value + heart.Truth.Sum(beat => 1300 * Math.Exp(-Math.Pow((t - beat.Seconds - peakSeconds) / 0.045, 2) / 2)));

        heart.AssertExact(heart.Run(), ResumeSeconds);
    }

    [Theory]
    [MemberData(nameof(LeadCounts))]
    public void A_flat_start_of_45_s(int leads)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(80)).Leads(leads).Alter((_, t, value) => t < 45 ? 0 : value);

        RunResult run = heart.Run();

        Assert.DoesNotContain(run.Beats, beat => beat.Seconds < 44.9);
        heart.AssertExact(run, 45 + ResumeSeconds);
    }

    [Theory]
    [InlineData(1, 3000, 0)]
    [InlineData(2, 3000, 0)]
    [InlineData(1, 0, 1500)]
    [InlineData(2, 0, 1500)]
    public void Loud_noise_while_learning(int leads, int motion, int muscle)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(20) { MotionMicrovolts = motion, MuscleMicrovolts = muscle }, new Scene(10), new Scene(40, HeartRhythm.Pvcs)).Leads(leads);

        heart.AssertExact(heart.Run(), 20 + ResumeSeconds);
    }

    [Theory]
    [InlineData(1, 0.004)]
    [InlineData(2, 0.02)]
    [InlineData(1, 0.1)]
    [InlineData(2, 0.3)]
    public void A_spike_of_50_mV(int leads, double seconds)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(50, HeartRhythm.Pvcs)).Leads(leads)
            .Alter((_, t, value) => value + (50_000 * Math.Max(0, 1 - Math.Abs((t - 20.3) / seconds))));

        RunResult run = heart.Run();

        heart.AssertExact(run, 20.3 + ResumeSeconds);
        Assert.DoesNotContain(run.Alarms, alarm => alarm.Kind is Condition.Asystole or Condition.Vf or Condition.Vt);
    }

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(2, 0.1)]
    [InlineData(1, 6)]
    [InlineData(2, 6)]
    public void Invalid_samples(int leads, double seconds)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(50, HeartRhythm.Pvcs)).Leads(leads).Alter((_, t, value) => t > 20 && t < 20 + seconds ? double.NaN : value);

        RunResult run = heart.Run();

        heart.AssertExact(run, 20 + seconds + ResumeSeconds);
        Assert.DoesNotContain(run.Beats, beat => beat.Seconds > 20.2 && beat.Seconds < 20 + seconds);
        Assert.DoesNotContain(run.Alarms, alarm => alarm.Kind == Condition.Asystole);
    }

    [Theory]
    [InlineData(1, 0.6)]
    [InlineData(2, 0.6)]
    [InlineData(1, 0.35)]
    [InlineData(2, 0.35)]
    public void Alternating_amplitudes(int leads, double gain)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(60) { WanderMicrovolts = 0 }).Leads(leads);
        heart = heart.Alter((_, t, value) => heart.Truth.Count(beat => beat.Seconds < t + 0.3) % 2 == 0 ? gain * value : value);

        heart.AssertExact(heart.Run(), ResumeSeconds);
    }

    [Theory]
    [InlineData(1, 1 / 3.0)]
    [InlineData(2, 1 / 3.0)]
    [InlineData(1, 3)]
    [InlineData(2, 3)]
    public void The_amplitude_falls_to_a_third_or_triples(int leads, double gain)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(30), new Scene(10) { Gain = gain }, new Scene(40, HeartRhythm.Pvcs) { Gain = gain }).Leads(leads);

        heart.AssertExact(heart.Run(), ResumeSeconds);
    }

    [Theory]
    [InlineData(0, 20.1)]
    [InlineData(0, 20.5)]
    [InlineData(1, 20.1)]
    [InlineData(1, 20.5)]
    public void One_of_two_leads_goes_flat(int flat, double seconds)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(30), new Scene(60, HeartRhythm.Pvcs)).Alter((lead, t, value) => lead == flat && t > seconds && t < 60 ? 0 : value);

        RunResult run = heart.Run();

        heart.AssertExact(run, seconds + ResumeSeconds);
        Assert.DoesNotContain(run.Beats, beat => beat.Kind == BeatKind.Ventricular && beat.Seconds < 30);
    }

    [Fact]
    public void An_hour_of_noise()
    {
        Heartbeats heart = Heartbeats.Of(new Scene(20), new Scene(3600, HeartRhythm.Asystole) { MotionMicrovolts = 800, MuscleMicrovolts = 200 }, new Scene(10), new Scene(30, HeartRhythm.Pvcs));

        heart.AssertExact(heart.Run(), 3620 + ResumeSeconds);
    }

    [Theory]
    [InlineData(600)]
    [InlineData(1000)]
    [InlineData(1500)]
    public void White_noise_from_the_start_is_noise_and_no_emergency(int microvolts)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            float[] White() => [.. Enumerable.Range(0, 40 * 250).Select(_ => (float)MathNet.Numerics.Distributions.Normal.Sample(random, 0, microvolts))];

            RunResult run = MonitorRun.Run(new MemoryEcg("white", 250, ["II", "V1"], [White(), White()]).Open());

            Assert.Contains(run.Alarms, alarm => alarm.Kind == Condition.Noise);
            Assert.DoesNotContain(run.Alarms, alarm => alarm.Kind.Priority() == Priority.High);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void A_record_with_hardly_a_beat(int beats)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(10) { WanderMicrovolts = 0 });
        double start = heart.Truth[3].Seconds - 0.3, end = heart.Truth[3 + beats].Seconds - 0.3;

        RunResult run = heart.Alter((_, t, value) => t > start && t < end ? value : 0).Run();

        Assert.Equal(heart.Truth.Skip(3).Take(beats).Select(beat => beat.Seconds), run.Beats.Select(beat => beat.Seconds), (a, b) => Math.Abs(a - b) < 0.05);
        Assert.All(run.Beats, beat => Assert.Equal(BeatKind.Normal, beat.Kind));
    }

    [Theory]
    [MemberData(nameof(LeadCounts))]
    public void P_waves_without_a_QRS_are_no_beats(int leads)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(90) { Gain = 1.8, WanderMicrovolts = 0 }).Leads(leads);

        RunResult run = heart.Alter((_, t, value) => t > 30 && heart.Truth.Any(beat => t - beat.Seconds is > -0.07 and < 0.5) ? 0 : value).Run();

        Assert.DoesNotContain(run.Beats, beat => beat.Seconds > 31);
    }
}
