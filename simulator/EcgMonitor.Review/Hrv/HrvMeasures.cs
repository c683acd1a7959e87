using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Hrv;

/// <summary>Heart rate variability. A measure that the recording is too short or too broken for is null.</summary>
internal sealed record HrvMeasures(int Intervals, double MeanNnMs, double SdnnMs, double? SdannMs, double? RmssdMs, double? Pnn50Percent, HrvSpectrum? Spectrum)
{
    public const int FewestIntervals = 5;

    private const double SdannSeconds = 300;
    private const int FewestSdannStretches = 3;

    /// <summary>A hair over 50 ms, for at 360 and 500 Hz many differences are exactly 50 and rounding must not decide them.</summary>
    private const double Nn50Ms = 50.001;

    /// <summary>Null if there are too few intervals.</summary>
    public static HrvMeasures? Of(IReadOnlyList<NnInterval> intervals)
    {
        if (intervals.Count < FewestIntervals)
        {
            return null;
        }

        (double mean, double deviation) = intervals.Select(interval => interval.Ms).MeanStandardDeviation();
        double[] steps = [.. Tachogram.Successive(intervals).Select(pair => pair.NextMs - pair.Ms)];
        double[] stretchMeans = [.. intervals.GroupBy(interval => (int)(interval.Seconds / SdannSeconds), interval => interval.Ms)
            .Where(stretch => stretch.Sum() / 1000 >= SdannSeconds / 2).Select(stretch => stretch.Average())];
        bool hasSteps = steps.Length >= FewestIntervals - 1;
        return new HrvMeasures(
            intervals.Count,
            mean,
            deviation,
            stretchMeans.Length >= FewestSdannStretches ? stretchMeans.StandardDeviation() : null,
            hasSteps ? steps.RootMeanSquare() : null,
            hasSteps ? 100.0 * steps.Count(step => Math.Abs(step) > Nn50Ms) / steps.Length : null,
            HrvSpectrum.Of(intervals));
    }
}
