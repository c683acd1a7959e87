using System.Numerics;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Evaluation.Training;

namespace EcgMonitor.Tests.Beats;

public class FilterTests
{
    private const double Rate = 250;

    [Theory]
    [InlineData(Mains.Hz50)]
    [InlineData(Mains.Hz60)]
    [InlineData(Mains.Either)]
    public void The_response_is_that_of_the_floating_point_filters(Mains mains)
    {
        foreach (double hertz in new[] { 0.5, 1, 2.2, 5, 10, 15, 20, 30, 40, 55, 80 })
        {
            double expected = 450 * Reference(mains, hertz).Magnitude;
            Assert.InRange(Amplitude(FilteredLead.Of(Sine(450, hertz), mains), hertz), expected - 1, expected + 1);
        }
    }

    [Theory]
    [InlineData(Mains.Hz50, 50)]
    [InlineData(Mains.Hz60, 60)]
    [InlineData(Mains.Either, 50)]
    [InlineData(Mains.Either, 60)]
    public void The_mains_average_alone_has_a_true_zero(Mains mains, double hertz) =>
        Assert.InRange(Amplitude(FilteredLead.Of(Sine(2000, hertz), mains, signal => signal.Wide), hertz), 0, 1);

    [Theory]
    [InlineData(50)]
    [InlineData(60)]
    public void Hum_that_is_too_steep_for_a_heart_is_removed_all_the_same(double hertz) =>
        Assert.InRange(FilteredLead.Of(Sine(10_000, hertz), Mains.Either).Skip(500).Max(Math.Abs), 0, 10);

    [Theory]
    [InlineData(300_000)]
    [InlineData(-300_000)]
    [InlineData(399_000)]
    public void An_electrode_offset_changes_nothing(int offset)
    {
        float[] signal = Sine(900, 7);
        int[] plain = FilteredLead.Of(signal, Mains.Either), shifted = FilteredLead.Of([.. signal.Select(value => value + offset)], Mains.Either);

        Assert.InRange(plain.Zip(shifted, (a, b) => Math.Abs(a - b)).Max(), 0, 2);
    }

    [Fact]
    public void A_jump_of_300_mV_does_not_ring() =>
        Assert.InRange(FilteredLead.Of([.. Enumerable.Range(0, 2000).Select(i => i < 777 ? 0f : 300_000)], Mains.Either).Max(Math.Abs), 0, 1);

    [Fact]
    public void The_steepest_sweep_of_the_whole_range_does_not_overflow()
    {
        float[] sweep = [.. Enumerable.Range(0, 3000).Select(i => (float)((Math.Abs((i % 550) - 275) * 2900) - 399_000))];
        double gain = Reference(Mains.Either, 0.01).Magnitude / (2 * Math.PI * 0.01);

        int[] filtered = FilteredLead.Of(sweep, Mains.Either);

        Assert.Equal(2900 * Rate * gain, filtered.Max(), 200.0);
        Assert.Equal(-2900 * Rate * gain, filtered.Min(), 200.0);
    }

    [Fact]
    public void No_input_drives_the_output_out_of_range()
    {
        var random = new Random(3);
        foreach (int step in new[] { 500, 3000, 20_000, 800_000 })
        {
            float level = 0;
            float[] walk = [.. Enumerable.Range(0, 20_000).Select(_ => level = Math.Clamp(level + random.Next(-step, step), -400_000, 400_000))];
            Assert.InRange(FilteredLead.Of(walk, Mains.Either).Max(Math.Abs), 0, 1 << 18);
        }
    }

    [Theory]
    [InlineData(1_700)]
    [InlineData(-2_500)]
    [InlineData(390_000)]
    public void A_lone_wild_sample_vanishes_wherever_it_falls_in_a_block(int microvolts)
    {
        for (int at = 400; at < 408; at++)
        {
            float[] signal = new float[800];
            signal[at] = microvolts;
            Assert.InRange(FilteredLead.Of(signal, Mains.Either).Max(Math.Abs), 0, 1);
        }
    }

