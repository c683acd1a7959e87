using MathNet.Numerics.LinearAlgebra;

namespace EcgMonitor.Review.Wavelets;

/// <summary>The Bayes rule for two equally likely Gaussian classes that share a covariance. Its log odds are linear in the features.</summary>
internal sealed record LinearClassifier(IReadOnlyList<double> Weights, double Bias)
{
    public static LinearClassifier Fit(IReadOnlyList<(double[] Features, bool Positive)> cases)
    {
        Vector<double>[] Class(bool positive) => [.. cases.Where(c => c.Positive == positive).Select(c => Vector<double>.Build.Dense(c.Features))];
        static Vector<double> Mean(Vector<double>[] members) => members.Aggregate((a, b) => a + b) / members.Length;
        static Matrix<double> Scatter(Vector<double>[] members, Vector<double> mean) =>
            members.Select(member => (member - mean).OuterProduct(member - mean)).Aggregate((a, b) => a + b);

        (Vector<double>[] positives, Vector<double>[] negatives) = (Class(true), Class(false));
        (Vector<double> positive, Vector<double> negative) = (Mean(positives), Mean(negatives));
        Matrix<double> covariance = (Scatter(positives, positive) + Scatter(negatives, negative)) / (cases.Count - 2);
        Vector<double> weights = covariance.PseudoInverse() * (positive - negative);
        return new LinearClassifier(weights.ToArray(), -weights.DotProduct(positive + negative) / 2);
    }

    /// <summary>Each case's verdict by a classifier that was fitted to all the others.</summary>
    public static bool[] LeaveOneOut(IReadOnlyList<(double[] Features, bool Positive)> cases) =>
        [.. cases.Select((left, index) => Fit([.. cases.Where((_, other) => other != index)]).Probability(left.Features) > 0.5)];

    /// <summary>The probability of the positive class.</summary>
    public double Probability(IReadOnlyList<double> features) => 1 / (1 + Math.Exp(-Bias - Weights.Zip(features, (weight, feature) => weight * feature).Sum()));
}
