using System.Numerics.Tensors;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Review.Similar;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Tests.Review;

public class AverageBeatTests
{
    [Theory]
    [InlineData(45)]
    [InlineData(60)]
    [InlineData(90)]
    [InlineData(120)]
    public void A_T_wave_that_follows_Hodges_comes_to_the_same_place_at_any_rate(double bpm)
    {
        // The QRS ends some 45 ms after its middle. At 60 bpm the T wave peaks 230 ms later, and ends 310 ms later.
        double share = (310 - (1.75 * (bpm - 60))) / 310;
        double Beat(double ms) => (1000 * Bell(ms, 11)) + (300 * Bell(ms - 45 - (230 * share), 35 * share));
        float[] lead = [.. Enumerable.Range(0, 5000).Select(i => (float)(5000 + Beat(((i * 2) % (60_000 / bpm)) - 100)))];
        var ecg = new MemoryEcg("bells", 500, LeadName.Standard, [.. Enumerable.Repeat(lead, 12)]);
        FoundBeat[] beats = [.. Enumerable.Range(0, (int)(bpm / 6)).Select(n => new FoundBeat(0, 0.11 + (n * 60 / bpm), BeatKind.Normal))];

        AverageBeat average = BeatAverager.Of(ecg.Name, BeatAverager.EightLeads(ecg), beats);

        Assert.Equal(bpm, average.HeartRateBpm, 0.01);
        Assert.Equal(AverageBeat.Centre, TensorPrimitives.IndexOfMax(average.Trace(0)));
        Assert.Equal(1000, average.Trace(0)[AverageBeat.Centre], 30.0);
        Assert.Equal(275, 2.0 * (50 + TensorPrimitives.IndexOfMax(average.Trace(0)[(AverageBeat.Centre + 50)..])), 8.0);
    }

    [Theory]
    [InlineData("bigeminy")]
    [InlineData("250 Hz")]
    [InlineData("1000 Hz")]
    [InlineData("noise")]
    [InlineData("gap")]
    [InlineData("III and aVF for I and II")]
    public void The_same_heart_stays_far_nearer_than_another_in_spite_of(string trouble)
    {
        MemoryEcg clean = TestEcgs.Synthetic(new Scene(10));
        MemoryEcg troubled = trouble switch
        {
            "bigeminy" => TestEcgs.Synthetic(new Scene(10, HeartRhythm.Bigeminy)),
            "250 Hz" => TestEcgs.Synthetic(new Scene(10), rateHz: 250),
            "1000 Hz" => TestEcgs.Synthetic(new Scene(10), rateHz: 1000),
            "noise" => TestEcgs.Synthetic(new Scene(10) { MainsMicrovolts = 20, MuscleMicrovolts = 20, WanderMicrovolts = 500 }),
            "gap" => clean with { Leads = [.. clean.Leads.Select(lead => lead.Select((value, i) => i is > 2000 and < 2400 ? float.NaN : value).ToArray())] },
            _ => clean with { LeadNames = [.. clean.LeadNames.Skip(2)], Leads = clean.Leads[2..] },
        };

        var match = new TemplateMatch(BeatAverager.Of(clean));

        Assert.InRange(match.Distance(new Template(BeatAverager.Of(troubled))) / match.Distance(new Template(BeatAverager.Of(TestEcgs.Patient(1)))), 0, 0.6);
    }

    [Theory]
    [InlineData(1.0, 1.5, 3.0, 3.5, 5.0, 5.5, 7.0, 7.5)]
    [InlineData(1.0, 2.0, 3.0, 5.0, 6.0, 7.0, 8.0)]
    public void The_rate_counts_the_pauses_of_bigeminy_but_not_that_of_a_missed_beat(params double[] seconds)
    {
        FoundBeat[] beats = [.. seconds.Select(time => new FoundBeat(0, time, BeatKind.Normal))];

        Assert.InRange(BeatAverager.Of("", BeatAverager.EightLeads(TestEcgs.Synthetic(new Scene(10))), beats).HeartRateBpm, 60, 65);
    }

    [Fact]
    public void A_beat_is_at_distance_0_from_itself_also_when_moved()
    {
        var match = new TemplateMatch(TestEcgs.Beat(1));

        Assert.Equal(0, match.Distance(new Template(TestEcgs.Beat(1))));
        Assert.Equal(0, match.Distance(new Template(TestEcgs.Beat(1), shift: 5)));
        Assert.InRange(match.Distance(new Template(TestEcgs.Beat(2))), 0.1, 2);
    }

    [Fact]
    public void A_flat_lead_and_an_ecg_without_beats_are_refused_by_name()
    {
        MemoryEcg ecg = TestEcgs.Synthetic(new Scene(10)) with { Name = "ward" };
        MemoryEcg Flat(string name) => ecg with { Leads = [.. ecg.Leads.Select((lead, index) => ecg.LeadNames[index] == name ? new float[lead.Length] : lead)] };

        Assert.All(["I", "II", "V1", "V2", "V3", "V4", "V5", "V6"], name =>
            Assert.StartsWith($"ward: has no signal in {name}", Assert.Throws<InputException>(() => BeatAverager.Of(Flat(name))).Message));
        Assert.StartsWith("ward: too few beats", Assert.Throws<InputException>(() => BeatAverager.Of(ecg.Slice(0, 0.5))).Message);
        Assert.StartsWith("ward: too few beats", Assert.Throws<InputException>(() => BeatAverager.Of(ecg.Slice(0, 0))).Message);
    }

    [Fact]
    public void The_wavelet_approximation_keeps_a_slow_waves_energy_and_drops_a_fast_one()
    {
        float[] slow = [.. Enumerable.Range(0, 256).Select(i => (float)Bell(i - 128, 25))];
        float[] fast = [.. slow.Select((value, i) => value * MathF.Sin(i))];

        Assert.Equal(16, FeatureVector.Approximation(slow).Length);
        Assert.Equal(TensorPrimitives.Norm(slow), TensorPrimitives.Norm(FeatureVector.Approximation(slow)), 0.01);
        Assert.InRange(TensorPrimitives.Norm(FeatureVector.Approximation(fast)) / TensorPrimitives.Norm(fast), 0, 0.03);
    }

    [DataFact]
    public void Kors_gives_the_measured_Frank_leads_as_well_as_the_docs_say()
    {
        MemoryEcg ecg = EcgFiles.Load(Repo.Data("formats/s0010_re"));
        IReadOnlyList<FoundBeat> beats = MonitorRun.Run(ecg.Open()).Beats;
        float[] Mean(float[] lead) => [.. Enumerable.Range(-100, 500).Select(ms => beats.Skip(1).SkipLast(1).Average(beat => lead[beat.Sample + ms]))];

        float[][] derived = FeatureVector.FrankLeads([.. ecg.Leads[..2].Concat(ecg.Leads[6..12]).SelectMany(Mean)]);

        double[] r = [.. derived.Select((axis, i) => Correlation.Pearson(axis.Select(v => (double)v), Mean(ecg.Leads[12 + i]).Select(v => (double)v)))];
        Assert.True(TestEcgs.Docs.Contains($"{r[0]:F2} (X), {r[1]:F2} (Y) and {r[2]:F2} (Z)", StringComparison.Ordinal), string.Join(", ", r));
    }

    private static double Bell(double x, double deviation) => Math.Exp(-x * x / (2 * deviation * deviation));
}
