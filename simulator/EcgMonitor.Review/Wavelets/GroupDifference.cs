using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Wavelets;

/// <summary>One measure in the two groups, and the two-sided p of Welch's test, which is null if the measure does not vary.</summary>
internal sealed record GroupDifference(double NormalMean, double NormalSd, double ArrhythmicMean, double ArrhythmicSd, double? P)
{
    /// <summary>The means and deviations are of the values, and the test is of the transformed values.</summary>
    public static GroupDifference Of(double[] normal, double[] arrhythmic, Func<double, double> transform) => new(
        normal.Mean(), normal.StandardDeviation(), arrhythmic.Mean(), arrhythmic.StandardDeviation(),
        WelchP([.. normal.Select(transform)], [.. arrhythmic.Select(transform)]));

    private static double? WelchP(double[] a, double[] b)
    {
        (double errorA, double errorB) = (a.Variance() / a.Length, b.Variance() / b.Length);
        double t = (a.Mean() - b.Mean()) / Math.Sqrt(errorA + errorB);
        double freedom = Math.Pow(errorA + errorB, 2) / ((errorA * errorA / (a.Length - 1)) + (errorB * errorB / (b.Length - 1)));
        return double.IsFinite(t) ? 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(t)) : null;
    }
}
