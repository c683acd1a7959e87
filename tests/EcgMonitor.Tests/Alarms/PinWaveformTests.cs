using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Tests.Alarms;

/// <summary>The ranges are those of IEC 60601-1-8, as manufacturers' manuals give them.</summary>
public class PinWaveformTests
{
    internal static void AssertHighBurst(List<Pulse> tones)
    {
        int[] gaps = Gaps(tones);
        Assert.All(tones[..10], pulse => Assert.InRange(pulse.Ms, 75, 200));
        Assert.All(tones[..10], pulse => Assert.Equal(Sounder.HighHertz, pulse.Value));
        Assert.All([0, 1, 3, 5, 6, 8], after => Assert.InRange(gaps[after], 50, 125));
        Assert.All([2, 7], after => Assert.InRange(gaps[after] - (2 * gaps[0]) - tones[0].Ms, -10, 10));
        Assert.InRange(gaps[4], 350, 1300);
        Assert.InRange(gaps[9], 2500, 15_000);
    }

    internal static void AssertFlashing(List<Pulse> flashes, double lowHertz, double highHertz)
    {
        Assert.True(flashes.Count > 5);
        Assert.All(flashes.Zip(flashes.Skip(1)), pair =>
        {
            double periodMs = pair.Second.StartMs - pair.First.StartMs;
            Assert.InRange(1000 / periodMs, lowHertz, highHertz);
            Assert.InRange(pair.First.Ms / periodMs, 0.2, 0.6);
        });
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(0)]
    [InlineData(2)]
    public void High_priority_is_ten_pulses_and_a_fast_red_flash(double clockErrorPercent)
    {
        var panel = Panel.Ready(null, clockErrorPercent);
        int startMs = panel.NowMs;
        panel.Hold(ConditionMask.Vf, 60);

        Assert.InRange(panel.Tones()[0].StartMs - startMs, 0, 70);
        Assert.All([0, 10, 20, 30], first => AssertHighBurst(panel.Tones()[first..]));
        AssertFlashing(panel.Flashes(Lamps.AlarmHigh), 1.4, 2.8);
        Assert.Empty(panel.Flashes(Lamps.AlarmMedium | Lamps.AlarmLow));
    }

    [Fact]
    public void Medium_priority_is_three_pulses_and_a_slow_yellow_flash()
    {
        var panel = Panel.Ready();
        panel.Hold(ConditionMask.HrHigh, 40);

        List<Pulse> tones = panel.Tones();
        int[] gaps = Gaps(tones);
        Assert.Equal(9, tones.Count);
        Assert.All(tones, pulse => Assert.InRange(pulse.Ms, 125, 250));
        Assert.All([0, 1, 3, 4], after => Assert.InRange(gaps[after], 125, 250));
        Assert.All([2, 5], after => Assert.InRange(gaps[after], 2500, 30_000));
        AssertFlashing(panel.Flashes(Lamps.AlarmMedium), 0.4, 0.8);
    }

    [Fact]
    public void Low_priority_is_one_pulse_and_a_steady_lamp()
    {
        var panel = Panel.Ready();
        panel.Hold(ConditionMask.FramesLost, 40);

        Assert.Equal(2, panel.Tones().Count);
        Assert.InRange(panel.Tones()[0].Ms, 125, 250);
        Assert.True(Gaps(panel.Tones())[0] > 15_000);
        Assert.True(Assert.Single(panel.Flashes(Lamps.AlarmLow)).Ms > 39_800);
    }

    [Fact]
    public void Power_up_lights_every_lamp_and_plays_every_pitch()
    {
        var panel = new Panel();
        panel.Run(10);

        Assert.All(Enum.GetValues<Lamps>().Skip(1), lamp => Assert.True(Assert.Single(panel.Flashes(lamp)).Ms > 1000));
        Assert.Equal([Sounder.LowHertz, Sounder.MediumHertz, Sounder.HighHertz], panel.Tones().Select(pulse => pulse.Value));
        Assert.Equal((Lamps.None, 0), (panel.Lit, panel.Tone));
    }

    [Fact]
    public void A_condition_at_power_up_sounds_when_the_test_is_over()
    {
        var panel = new Panel();
        panel.Hold(ConditionMask.Asystole, 10);

        Assert.InRange(panel.Tones()[3].StartMs, 700, 1000);
        AssertHighBurst(panel.Tones()[3..]);
    }

    [Fact]
    public void Every_ventricular_beat_blinks_even_at_300_bpm_under_an_alarm()
    {
        var panel = Panel.Ready();
        panel.Conditions = ConditionMask.Vt;
        for (int beat = 0; beat < 200; beat++)
        {
            panel.Alarms.OnBeat(new Beat { Kind = beat % 10 == 0 ? BeatKind.Normal : BeatKind.Ventricular });
            panel.Run(0.19);
        }

        panel.Run(1);
        Assert.Equal(180, panel.Flashes(Lamps.Ectopic).Count);
    }

    [Theory]
    [InlineData(Verdict.Pending, 0)]
    [InlineData(Verdict.Normal, (int)Lamps.TriageNormal)]
    [InlineData(Verdict.Abnormal, (int)Lamps.TriageAbnormal)]
    [InlineData(Verdict.Unreadable, (int)Lamps.TriageUnreadable)]
    public void The_verdict_and_test_mode_have_their_lamps(Verdict verdict, int lamp)
    {
        var panel = Panel.Ready();
        panel.Verdict = verdict;
        panel.TestMode = true;
        panel.Run(0.2);

        Assert.Equal((Lamps)lamp | Lamps.TestMode, panel.Lit);
    }

    private static int[] Gaps(List<Pulse> pulses) => [.. pulses.Zip(pulses.Skip(1), (first, next) => next.StartMs - first.EndMs)];
}
