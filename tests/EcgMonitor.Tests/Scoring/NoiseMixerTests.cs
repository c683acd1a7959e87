using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.Scoring;

public class NoiseMixerTests
{
    private const int RateHz = 100;

    private static readonly MemoryEcg Spikes = new("spikes", RateHz, ["II"], [[.. Enumerable.Range(0, 700 * RateHz).Select(i => i % RateHz == 50 ? 1000f : 0)]]);
    private static readonly Annotation[] Labels = [.. Enumerable.Range(0, 700).Select(second => new Annotation((second * RateHz) + 50, AnnotationCode.Normal))];

    [Theory]
    [InlineData(0, 100)]
    [InlineData(20, 100)]
    [InlineData(6, 360)]
    public void A_sine_as_tall_as_the_qrs_is_0_dB_and_comes_two_minutes_on_and_two_off(double snrDb, int noiseRateHz)
    {
        float[] added = Added(Noise(noiseRateHz, 50, seconds => 7 * Math.Sin(2 * Math.PI * 5 * seconds)), snrDb);
        double Swing(int from, int to) => added[(from * RateHz)..(to * RateHz)] is var part ? part.Max() - part.Min() : 0;

        double expected = 1000 * Math.Pow(10, -snrDb / 20);
        Assert.Equal(0, Swing(0, 300));
        Assert.Equal(expected, Swing(301, 349), expected / 100);
        Assert.Equal(0, Swing(420, 540), 0.001);
        Assert.Equal(expected, Swing(601, 649), expected / 100);
    }

    [Fact]
    public void Nothing_jumps_where_a_burst_starts_or_ends_or_the_noise_loops()
    {
        float[] added = Added(Noise(RateHz, 50, seconds => 500 + seconds), 20);

        double[] steps = [.. added.Zip(added.Skip(1), (a, b) => (double)Math.Abs(b - a))];
        Assert.InRange(steps.Max(), 1, 1.05 * steps[310 * RateHz]);
    }

    [Fact]
    public void Flat_noise_and_records_without_normal_beats_are_refused()
    {
        Assert.Contains("flat", Assert.Throws<InputException>(() => Added(Noise(RateHz, 10, _ => 3), 6)).Message);
        Assert.Contains("no labelled normal beats", Assert.Throws<InputException>(() => NoiseMixer.Mix(Spikes, [], Spikes, 6)).Message);
    }

    // nst drops the fractions of ADC units when it measures the noise, which makes its gains a little larger.
    [DataTheory]
    [InlineData("106", 1.12113, 0.752748)]
    [InlineData("118", 1.48465, 3.83281)]
    public void The_gains_are_those_that_nst_prints_for_6_dB(string name, double first, double second)
    {
        string record = Repo.Data($"mitdb/{name}");

        double[] gains = NoiseMixer.Gains(EcgFiles.Load(record), AnnotationFile.Read(record + ".atr"), EcgFiles.Load(Repo.Data("noise/em")), 6);

        Assert.InRange(gains[0] / first, 0.98, 1);
        Assert.InRange(gains[1] / second, 0.98, 1);
    }

    private static MemoryEcg Noise(int rateHz, int seconds, Func<double, double> value) =>
        new("noise", rateHz, ["noise"], [[.. Enumerable.Range(0, seconds * rateHz).Select(i => (float)value((double)i / rateHz))]]);

    private static float[] Added(MemoryEcg noise, double snrDb) => [.. NoiseMixer.Mix(Spikes, Labels, noise, snrDb).Leads[0].Zip(Spikes.Leads[0], (a, b) => a - b)];
}
