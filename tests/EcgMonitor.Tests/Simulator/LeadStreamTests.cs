using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Simulator;

public class LeadStreamTests
{
    [Theory]
    [InlineData("MLII,V5", "MLII as II, V5")]
    [InlineData("V5,MLII", "V5, MLII as II")]
    [InlineData("ECG1,ECG2", "ECG1 as II, ECG2 as V1")]
    [InlineData("ECG,ECG", "ECG as II, ECG as V1")]
    [InlineData("V,II", "V as V1, II")]
    [InlineData("III,V", "III as II, V as V1")]
    [InlineData("II,III", "II, I from II and III")]
    [InlineData("I,II,III", "I, II")]
    [InlineData("ECG I,ECG I filtered", "ECG I as I")]
    [InlineData("i,ii,iii,avr,avl,avf,v1,v2,v3,v4,v5,v6,vx", "I, II, V1, V2, V3, V4, V5, V6")]
    public void Leads_go_to_their_channels_by_name_and_the_rest_in_order(string names, string expected) =>
        Assert.Equal(expected, new LeadMap(names.Split(',')).ToString());

    [Fact]
    public void A_four_channel_part_gets_leads_only_on_the_channels_that_it_has() =>
        Assert.Equal("II, V1 as I", new LeadMap(["II", "V1"], channels: 4).ToString());

    [Fact]
    public void Any_two_limb_leads_give_I_and_II()
    {
        Dictionary<string, float> limbs = new() { ["I"] = 300, ["II"] = 1000, ["III"] = 700, ["aVR"] = -650, ["aVL"] = -200, ["aVF"] = 850 };
        foreach ((string a, string b) in limbs.Keys.SelectMany(a => limbs.Keys.Where(b => b != a).Select(b => (a, b))))
        {
            float[][] leads = LeadStream.ReadAll(new MemoryEcg("limbs", 250, [a, b], [[limbs[a]], [limbs[b]]]).Open());

            Assert.Equal(300, leads[(int)Lead.I].Single(), 0.01);
            Assert.Equal(1000, leads[(int)Lead.II].Single(), 0.01);
        }
    }

    [Theory]
    [InlineData(100, 30)]
    [InlineData(128, 40)]
    [InlineData(250, 100)]
    [InlineData(360, 85)]
    [InlineData(512.414, 85)]
    [InlineData(1000, 1)]
    [InlineData(8000, 40)]
    public void A_sine_in_the_band_keeps_its_size_and_its_time(double rateHz, double hertz)
    {
        float[] frames = Resample(rateHz, 8, t => 300_000 + (1000 * double.SinPi(2 * hertz * t)));

        Assert.Equal(2000, frames.Length);
        Assert.All(Enumerable.Range(50, 1900), frame => Assert.Equal(300_000 + (1000 * double.SinPi(2 * hertz * frame / 250)), frames[frame], 2.0));
    }

    [Theory]
    [InlineData(360, 141)]
    [InlineData(512.414, 200)]
    [InlineData(2000, 760)]
    public void A_sine_above_the_band_is_70_dB_down(double rateHz, double hertz) =>
        Assert.InRange(Resample(rateHz, 4, t => 10_000 * double.SinPi(2 * hertz * t))[50..^50].Max(Math.Abs), 0, 3.2);

    [Fact]
    public void The_frames_do_not_depend_on_how_the_input_is_handed_over()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 40; trial++)
        {
            double rateHz = trial % 4 == 0 ? 250 : 50 + (random.NextDouble() * 2000);
            float[] samples = [0, .. Enumerable.Range(0, random.Next(3000)).Select(i => i % 700 > 500 ? float.NaN : random.Next(1000))];
            var ecg = new MemoryEcg("trickle", rateHz, ["II"], [samples]);
            float[] whole = LeadStream.ReadAll(ecg.Open())[(int)Lead.II];

            Assert.Equal(Math.Ceiling(samples.Length * 250 / rateHz), whole.Length);
            Assert.Equal(whole, LeadStream.ReadAll(new Trickle(ecg.Open(), random))[(int)Lead.II]);
        }
    }

    [Fact]
    public void An_empty_input_has_no_frames() => Assert.Empty(Resample(360, 0, _ => 0));

    [Fact]
    public void A_gap_makes_no_step_and_is_marked_once_it_is_long()
    {
        float[] frames = Resample(360, 12, t => t switch { < 1 => 500, < 1.1 => double.NaN, < 3 => 500, < 5 => double.PositiveInfinity, _ => 3000 });
        float[] valid = [.. frames.Where(float.IsFinite)];

        Assert.InRange(Array.FindIndex(frames, float.IsNaN), 799, 801);
        Assert.InRange(Array.FindLastIndex(frames, float.IsNaN), 1249, 1250);
        Assert.InRange(valid.Zip(valid[1..], (a, b) => Math.Abs(b - a)).Max(), 0, 6);
        Assert.Equal(3000, frames[^1], 0.01);
    }

    private static float[] Resample(double rateHz, double seconds, Func<double, double> signal)
    {
        float[] samples = [.. Enumerable.Range(0, (int)(seconds * rateHz)).Select(i => (float)signal(i / rateHz))];
        return LeadStream.ReadAll(new MemoryEcg("made", rateHz, ["II"], [samples]).Open())[(int)Lead.II];
    }

    private sealed class Trickle(IEcgSource inner, Random random) : IEcgSource
    {
        public string Name => inner.Name;

        public double SampleRateHz => inner.SampleRateHz;

        public IReadOnlyList<string> LeadNames => inner.LeadNames;

        public long? Length => null;

        public IReadOnlyList<string> Warnings => [];

        public int Read(Span<float> microvolts) => inner.Read(microvolts[..random.Next(1, 40)]);

        public void Dispose() => inner.Dispose();
    }
}
