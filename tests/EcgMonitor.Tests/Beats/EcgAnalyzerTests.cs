using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Training;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Beats;

public class EcgAnalyzerTests
{
    [Fact]
    public void It_gives_beats_rate_conditions_ST_and_a_verdict()
    {
        var heart = Heartbeats.Of(new Scene(30), new Scene(30, HeartRhythm.Bigeminy));
        var analyzer = new EcgAnalyzer(Mains.Hz50, Lead.II, Lead.V1);
        int[][] rows = Rows(heart);
        List<FoundBeat> beats = [];

        foreach (int[] row in rows)
        {
            if (analyzer.Add(row))
            {
                beats.Add(new FoundBeat(analyzer.BeatSample, analyzer.BeatSample / 250.0, analyzer.BeatKind));
            }
        }

        heart.AssertExact(new RunResult("", 250, 58, beats, [], []), 1);
        Assert.InRange(analyzer.HeartRateBpm, 67, 77);
        Assert.True(analyzer.IsActive(Condition.Bigeminy));
        Assert.False(analyzer.IsActive(Condition.Vf));
        Assert.Equal(Verdict.Abnormal, analyzer.Verdict);
        Assert.True(analyzer.TryGetStLevel(Lead.II, out int level));
        Assert.InRange(level, -80, 80);
        Assert.False(analyzer.TryGetStLevel(Lead.V5, out _));
    }

    [Fact]
    public void A_new_patient_is_analysed_as_by_a_new_analyzer()
    {
        int[][] rows = Rows(Heartbeats.Of(new Scene(40, HeartRhythm.Couplets) { MotionMicrovolts = 150 }));
        var used = new EcgAnalyzer(Mains.Either, Lead.II, Lead.V1);
        int[][] earlier = Rows(Heartbeats.Of(new Scene(21) { Gain = 3 }, new Scene(11, HeartRhythm.Vt)));
        Array.ForEach(earlier, row => used.Add(row));

        used.NewPatient();

        (int, BeatKind, int)[] Beats(EcgAnalyzer analyzer, int start) => [.. rows.Where(analyzer.Add).Select(_ => (analyzer.BeatSample - start, analyzer.BeatKind, analyzer.HeartRateBpm))];
        Assert.Equal(Beats(new EcgAnalyzer(Mains.Either, Lead.II, Lead.V1), 0), Beats(used, earlier.Length));
    }

    [Fact]
    public void No_mixture_of_signals_gaps_and_orders_makes_it_throw_or_go_back_in_time()
    {
        int[][] rows = Rows(Heartbeats.Of(new Scene(20, HeartRhythm.Pvcs), new Scene(10, HeartRhythm.Vt), new Scene(10, HeartRhythm.Vf), new Scene(20) { MotionMicrovolts = 900 }));
        var random = new Random(17);
        var analyzer = new EcgAnalyzer(Mains.Either, Lead.II, Lead.V1);
        Action[] events = [analyzer.Relearn, analyzer.ConfirmReferenceBeats, analyzer.NewPatient, () => analyzer.Skip(random.Next(8)), () => analyzer.Skip(random.Next(2000)), () => { }];
        int last = -1000, beats = 0;
        for (int stretch = 0; stretch < 3000; stretch++)
        {
            double[] gains = [Math.Pow(60, (2 * random.NextDouble()) - 1), Math.Pow(60, (2 * random.NextDouble()) - 1)];
            foreach (int[] row in rows.Skip(random.Next(rows.Length)).Take(random.Next(3000)))
            {
                if (analyzer.Add([(int)(row[0] * gains[0]), (int)(row[1] * gains[1])]))
                {
                    Assert.True(analyzer.BeatSample > last);
                    last = analyzer.BeatSample;
                    beats++;
                }
            }

            events[random.Next(events.Length)]();
        }

        Assert.True(beats > 3000);
    }

    [Fact]
    public void Wrong_arguments_are_refused()
    {
        Assert.Throws<ArgumentException>(() => new EcgAnalyzer(Mains.Either));
        Assert.Throws<ArgumentException>(() => new EcgAnalyzer(Mains.Either, Lead.None));
        Assert.Throws<ArgumentException>(() => new EcgAnalyzer(Mains.Either, Lead.I, Lead.I));
        Assert.Throws<ArgumentException>(() => new EcgAnalyzer(Mains.Either, Lead.I).Add([1, 2]));
    }

    private static int[][] Rows(Heartbeats heart)
    {
        float[][] leads = LabelledSignal.AtChipRate(heart.Ecg);
        return [.. leads[0].Zip(leads[1], (a, b) => new[] { (int)a, (int)b })];
    }
}
