using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Evaluation.St;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.St;

public class StLevelTests
{
    public static TheoryData<int, int, int> Shifts => new()
    {
        { -800, 75, 60 }, { -400, 45, 50 }, { -200, 110, 60 }, { -100, 60, 60 }, { 0, 75, 50 }, { 100, 90, 50 }, { 200, 60, 50 }, { 400, 120, 60 }, { 800, 75, 60 },
    };

    [Theory]
    [MemberData(nameof(Shifts))]
    public void A_known_shift_reads_within_20_uV_or_10_percent_under_offset_wander_and_hum(int shift, int bpm, int mainsHz)
    {
        var ecg = new DrawnEcg(60)
        {
            Bpm = bpm,
            QtMs = 320,
            St = (_, _) => shift,
            Added = t => 250_000 + (500 * Math.Sin(2 * Math.PI * 0.3 * t)) + (800 * Math.Abs((t % 10) - 5)) + (200 * Math.Sin(2 * Math.PI * mainsHz * t)),
        };

        int?[] levels = StTrend.Of(ecg.Draw()).Leads[0];

        Assert.All(levels[30..], level => Assert.Equal(shift, Assert.NotNull(level), KnownShift.ToleranceMicrovolts(shift)));
    }

    [Theory]
    [InlineData(-1500)]
    [InlineData(0)]
    [InlineData(2000)]
    public void The_slope_is_read_in_microvolts_a_second(int slope)
    {
        StReading reading = Assert.Single(Measure(new DrawnEcg(20) { St = (_, _) => -100, SlopeMicrovoltsPerSecond = slope }.Draw()).St);

        Assert.Equal(slope, reading.SlopeMicrovoltsPerSecond, 100.0);
    }

    [Fact]
    public void Every_fitted_lead_is_measured_and_four_limb_leads_follow_from_I_and_II()
    {
        Dictionary<string, int> drawn = new() { ["I"] = -100, ["II"] = 200, ["V1"] = 50, ["V2"] = 300, ["V3"] = 400, ["V4"] = -250, ["V5"] = -50, ["V6"] = 0 };
        Dictionary<string, int> expected = new(drawn) { ["III"] = 300, ["aVR"] = -50, ["aVL"] = -200, ["aVF"] = 250 };

        IReadOnlyList<StReading> readings = Measure(new DrawnEcg(10) { Leads = [.. drawn.Keys], St = (lead, _) => drawn[lead] }.Draw()).St;

        Assert.Equal(12, readings.Count);
        Assert.All(readings, reading => Assert.Equal(expected[reading.Lead], reading.LevelMicrovolts, 10.0));
    }

    [Fact]
    public void Wild_samples_do_not_move_the_level()
    {
        var run = new MonitorRun(new DrawnEcg(60) { Leads = ["II", "V1", "V4"], St = (_, _) => 150 }.Draw().Open());
        StMonitor st = run.Loop.Analyzer.St;

        // 16 ms later in each third beat, so that the wild sample visits every window.
        for (double seconds = 1.6; seconds < 58; seconds += 2.4 + 0.016)
        {
            run.RunUntil(seconds);
            run.Board.Chip.InjectWildSample((int)Lead.V4);
            Assert.True(seconds < 15 || (st.MeasuredLeads & (1 << (int)Lead.V4)) != 0);
            Assert.True(seconds < 15 || Math.Abs(st.LevelMicrovolts[(int)Lead.V4] - 150) <= 20, $"{st.LevelMicrovolts[(int)Lead.V4]} uV at {seconds} s");
        }
    }

    [Fact]
    public void Gaps_in_the_frames_spoil_neither_the_level_nor_the_average_beat()
    {
        var run = new MonitorRun(new DrawnEcg(70) { St = (_, _) => 150, Added = _ => 250_000 }.Draw().Open());
        StMonitor st = run.Loop.Analyzer.St;
        run.RunUntil(15);
        (int qrsMs, int qtMs) = (st.QrsMs, st.QtMs);

        // 80 ms later in each fifth beat.
        for (double seconds = 16; seconds < 66; seconds += 4 + 0.08)
        {
            run.RunUntil(seconds);
            Assert.Equal(150, st.LevelMicrovolts[(int)Lead.II], 20.0);
            Assert.Equal(qrsMs, st.QrsMs, 8.0);
            Assert.Equal(qtMs, st.QtMs, 16.0);
            run.Board.Chip.Faults.NoDrdy = true;
            run.RunFor(0.06);
            run.Board.Chip.Faults.NoDrdy = false;
        }
    }

    [Fact]
    public void Ventricular_beats_stay_out_of_the_average()
    {
        int Level(HeartRhythm rhythm) => TriageRun.Of(new SyntheticPatient(new Scene(20), new Scene(40, rhythm))).Measurements.St.Single(st => st.Lead == "II").LevelMicrovolts;

        Assert.Equal(Level(HeartRhythm.Sinus), Level(HeartRhythm.Bigeminy), 20.0);
    }

    [Fact]
    public void Without_normal_beats_the_values_are_withdrawn()
    {
        Measurements measured = TriageRun.Of(new SyntheticPatient(new Scene(20), new Scene(20, HeartRhythm.Asystole))).Measurements;

        Assert.Empty(measured.St);
        Assert.Equal((null, null, null), (measured.QrsMs, measured.QtMs, measured.QtcMs));
    }

    [Fact]
    public void The_mean_ignores_one_outlier_wherever_it_falls()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 500; trial++)
        {
            (int level, int outlierAt) = (random.Next(-2000, 2000), random.Next(12));
            var mean = new RobustMean();
            for (int beat = 0; beat < 12; beat++)
            {
                mean.Add(beat == outlierAt ? random.Next(-3000, 3000) : level);
                Assert.True(beat < 2 || Math.Abs(mean.Microvolts - level) <= 10, $"trial {trial}, beat {beat}");
            }
        }
    }

    private static Measurements Measure(MemoryEcg ecg) => TriageRun.Of(ecg.Open()).Measurements;
}
