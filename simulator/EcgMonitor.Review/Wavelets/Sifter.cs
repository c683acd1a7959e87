using System.Numerics.Tensors;

namespace EcgMonitor.Review.Wavelets;

/// <summary>The sifting of empirical mode decomposition, for signals of one length. It keeps its work space between calls.</summary>
internal sealed class Sifter(int length)
{
    /// <summary>A fixed number of sifts keeps the modes of an ensemble's members comparable.</summary>
    private const int Sifts = 10;

    private readonly int[] _maxima = new int[(length / 2) + 3];
    private readonly int[] _minima = new int[(length / 2) + 3];
    private readonly float[] _heights = new float[(length / 2) + 3];
    private readonly float[] _curvatures = new float[(length / 2) + 3];
    private readonly float[] _factors = new float[(length / 2) + 3];
    private readonly float[] _envelopes = new float[length];

    /// <summary>Whether the signal swings often enough to hold a mode.</summary>
    public bool Oscillates(ReadOnlySpan<float> signal) => FindExtrema(signal) is ( >= 2, >= 2);

    /// <summary>Turns the signal into its first mode, which is zero if it does not oscillate.</summary>
    public void ToFirstMode(Span<float> signal)
    {
        for (int sift = 0; sift < Sifts; sift++)
        {
            (int maxima, int minima) = FindExtrema(signal);
            if (maxima < 2 || minima < 2)
            {
                signal[..(sift == 0 ? length : 0)].Clear();
                return;
            }

            Array.Clear(_envelopes);
            AddEnvelope(signal, _maxima.AsSpan(0, maxima + 2), upper: true);
            AddEnvelope(signal, _minima.AsSpan(0, minima + 2), upper: false);
            TensorPrimitives.MultiplyAdd(_envelopes, -0.5f, signal, signal);
        }
    }

    /// <summary>Lists the extrema from index 1 on, which leaves room for a knot at each end. No branches, for noise defeats their prediction.</summary>
    private (int Maxima, int Minima) FindExtrema(ReadOnlySpan<float> signal)
    {
        int maxima = 0;
        int minima = 0;
        for (int i = 1; i < signal.Length - 1; i++)
        {
            (float before, float here, float after) = (signal[i - 1], signal[i], signal[i + 1]);
            _maxima[maxima + 1] = i;
            _minima[minima + 1] = i;
            maxima += (here > before ? 1 : 0) & (here >= after ? 1 : 0);
            minima += (here < before ? 1 : 0) & (here <= after ? 1 : 0);
        }

        return (maxima, minima);
    }

    /// <summary>Adds the natural cubic spline through the extrema. At each end it holds the nearest extremum's height, or the signal's if that is further out.</summary>
    private void AddEnvelope(ReadOnlySpan<float> signal, Span<int> knots, bool upper)
    {
        (knots[0], knots[^1]) = (0, length - 1);
        Span<float> heights = _heights.AsSpan(0, knots.Length);
        for (int k = 0; k < knots.Length; k++)
        {
            heights[k] = signal[knots[k]];
        }

        heights[0] = upper ? Math.Max(heights[0], heights[1]) : Math.Min(heights[0], heights[1]);
        heights[^1] = upper ? Math.Max(heights[^1], heights[^2]) : Math.Min(heights[^1], heights[^2]);
        SolveCurvatures(knots, heights);
        for (int k = 0; k < knots.Length - 1; k++)
        {
            Span<float> piece = _envelopes.AsSpan(knots[k]..knots[k + 1]);
            (float height, float square, float perStep) = (heights[k], _curvatures[k], 1f / piece.Length);
            float cube = (_curvatures[k + 1] - square) * perStep * (1f / 3);
            float slope = ((heights[k + 1] - height) * perStep) - (piece.Length * (square + (cube * piece.Length)));
            for (int t = 0; t < piece.Length; t++)
            {
                piece[t] += height + (t * (slope + (t * (square + (t * cube)))));
            }
        }

        _envelopes[^1] += heights[^1];
    }

    /// <summary>Half the spline's second derivative at each knot, from its tridiagonal system.</summary>
    private void SolveCurvatures(ReadOnlySpan<int> knots, ReadOnlySpan<float> heights)
    {
        int last = knots.Length - 1;
        (_factors[0], _curvatures[0], _curvatures[last]) = (0, 0, 0);
        float slopeBefore = (heights[1] - heights[0]) / (knots[1] - knots[0]);
        for (int k = 1; k < last; k++)
        {
            (float before, float after) = (knots[k] - knots[k - 1], knots[k + 1] - knots[k]);
            float slope = (heights[k + 1] - heights[k]) / after;
            float pivot = 1 / ((2 * (before + after)) - (before * _factors[k - 1]));
            _factors[k] = after * pivot;
            _curvatures[k] = ((3 * (slope - slopeBefore)) - (before * _curvatures[k - 1])) * pivot;
            slopeBefore = slope;
        }

        for (int k = last - 1; k > 0; k--)
        {
            _curvatures[k] -= _factors[k] * _curvatures[k + 1];
        }
    }
}
