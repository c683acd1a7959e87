using EcgMonitor.Analysis.Beats;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EcgMonitor.Evaluation.Training;

/// <summary>The first ten KLT basis functions, in fixed point.</summary>
internal sealed record KltBasis(int[][] Functions, double ExplainedEnergy)
{
    /// <summary>Leaves room in an int for a window of 100 mV.</summary>
    public const int FractionBits = 12;

    /// <summary>The eigenvectors of the windows' correlation matrix, largest eigenvalue first, each with its largest value positive.</summary>
    public static KltBasis Fit(IEnumerable<double[]> windows)
    {
        Matrix<double> samples = Matrix<double>.Build.DenseOfRowArrays(windows);
        Evd<double> eigen = samples.TransposeThisAndMultiply(samples).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, samples.ColumnCount).OrderByDescending(i => eigen.EigenValues[i].Real).Take(KltVector.Length)];
        int[] Fixed(Vector<double> function) =>
            [.. function.Select(value => (int)Math.Round(value * Math.Sign(function[function.AbsoluteMaximumIndex()]) * (1 << FractionBits)))];
        return new KltBasis(
            [.. order.Select(i => Fixed(eigen.EigenVectors.Column(i)))],
            order.Sum(i => eigen.EigenValues[i].Real) / eigen.EigenValues.Sum(value => value.Real));
    }

    public void Project(int[] samples, int start, int[] coefficients)
    {
        for (int k = 0; k < Functions.Length; k++)
        {
            int[] function = Functions[k];
            int sum = 0;
            for (int i = 0; i < function.Length; i++)
            {
                sum += function[i] * samples[start + (i * KltVector.WindowStrideFrames)];
            }

            coefficients[k] = sum >> FractionBits;
        }
    }
}
