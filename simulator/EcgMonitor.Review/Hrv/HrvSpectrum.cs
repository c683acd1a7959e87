using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Interpolation;

namespace EcgMonitor.Review.Hrv;

/// <summary>The one-sided power density of the tachogram in ms²/Hz, by Welch's method: the mean over <paramref name="Segments"/> stretches.</summary>
internal sealed record HrvSpectrum(IReadOnlyList<double> Density, int Segments)
{
    // The conventional bands.
    public const double LfFromHz = 0.04;
    public const double HfFromHz = 0.15;
    public const double HfToHz = 0.4;

    public const double BinHz = RateHz / Points;

    /// <summary>Five cycles of the slowest LF wave, near enough.</summary>
    public const double ShortestSeconds = 120;

    private const double RateHz = 4;
    private const int Points = 1024;
    private const double LongestSeconds = Points / RateHz;

    /// <summary>An ectopic beat or two is bridged. Across a longer hole, or many, the curve would be our invention.</summary>
    private const double LongestHoleSeconds = 5;

    private const double LeastCoverage = 0.8;

    public double LfMs2 => Power(LfFromHz, HfFromHz);

    public double HfMs2 => Power(HfFromHz, HfToHz);

    public double? LfOverHf => HfMs2 > 1e-6 ? LfMs2 / HfMs2 : null;

    /// <summary>Null if no stretch is long and whole enough.</summary>
    public static HrvSpectrum? Of(IReadOnlyList<NnInterval> intervals)
    {
        double[] sum = new double[Points / 2];
        (double weights, int count) = (0, 0);
        foreach (NnInterval[] segment in Runs(intervals).SelectMany(Overlapping).Where(segment => segment.Skip(1).Sum(interval => interval.Ms) / 1000 >= LeastCoverage * Span(segment)))
        {
            foreach ((int bin, double density) in Periodogram(Resample(segment)).Index())
            {
                sum[bin] += density * Span(segment);
            }

            (weights, count) = (weights + Span(segment), count + 1);
        }

        return count == 0 ? null : new HrvSpectrum([.. sum.Select(density => density / weights)], count);
    }

    private static double Span(NnInterval[] intervals) => intervals[^1].Seconds - intervals[0].Seconds;

    private static IEnumerable<NnInterval[]> Runs(IReadOnlyList<NnInterval> intervals)
    {
        for (int start = 0, end = 1; end <= intervals.Count; end++)
        {
            if (end == intervals.Count || intervals[end].Seconds - intervals[end - 1].Seconds > LongestHoleSeconds)
            {
                yield return [.. intervals.Skip(start).Take(end - start)];
                start = end;
            }
        }
    }

    /// <summary>Segments spread evenly over a run, each overlapping the next by half or more.</summary>
    private static IEnumerable<NnInterval[]> Overlapping(NnInterval[] run)
    {
        double[] times = [.. run.Select(interval => interval.Seconds)];
        int At(double seconds) => Array.BinarySearch(times, seconds) is var found && found >= 0 ? found : ~found;
        double spare = Math.Max(0, Span(run) - LongestSeconds);
        int steps = (int)Math.Ceiling(spare / (LongestSeconds / 2));
        return Enumerable.Range(0, Span(run) < ShortestSeconds ? 0 : steps + 1).Select(step => times[0] + (spare * step / Math.Max(1, steps)))
            .Select(start => run[At(start)..At(start + LongestSeconds)]);
    }

    /// <summary>Evenly spaced values without their straight trend. A spline, as straight lines would lose a third of HF.</summary>
    private static double[] Resample(NnInterval[] segment)
    {
        CubicSpline curve = CubicSpline.InterpolateNaturalSorted([.. segment.Select(interval => interval.Seconds)], [.. segment.Select(interval => interval.Ms)]);
        double[] times = [.. Enumerable.Range(0, (int)(Span(segment) * RateHz)).Select(i => i / RateHz)];
        double[] values = [.. times.Select(time => curve.Interpolate(segment[0].Seconds + time))];
        (double level, double slope) = Fit.Line(times, values);
        return [.. values.Select((value, i) => value - level - (slope * times[i]))];
    }

    private static IEnumerable<double> Periodogram(double[] values)
    {
        double[] window = Window.HannPeriodic(values.Length);
        Complex[] bins = [.. Enumerable.Range(0, Points).Select(i => new Complex(i < values.Length ? values[i] * window[i] : 0, 0))];
        Fourier.Forward(bins, FourierOptions.NoScaling);
        double scale = 2 / (RateHz * window.Sum(weight => weight * weight));
        return bins.Take(Points / 2).Select(bin => scale * bin.MagnitudeSquared());
    }

    private double Power(double fromHz, double toHz) => BinHz * Density.Where((_, bin) => bin * BinHz >= fromHz && bin * BinHz < toHz).Sum();
}
