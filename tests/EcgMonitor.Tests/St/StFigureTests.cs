using EcgMonitor.Evaluation.St;
using EcgMonitor.Evaluation.Triage;

namespace EcgMonitor.Tests.St;

/// <summary>The figures of docs/st.md and docs/intervals.md, with room for the beat classifier to choose a few other beats.</summary>
public class StFigureTests
{
    [DataFact]
    public void Known_shifts_and_episodes_score_as_documented()
    {
        StReport report = StEvaluation.Run(new DataFolder(Repo.Data()));

        Assert.Equal(4, report.KnownShift.Count);
        Assert.All(report.KnownShift.SkipLast(1), wander => Assert.InRange(Assert.NotNull(wander.WithinTolerance), 99.8, 100));
        Assert.InRange(Assert.NotNull(report.KnownShift[^1].WithinTolerance), 98.5, 100);
        Assert.All(report.KnownShift.Zip([2, 3, 5, 7]), pair => Assert.Equal(pair.Second, Assert.NotNull(pair.First.MeanAbsoluteMicrovolts), 1.0));
        Assert.Equal(15, report.Episodes.Found + report.Episodes.Missed);
        Assert.Equal(9, report.Episodes.Found, 1.0);
        Assert.InRange(report.Episodes.False, 0, 2);
        Assert.All(report.SinusRecords, record => Assert.Empty(record.Found));
        Assert.Equal(3, report.SinusRecords.Count(record => record.Alarms.Count > 0));
    }

    [DataFact]
    public void Wave_bounds_have_mean_errors_under_10_10_and_20_ms_and_the_documented_spread()
    {
        double[][] documentedSd = [[13, 12, 34], [10, 13, 32], [14, 14, 33], [8, 9, 33]];

        IReadOnlyList<WaveScore> scores = WaveEvaluation.Run(new DataFolder(Repo.Data()));

        Assert.Equal(documentedSd.Length, scores.Count);
        foreach ((WaveScore score, double[] sds) in scores.Zip(documentedSd))
        {
            Assert.All(new[] { score.QrsOnset, score.JPoint, score.TEnd }.Zip([10.0, 10, 20], sds), item =>
            {
                (ErrorSpread error, double limitMs, double sdMs) = item;
                Assert.InRange(Assert.NotNull(error.MeanMs), -limitMs, limitMs);
                Assert.InRange(Assert.NotNull(error.MeanAbsoluteMs), 0, 1.25 * limitMs);
                Assert.Equal(sdMs, Assert.NotNull(error.SdMs), 0.25 * sdMs);
                Assert.True(error.Beats > (ReferenceEquals(error, score.TEnd) ? 0.88 : 0.95) * error.ReferenceBeats);
            });
        }
    }

    [Fact]
    public void An_episode_needs_100_uV_for_30_s_and_runs_between_the_crossings_of_50_uV()
    {
        static int? Level(int second) => 40 + second switch { >= 100 and <= 120 => 300, >= 300 and < 320 => -60, >= 320 and <= 360 => -150, 370 => null, _ => 0 };

        StEpisode episode = Assert.Single(StEpisodes.Find([.. Enumerable.Range(1, 600).Select(Level)], lead: 1));

        Assert.Equal(new StEpisode(1, 300, 360, 320, -150), episode);
    }
}
