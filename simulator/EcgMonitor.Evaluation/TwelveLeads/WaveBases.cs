using EcgMonitor.Interpretation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EcgMonitor.Evaluation.TwelveLeads;

/// <summary>The KLT bases of the QRS, ST-T and P windows, which all leads share. As tables they give training what the generated code gives the device.</summary>
internal sealed record WaveBases(int[][] QrsFunctions, int[][] StTFunctions, int[][] PFunctions) : IKltBasis
{
    /// <summary>Most values then fit the byte of a short IL constant.</summary>
    public const int FractionBits = 8;

    /// <summary>Each window is scaled by its length plus this, so that small waves shape the basis as much as large ones, and noise does not.</summary>
    private const double FloorMicrovolts = 100;

    public static WaveBases Fit(IEnumerable<MedianRecord> medians)
    {
        var windows = new Windows();
        foreach (MedianRecord median in medians)
        {
            median.Inputs(windows);
        }

        // A function that sums to exactly zero needs no mean taken off the window.
        int[][] pFunctions = Leading(windows.PMoments, NetworkInput.PCoefficients);
        Array.ForEach(pFunctions, function => function[0] -= function.Sum());
        return new WaveBases(Leading(windows.QrsMoments, NetworkInput.QrsCoefficients), Leading(windows.StTMoments, NetworkInput.StTCoefficients), pFunctions);
    }

    public void Qrs(int[] window, int[] inputs, int at) => Project(QrsFunctions, window[..BeatFeatures.QrsPoints], inputs, at);

    public void StT(short[] points, int first, int baseline, int[] inputs, int at) => Project(StTFunctions, Window(points, first, BeatFeatures.StTPoints, baseline), inputs, at);

    public void P(short[] points, int first, int[] inputs, int at) => Project(PFunctions, Window(points, first, BeatFeatures.PPoints, 0), inputs, at);

    private static int[] Window(short[] points, int first, int length, int baseline)
    {
        int[] window = new int[length];
        for (int i = 0; i < length; i++)
        {
            window[i] = points[first + (2 * i)] - baseline;
        }

        return window;
    }

    private static void Project(int[][] functions, int[] window, int[] inputs, int at)
    {
        for (int k = 0; k < functions.Length; k++)
        {
            inputs[at + k] = System.Numerics.Tensors.TensorPrimitives.Dot<int>(functions[k], window) >> FractionBits;
        }
    }

    /// <summary>The eigenvectors with the largest eigenvalues, each with its largest value positive.</summary>
    private static int[][] Leading(double[,] moments, int count)
    {
        Evd<double> eigen = Matrix<double>.Build.DenseOfArray(moments).Evd(Symmetricity.Symmetric);
        return [.. Enumerable.Range(0, eigen.EigenValues.Count).OrderByDescending(i => eigen.EigenValues[i].Real).Take(count).Select(i => eigen.EigenVectors.Column(i))
            .Select(function => function.Select(value => (int)Math.Round(value * Math.Sign(function[function.AbsoluteMaximumIndex()]) * (1 << FractionBits))).ToArray())];
    }

    /// <summary>Stands in for a basis, and sums the second moments of the windows that the firmware hands it.</summary>
    private sealed class Windows : IKltBasis
    {
        public double[,] QrsMoments { get; } = new double[BeatFeatures.QrsPoints, BeatFeatures.QrsPoints];

        public double[,] StTMoments { get; } = new double[BeatFeatures.StTPoints, BeatFeatures.StTPoints];

        public double[,] PMoments { get; } = new double[BeatFeatures.PPoints, BeatFeatures.PPoints];

        public void Qrs(int[] window, int[] inputs, int at) => Add(QrsMoments, window[..BeatFeatures.QrsPoints], 0);

        public void StT(short[] points, int first, int baseline, int[] inputs, int at) => Add(StTMoments, Window(points, first, BeatFeatures.StTPoints, baseline), 0);

        public void P(short[] points, int first, int[] inputs, int at)
        {
            int[] window = Window(points, first, BeatFeatures.PPoints, 0);
            Add(PMoments, window, window.Average());
        }

        private static void Add(double[,] moments, int[] window, double level)
        {
            double length = Math.Sqrt(window.Sum(value => (value - level) * (value - level))) + FloorMicrovolts;
            double weight = 1 / (length * length);
            for (int row = 0; row < window.Length; row++)
            {
                for (int column = 0; column < window.Length; column++)
                {
                    moments[row, column] += (window[row] - level) * (window[column] - level) * weight;
                }
            }
        }
    }
}
