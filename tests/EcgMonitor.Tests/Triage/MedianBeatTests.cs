using CsCheck;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Interpretation;

namespace EcgMonitor.Tests.Triage;

/// <summary>The arithmetic of the median beat and the network.</summary>
public class MedianBeatTests
{
    private const int RrFrames = 200;
    private const string Seed = "0N0XIzNsQ0O2";

    /// <summary>Two steps of the 16 bits that are read.</summary>
    private const double ToleranceMicrovolts = 25;

    [Fact]
    public void Any_offset_and_steady_drift_drop_out() => Gen.Select(Gen.Int[-380_000, 380_000], Gen.Int[-600, 600], Gen.Int[2, BeatCollector.MostBeats]).Sample(
        (offset, driftPerSecond, beats) => AssertIsTheWave(Median(beats, (beat, frame) => offset + (driftPerSecond * ((beat * RrFrames) + frame) / 250.0) + Wave(frame))),
        seed: Seed, iter: 50, threads: 1);

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(5)]
    public void A_beat_with_an_artefact_is_left_out(int spoilt) =>
        AssertIsTheWave(Median(6, (beat, frame) => Wave(frame) + (beat == spoilt && frame > 20 ? 2000 : 0)));

    [Fact]
    public void A_score_is_the_logistic_function_of_any_log_odds() => Gen.Int[-100_000, 100_000].Select(wide => wide % 7 == 0 ? wide : wide / 40).Sample(
        logOdds => Assert.Equal(1 / (1 + Math.Exp(-logOdds / 256.0)), (double)Network.Score(logOdds) / TwelveLeadReading.FullScore, 0.004), seed: Seed, iter: 500, threads: 1);

    [Fact]
    public void Any_median_beat_gives_bounded_inputs_and_log_odds() => Gen.Short.Array[FrameHistory.Leads * MedianBeat.Points].Sample(
        points =>
        {
            int[] inputs = new MedianRecord(points, new int[IntervalStatistics.Count]).Inputs(new FittedModel());
            var network = new Network(inputs, new int[Network.HiddenUnits]);
            while (!network.Step())
            {
            }

            Assert.All(inputs, input => Assert.InRange(input, -Network.FullInput, Network.FullInput));
            Assert.All(network.LogOdds, logOdds => Assert.InRange(logOdds / TwelveLeadReading.LogOddsScale, -500, 500));
        },
        seed: Seed, iter: 50, threads: 1);

    [Fact]
    public void The_area_under_the_curve_counts_ties_as_halves() =>
        Assert.Equal(0.875, Roc.Area([(1, false), (2, false), (2, true), (3, true)], item => item.Item1, item => item.Item2));

    /// <summary>A broad QRS complex and a T wave, which the smoothing hardly changes.</summary>
    private static double Wave(int frame) => (800 * Math.Exp(-Math.Pow(frame / 16.0, 4))) + (300 * Math.Exp(-Math.Pow((frame - 70) / 18.0, 2)));

    private static MedianBeat Median(int beats, Func<int, int, double> microvolts)
    {
        (var median, var copy, byte[] frame) = (new MedianBeat(), new BeatCopy(), new byte[FrameHistory.BytesPerFrame]);
        for (int beat = 0; beat < beats; beat++)
        {
            for (int at = 0; at < copy.Bytes.Length / frame.Length; at++)
            {
                FrameHistory.Encode((int)microvolts(beat, at - BeatCopy.FramesBefore), frame, Lead.V3);
                frame.CopyTo(copy.Bytes, at * frame.Length);
            }

            median.StartBeat(beat * RrFrames, 0);
            while (!median.Add(copy.Bytes))
            {
            }
        }

        median.Rewind();
        while (!median.Finish())
        {
        }

        return median;
    }

    private static void AssertIsTheWave(MedianBeat median) => Assert.All(Enumerable.Range(0, MedianBeat.Points), point =>
    {
        int frame = (point - MedianBeat.QrsPoint) * MedianBeat.FramesPerPoint;
        double smoothed = (Wave(frame - 2) + (2 * Wave(frame)) + Wave(frame + 2) - Wave(-24) * 4) / 4;
        Assert.Equal(smoothed, median.Microvolts[((int)Lead.V3 * MedianBeat.Points) + point], ToleranceMicrovolts);
    });
}
