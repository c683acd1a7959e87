using System.Numerics;
using System.Xml.Linq;
using EcgMonitor.Records;
using EcgMonitor.Review.Wavelets;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Review;

public class WaveletTests
{
    private const int RateHz = 250;

    private static readonly int OneHzRow = MorletTransform.FrequenciesHz.ToList().IndexOf(1);

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(1001)]
    public void The_modes_sum_to_the_input(int length)
    {
        var random = new Random(length);
        float[] signal = [.. Enumerable.Range(0, length).Select(i => (float)(Math.Sin(i / 20.0) + random.NextDouble() + (i / 500.0)))];

        Decomposition parts = Ceemd.Decompose(signal);

        Assert.InRange(parts.Modes.Count, length > 1000 ? 6 : 0, 12);
        Assert.All(Enumerable.Range(0, length), i => Assert.Equal(signal[i], parts.Residue[i] + parts.Modes.Sum(mode => mode[i]), 1e-4));
    }

    [Fact]
    public void Sifting_takes_the_faster_of_two_tones()
    {
        float[] signal = Wave(4, t => Sine(20, t) + (2 * Sine(2, t)));

        new Sifter(signal.Length).ToFirstMode(signal);

        Assert.InRange(RmsDifference(signal, Wave(4, t => Sine(20, t))), 0, 0.02);
    }

    [Fact]
    public void Denoising_drops_the_hum_and_keeps_the_slow_wave()
    {
        float[] denoised = Ceemd.Denoise(Wave(4, t => Sine(2, t) + (0.5 * Sine(60, t))));

        Assert.InRange(RmsDifference(denoised, Wave(4, t => Sine(2, t))), 0, 0.03);
    }

    [Fact]
    public void The_seed_decides_the_result()
    {
        float[] signal = Wave(2, t => Sine(2, t) + Sine(31, t));

        Assert.Equal(Ceemd.Denoise(signal, 7), Ceemd.Denoise(signal, 7));
        Assert.NotEqual(Ceemd.Denoise(signal, 7), Ceemd.Denoise(signal, 8));
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(-2.0)]
    public void Two_sines_of_one_frequency_give_their_amplitudes_their_phase_difference_and_index_1(double radians)
    {
        CrossSpectrum spectrum = Cross(t => 3 * Math.Sin((Math.Tau * t) + radians), t => 2 * Sine(1, t));

        Complex middle = spectrum.Row(OneHzRow)[900];
        Assert.Equal(6, middle.Magnitude, 0.001);
        Assert.Equal(radians, middle.Phase, 0.001);
        Assert.Equal(1, spectrum.Band().Index, 0.001);
        Assert.InRange(spectrum.Row(OneHzRow + 16)[900].Magnitude, 0, 0.001);
    }

    [Fact]
    public void A_drifting_phase_gives_an_index_near_0() => Assert.InRange(Cross(t => Sine(1.1, t), t => Sine(1, t)).Band().Index, 0, 0.06);

    [Fact]
    public void A_phase_that_swings_by_a_radian_gives_the_Bessel_function_of_1() =>
        Assert.Equal(0.765, Cross(t => Math.Sin((Math.Tau * t) + Sine(2 / 57.3, t)), t => Sine(1, t)).At(OneHzRow).Index, 0.02);

    [Fact]
    public void The_classifier_draws_its_line_midway_between_the_classes()
    {
        // Means 1 and 5 and a pooled variance of 2 give log odds of 2x - 6.
        LinearClassifier classifier = LinearClassifier.Fit([([0], false), ([2], false), ([4], true), ([6], true)]);

        Assert.Equal(2, classifier.Weights[0], 9);
        Assert.Equal(0.5, classifier.Probability([3]), 9);
    }

    [Fact]
    public void A_case_that_is_left_out_cannot_pull_the_line_its_way()
    {
        (double[], bool)[] cases = [([0], false), ([1], false), ([5], false), ([7], true), ([8], true), ([10], true)];

        Assert.True(LinearClassifier.Fit(cases).Probability([5]) < 0.5);
        Assert.Equal([false, false, true, true, true, true], LinearClassifier.LeaveOneOut(cases));
    }

    [Fact]
    public void Welchs_test_gives_the_p_that_SciPy_gives() => Assert.Equal(0.04489685, GroupDifference.Of([1, 2, 3, 4], [2, 6, 9, 13, 14], x => x).P!.Value, 6);

    [Fact]
    public void The_command_finds_a_strip_like_itself_draws_it_and_refuses_a_short_one()
    {
        using var folder = new TempFolder();
        string minute = TestEcgs.Save(folder, "minute", TestEcgs.Synthetic(new Scene(60, HeartRhythm.Bigeminy)));
        string brief = TestEcgs.Save(folder, "brief", TestEcgs.Synthetic(new Scene(10)));

        var run = Ecgmon.Run("wavelet", brief, minute, "--template", minute, "--out", folder.Path, "--json");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("brief: the strip lasts 10 s", run.Error);
        Assert.Equal(1, run.JsonLines[1].GetProperty("index").GetDouble(), 4);
        Assert.Equal(1, run.JsonLines[1].GetProperty("cross_correlation").GetDouble(), 4);
        Assert.Null(run.JsonLines[1].GetProperty("opinion").GetString());
        Assert.Equal(4, XElement.Load(folder.File("minute.svg")).Descendants().Count(element => element.Name.LocalName == "image"));
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(float.NaN)]
    public void A_flat_or_missing_lead_gets_no_opinion(float value) =>
        Assert.Throws<InputException>(() => WaveletOpinion.Of(new MemoryEcg("flat", RateHz, ["II"], [Wave(60, _ => value)])));

    [DataFact]
    public void The_experiment_gives_the_figures_in_the_docs_and_the_table_in_the_source()
    {
        var experiment = new WaveletExperiment(WaveletSubjects.Load(Repo.Data()), WaveletStrip.NormalTemplate);

        foreach ((GroupDifference d, string f) in new[] { (experiment.Index, "F2"), (experiment.Magnitude, "F2"), (experiment.CrossCorrelation, "F2"), (experiment.HeartRateBpm, "F0") })
        {
            string Text(double value) => value.ToString(f, System.Globalization.CultureInfo.InvariantCulture);
            Assert.Contains($"| {Text(d.NormalMean)} ± {Text(d.NormalSd)} | {Text(d.ArrhythmicMean)} ± {Text(d.ArrhythmicSd)} | {d.P:G1} |", TestEcgs.Docs);
        }

        Assert.All(experiment.Classifiers, c => Assert.Contains($"| {c.Features} | {c.NormalRight} | {c.ArrhythmicRight} | {c.ControlsRight} |", TestEcgs.Docs));
        Assert.Equal("sel16795", Assert.Single(experiment.RealTemplates(), real => real.Index.P < 0.05).Template);
        LinearClassifier fit = experiment.Fit();
        Assert.All(fit.Weights.Append(fit.Bias).Zip(WaveletTable.Classifier.Weights.Append(WaveletTable.Classifier.Bias)), pair => Assert.Equal(pair.First, pair.Second, 0.02));
    }

    private static double Sine(double hz, double seconds) => Math.Sin(Math.Tau * hz * seconds);

    private static float[] Wave(int seconds, Func<double, double> value) => [.. Enumerable.Range(0, seconds * RateHz).Select(i => (float)value((double)i / RateHz))];

    private static CrossSpectrum Cross(Func<double, double> signal, Func<double, double> template) =>
        new(new MorletTransform(Wave(60, signal), RateHz), new MorletTransform(Wave(60, template), RateHz));

    /// <summary>Half a second at each end is left out.</summary>
    private static double RmsDifference(float[] a, float[] b) => Math.Sqrt(a.Zip(b, (x, y) => Math.Pow(x - y, 2)).Skip(RateHz / 2).SkipLast(RateHz / 2).Average());
}
