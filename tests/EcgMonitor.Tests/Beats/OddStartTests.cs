using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Beats;

/// <summary>Steps, settling, noise and flat leads at the start, and rates and sizes at the ends of the range.</summary>
public class OddStartTests
{
    [Theory]
    [InlineData(0.008, 1000)]
    [InlineData(0.02, -1000)]
    [InlineData(0.03, 2500)]
    public void A_step_in_the_first_samples_is_no_beat(double seconds, int microvolts)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(20)).Alter((_, t, value) => t < seconds ? value + microvolts : value);

        RunResult run = heart.Run();

        Assert.Empty(run.Alarms);
        Assert.DoesNotContain(run.Beats, beat => beat.Seconds < 0.1 || beat.Kind == BeatKind.Ventricular);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.75)]
    public void A_settling_electrode_makes_no_ventricular_beat(double hertz)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(40)).Leads(1).Alter((_, t, value) => value + (Math.Exp(-t / 6) * (30_000 + (3000 * Math.Sin(2 * Math.PI * hertz * t)))));

        RunResult run = heart.Run();

        Assert.Empty(run.Alarms);
        heart.AssertExact(run, 3);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(10)]
    public void Beats_that_are_missed_after_loud_noise_are_no_pause(int seconds)
    {
        RunResult run = Heartbeats.Of(new Scene(seconds) { MuscleMicrovolts = 2000 }, new Scene(30)).Leads(1).Run();

        Assert.DoesNotContain(run.Alarms, alarm => alarm.Kind == Condition.Pause || alarm.Kind.Priority() == Priority.High);
        Assert.InRange(run.HeartRate[^1] ?? 0, 67, 77);
    }

    [Fact]
    public void With_II_and_V1_flat_from_the_start_the_other_leads_give_the_beats()
    {
        var scenario = new Scenario { Passages = [new(RhythmKind.Sinus, 30)] };
        int whole = ScenarioRun.Of(scenario).Findings.Beats.Count(beat => beat.Seconds > 1);

        Findings flat = ScenarioRun.Of(scenario with { Disturbances = [new(DisturbanceKind.Flat) { Leads = LeadMask.Of(Lead.II) | LeadMask.Of(Lead.V1) }] }).Findings;

        Assert.Empty(flat.Alarms);
        Assert.Equal(whole, flat.Beats.Count(beat => beat.Seconds > 1));
    }

    [Theory]
    [InlineData(0x04)]
    [InlineData(0x84)]
    [InlineData(0xFF)]
    public void At_240_bpm_every_beat_is_found_and_normal(int leads)
    {
        Findings found = ScenarioRun.Of(new Scenario { Leads = leads, Passages = [new(RhythmKind.Svt, 40) { Bpm = 240, QrsMs = 60 }] }).Findings;

        Assert.InRange(found.Beats.Count(beat => beat.Seconds is >= 5 and < 35), 119, 121);
        Assert.All(found.Beats, beat => Assert.Equal(BeatKind.Normal, beat.Kind));
        Assert.DoesNotContain(found.Alarms, alarm => (ConditionMask.Of(alarm.Kind) & ConditionMask.Deadly) != 0);
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(2, 15)]
    [InlineData(1, 20)]
    [InlineData(2, 20)]
    public void A_QRS_of_up_to_20_mV_is_a_beat(int leads, int millivolts)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(40)).Leads(leads);
        double gain = 1000 * millivolts / heart.Ecg.Leads.Max(lead => lead.Max() - lead.Min());
        heart = heart.Alter((_, _, value) => gain * value);

        heart.AssertExact(heart.Run(), 1);
    }
}
