using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Evaluation.Atrial;

/// <summary>
/// Intervals that repeat a pattern are not AF even when no P wave is seen, as in junctional rhythm, atrial bigeminy on a poor lead
/// or Wenckebach block. The databases have too few of these to teach that, so they are drawn.
/// </summary>
internal static class PatternedRhythms
{
    private const int LongestPattern = 3;

    /// <summary>The most that an interval strays from its pattern.</summary>
    private const double MostJitter = 0.02;

    /// <summary>For each sample, one with its waveform and drawn intervals. In every second one the lead is flat before the QRS.</summary>
    public static AfSample[] Like(IEnumerable<AfSample> fibrillation, double weight)
    {
        var random = new Random(1);
        return [.. fibrillation.Select((sample, index) =>
        {
            int[] features = [.. sample.Features];
            if (index % 2 == 0)
            {
                features[AfFeature.PWaveLikeness] = 0;
                features[AfFeature.PWaveEnergy] = AfFeature.Log(AfDetector.FloorEnergy);
                features[AfFeature.Noise] = random.Next(features[AfFeature.Noise] + 1);
                features[AfFeature.ShapeChange] -= random.Next(features[AfFeature.ShapeChange] / 2);
            }

            DrawIntervals(random, features);
            return new AfSample(features, false, weight * sample.Weight);
        })];
    }

    /// <summary>From 55 to 165 beats a minute, with one interval of the pattern up to twice as long.</summary>
    private static void DrawIntervals(Random random, int[] features)
    {
        double frames = random.Next(90, 270), jitter = MostJitter * random.NextDouble();
        double[] pattern = [.. Enumerable.Range(0, random.Next(LongestPattern) + 1).Select(place => place == 1 ? 1.15 + (0.85 * random.NextDouble()) : 0.92 + (0.16 * random.NextDouble()))];
        var intervals = new AfIntervals();
        for (int beat = random.Next(12, 3 * AfFeature.MeanBeats); beat > 0; beat--)
        {
            intervals.Add(true, (int)Math.Round(frames * pattern[beat % pattern.Length] * (1 + (jitter * ((2 * random.NextDouble()) - 1)))), features);
        }
    }
}
