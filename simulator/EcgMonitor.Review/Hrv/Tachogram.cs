using EcgMonitor.Analysis;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Hrv;

/// <summary>The time between two normal beats. <paramref name="Beat"/> numbers the later one, which falls at <paramref name="Seconds"/>.</summary>
internal readonly record struct NnInterval(int Beat, double Seconds, double Ms);

/// <summary>The normal-to-normal intervals of a recording.</summary>
internal static class Tachogram
{
    // 200 and 30 beats a minute: outside them the rhythm is not sinus, or a beat is false or missed.
    private const double ShortestMs = 300;
    private const double LongestMs = 2000;

    /// <summary>A missed beat doubles an interval and a false one halves it. Breathing seldom moves one by a quarter.</summary>
    private const double MostDeviation = 0.3;

    /// <summary>Breathing speeds the heart up over several beats, not by this much in one.</summary>
    private const double EarlyShare = 0.85;

    private const int NeighboursEachSide = 5;

    private static readonly Condition[] Spoilers = [Condition.Asystole, Condition.Vf, Condition.Noise, Condition.EcgLost, Condition.FramesLost, Condition.FrontEndFault];

    /// <summary>Leaves out the intervals beside other beats, under an alarm that spoils them, or far from their neighbours.</summary>
    public static NnInterval[] Of(IReadOnlyList<FoundBeat> beats, IEnumerable<AlarmEpisode> alarms)
    {
        Queue<AlarmEpisode> spoilt = new(alarms.Where(alarm => Spoilers.Contains(alarm.Kind)).OrderBy(alarm => alarm.StartSeconds));
        double spoiltUntil = double.NegativeInfinity;
        List<NnInterval> intervals = [];
        for (int i = 1; i < beats.Count; i++)
        {
            while (spoilt.TryPeek(out AlarmEpisode? alarm) && alarm.StartSeconds <= beats[i].Seconds)
            {
                spoiltUntil = Math.Max(spoiltUntil, spoilt.Dequeue().EndSeconds ?? double.PositiveInfinity);
            }

            double ms = 1000 * (beats[i].Seconds - beats[i - 1].Seconds);
            if (IsSinus(beats, i) && IsSinus(beats, i - 1) && ms is >= ShortestMs and <= LongestMs && beats[i - 1].Seconds >= spoiltUntil)
            {
                intervals.Add(new NnInterval(i, beats[i].Seconds, ms));
            }
        }

        return [.. intervals.Where((interval, at) => Math.Abs((interval.Ms / LocalMedianMs(intervals, at)) - 1) <= MostDeviation)];
    }

    /// <summary>The pairs of intervals that share a beat.</summary>
    public static IEnumerable<(double Ms, double NextMs)> Successive(IReadOnlyList<NnInterval> intervals) =>
        intervals.Zip(intervals.Skip(1)).Where(pair => pair.Second.Beat == pair.First.Beat + 1).Select(pair => (pair.First.Ms, pair.Second.Ms));

    /// <summary>A beat that comes suddenly early and is followed by a pause is ectopic, whatever its label.</summary>
    private static bool IsSinus(IReadOnlyList<FoundBeat> beats, int at)
    {
        double Before(int beat) => beats[beat].Seconds - beats[beat - 1].Seconds;
        return beats[at].Kind == BeatKind.Normal
            && !(at >= 2 && at + 1 < beats.Count && Before(at) < EarlyShare * Before(at - 1) && Before(at + 1) > Before(at - 1));
    }

    private static double LocalMedianMs(List<NnInterval> intervals, int at) =>
        intervals[Math.Max(0, at - NeighboursEachSide)..Math.Min(intervals.Count, at + NeighboursEachSide + 1)].Select(interval => interval.Ms).Median();
}
