using CsCheck;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Interpretation;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.St;

public class WaveReaderTests
{
    /// <summary>The median beat may be finished only after the tenth second.</summary>
    private static readonly DrawnEcg Strip = new(12) { Leads = DrawnEcg.AllLeads };

    [Theory]
    [InlineData(75, 80, 360, 300)]
    [InlineData(50, 100, 460, 300)]
    [InlineData(100, 90, 320, 300)]
    [InlineData(70, 150, 460, 300)]
    [InlineData(75, 96, 380, -300)]
    [InlineData(60, 96, 540, 300)]
    public void The_intervals_are_those_drawn(int bpm, int qrsMs, int qtMs, int tMicrovolts)
    {
        WaveReader waves = Read(Strip with { Bpm = bpm, QrsMs = qrsMs, QtMs = qtMs, TMicrovolts = tMicrovolts });

        // Smoothing rounds the drawn corners off, and the drawn T wave has no tail.
        Assert.Equal(150, waves.PrMs, 15.0);
        Assert.InRange(waves.QrsMs, qrsMs - 5, qrsMs + 25);
        Assert.InRange(waves.QtMs, qtMs, qtMs + 40);
        Assert.Equal(30, waves.AxisDegrees);
    }

    [Fact]
    public void A_flat_T_wave_gives_no_QT() => Assert.Equal(0, Read(Strip with { TMicrovolts = 0 }).QtMs);

    [Theory]
    [InlineData("V2 V3", Wall.Anterior)]
    [InlineData("V1 V2", Wall.Anterior)]
    [InlineData("V5 V6", Wall.Lateral)]
    [InlineData("I", Wall.Lateral)]
    [InlineData("II", Wall.Inferior)]
    [InlineData("V3 V4 V5 V6", Wall.Anterior | Wall.Lateral)]
    [InlineData("V2", 0)]
    [InlineData("V1 V3 V5", 0)]
    public void Elevation_in_two_contiguous_leads_names_its_wall(string leads, int walls) =>
        Assert.All([200, 400, 900], microvolts => Assert.Equal(walls, Read(Strip with { St = (lead, _) => leads.Split(' ').Contains(lead) ? microvolts : 0 }).Walls));

    [Fact]
    public void Elevation_in_III_and_aVF_alone_is_inferior() =>
        Assert.Equal(Wall.Inferior, Read(Strip with { St = (lead, _) => lead switch { "I" => -160, "II" => 70, _ => 0 } }).Walls);

    [Theory]
    [InlineData(120, 300, 0)]
    [InlineData(200, 900, 0)]
    [InlineData(200, 300, Wall.Anterior)]
    [InlineData(350, 1200, Wall.Anterior)]
    public void V2_and_V3_need_more_and_a_tall_T_wave_excuses_only_a_little(int microvolts, int tMicrovolts, int walls) =>
        Assert.Equal(walls, Read(Strip with { TMicrovolts = tMicrovolts, St = (lead, _) => lead is "V2" or "V3" ? microvolts : 0 }).Walls);

    [Fact]
    public void A_poor_lead_is_left_out_and_the_others_are_still_read()
    {
        WaveReader waves = Read((Strip with { St = (lead, _) => lead is "II" or "V2" or "V3" ? 300 : 0 }).Draw(), 1 << (int)Lead.II);

        Assert.Equal((Wall.Anterior, TwelveLeadReading.UnknownAxis), (waves.Walls, waves.AxisDegrees));
        Assert.NotEqual(0, waves.QtMs);
    }

    [Fact]
    public void The_angle_is_within_a_degree_of_the_arctangent() =>
        Gen.Select(Gen.Int[-2_000_000, 2_000_000], Gen.Int[-2_000_000, 2_000_000]).Where((x, y) => x != 0 || y != 0)
            .Sample((x, y) => Assert.Equal(double.RadiansToDegrees(Math.Atan2(y, x)), FrontalAxis.Angle(x, y), 1.1), iter: 2000, seed: "00000000axis");

    [Fact]
    public void Any_beat_at_any_rate_is_read_to_the_end() =>
        Gen.Select(Gen.Int, Gen.Int[0, 15], Gen.Int[0, 6000], Gen.Int[0, 255]).Sample(
            (seed, bits, rrMs, poorLeads) =>
            {
                var random = new Random(seed);
                var median = new MedianBeat();
                for (int at = 0; at < median.Microvolts.Length; at++)
                {
                    median.Microvolts[at] = (short)random.Next(-(1 << bits), 1 << bits);
                }

                WaveReader waves = Read(median, rrMs, poorLeads);

                Assert.All([waves.PrMs, waves.QrsMs, waves.QtMs], ms => Assert.InRange(ms, 0, 700));
            },
            iter: 3000,
            seed: "00000000beat");

    [DataFact]
    public void The_anteroseptal_infarct_00177_has_anterior_elevation() =>
        Assert.Equal(Wall.Anterior, Read(EcgFiles.Load(Path.Join(Repo.Data(), "ptb-xl", "00177_hr")), 0).Walls);

    private static WaveReader Read(DrawnEcg ecg) => Read(ecg.Draw(), 0);

    private static WaveReader Read(MemoryEcg ecg, int poorLeads)
    {
        Interpreter interpreter = MedianRun.Play(ecg.Open());
        Assert.True(interpreter.HasMedian);
        return Read(interpreter.Collector.Median, interpreter.Intervals.MeanRrMs, poorLeads);
    }

    private static WaveReader Read(MedianBeat median, int rrMs, int poorLeads)
    {
        var waves = new WaveReader(median);
        waves.Start(rrMs, poorLeads);
        for (int slices = 0; !waves.Step(); slices++)
        {
            Assert.InRange(slices, 0, 50);
        }

        return waves;
    }
}