    [Fact]
    public void Neither_lead_leaks_into_the_other()
    {
        var random = new Random(9);
        float[][] signals = [.. Enumerable.Range(0, 2).Select(lead => Enumerable.Range(0, 4001)
            .Select(i => (float)(((1 - (2 * lead)) * 390_000) + random.Next(-700, 700) + (i % 500 == 100 * lead ? -9000 : 0) + (i / (1100 + (lead * 300)) % 2 * (lead - 0.5) * 900_000))).ToArray())];
        var history = new FrameHistory();
        LeadSignal[] both = [new() { Lead = Lead.V1 }, new() { Lead = Lead.V6 }];
        var filters = new LeadFilters(history, both[0], both[1], Mains.Either);
        int[][] alone = [.. signals.Select(signal => FilteredLead.Of(signal, Mains.Either))];
        byte[] frame = new byte[FrameHistory.BytesPerFrame];

        for (int i = 0; i < signals[0].Length; i++)
        {
            FrameHistory.Encode((int)signals[0][i], frame, Lead.V1);
            FrameHistory.Encode((int)signals[1][i], frame, Lead.V6);
            frame.CopyTo(history.Bytes, (i & FrameHistory.Mask) * FrameHistory.BytesPerFrame);
            if (i > 0 && i % 8 == 0)
            {
                filters.Run(i - 8);
                Assert.All([0, 1], lead => Assert.Equal(alone[lead][(i - 8)..i], both[lead].Filtered.Skip((i - 8) & LeadSignal.Mask).Take(8)));
            }
        }
    }

    [Fact]
    public void A_complex_comes_out_after_the_stated_delays()
    {
        float[] signal = [.. Enumerable.Range(0, 800).Select(i => Math.Max(0, 1000f - (90 * Math.Abs(i - 400))))];

        Assert.Equal(400 + LeadSignal.WideDelayFrames, FilteredLead.Of(signal, Mains.Either, lead => lead.Wide).Index().MaxBy(sample => sample.Item).Index);
        Assert.InRange(FilteredLead.Of(signal, Mains.Either).Index().MaxBy(sample => sample.Item).Index - 400, LeadSignal.FilteredDelayFrames - 1, LeadSignal.FilteredDelayFrames);
    }

    [Fact]
    public void Microvolts_survive_a_frame()
    {
        var history = new FrameHistory();
        var random = new Random(5);
        for (int i = 0; i < 5000; i++)
        {
            int microvolts = random.Next(-400_000, 400_000);
            FrameHistory.Encode(microvolts, history.Bytes, (Lead)(i % 8));
            Assert.Equal(microvolts, history.Microvolts(0, (Lead)(i % 8)));
        }
    }

    private static float[] Sine(double microvolts, double hertz) => [.. Enumerable.Range(0, 5001).Select(i => (float)(microvolts * Math.Sin(2 * Math.PI * hertz * i / Rate)))];

    private static double Amplitude(int[] output, double hertz) =>
        2 * Enumerable.Range(2500, 2500).Aggregate(Complex.Zero, (sum, i) => sum + Complex.FromPolarCoordinates(output[i], 2 * Math.PI * hertz * i / Rate)).Magnitude / 2500;

    private static Complex Reference(Mains mains, double hertz)
    {
        Complex z = Complex.FromPolarCoordinates(1, -2 * Math.PI * hertz / Rate);
        Complex Fir(params double[] taps) => taps.Index().Aggregate(Complex.Zero, (sum, tap) => sum + (tap.Item * Complex.Pow(z, tap.Index))) / taps.Sum();

        double w60 = 2 * Math.PI * 60 / Rate, end = -(1 + (2 * Math.Cos(w60))) / (2 * Math.Cos(2 * w60)), t = Math.Tan(Math.PI * 2.2 / Rate);
        Complex hum = mains switch
        {
            Mains.Hz50 => Fir(1, 1, 1, 1, 1),
            Mains.Hz60 => Fir(end, 1, 1, 1, end),
            _ => Fir(1, 1, 1, 1, 1) * Fir(1, -2 * Math.Cos(w60), 1),
        };
        return hum * Fir(0.75, 1, 1, 1, 1, 1, 1, 0.75) * (1 - z) / (1 + t - ((1 - t) * z));
    }
}
