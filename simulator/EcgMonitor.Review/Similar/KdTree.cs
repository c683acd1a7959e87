using System.Numerics.Tensors;

namespace EcgMonitor.Review.Similar;

/// <summary>
/// A k-dimensional tree of feature vectors. Each node halves its vectors at the median of their widest dimension, so the
/// tree is balanced and needs no links: node n has the children 2n and 2n + 1.
/// </summary>
internal sealed class KdTree : IVectorSearch
{
    private const int Width = FeatureVector.Length;
    private const int LeafSize = 32;

    /// <summary>So many vectors are enough to tell which dimension is the widest.</summary>
    private const int SpreadSamples = 64;

    /// <summary>Rounding must not cut off a branch that holds a neighbour.</summary>
    private const double Slack = 1.0001;

    private readonly float[] _vectors;
    private readonly int[] _places;
    private readonly (int Dimension, float Value)[] _splits;

    public KdTree(float[] vectors)
    {
        _places = [.. Enumerable.Range(0, vectors.Length / Width)];
        _splits = new (int, float)[(2 * _places.Length / LeafSize) + 2];
        Split(vectors, new float[_places.Length], 1, 0, _places.Length);

        // A leaf's vectors lie side by side.
        _vectors = GC.AllocateUninitializedArray<float>(vectors.Length);
        for (int i = 0; i < _places.Length; i++)
        {
            Array.Copy(vectors, _places[i] * Width, _vectors, i * Width, Width);
        }
    }

    public Neighbour[] Nearest(float[] query, int count)
    {
        var nearest = new NearestSet(query, count);
        double[] gaps = new double[Width];

        // The bound is the squared distance to the node's box, of which a step down changes one term.
        void Visit(int node, int start, int end, double bound)
        {
            if (end - start <= LeafSize)
            {
                OfferLeaf(nearest, start, end);
                return;
            }

            (int dimension, float value) = _splits[node];
            (double gap, double gapBefore, int middle) = ((double)query[dimension] - value, gaps[dimension], (start + end) / 2);
            (int Node, int Start, int End) low = (2 * node, start, middle), high = ((2 * node) + 1, middle, end);
            (var near, var far) = gap < 0 ? (low, high) : (high, low);
            Visit(near.Node, near.Start, near.End, bound);

            double farBound = bound - (gapBefore * gapBefore) + (gap * gap);
            if (farBound <= Slack * nearest.Reach * nearest.Reach)
            {
                gaps[dimension] = gap;
                Visit(far.Node, far.Start, far.End, farBound);
                gaps[dimension] = gapBefore;
            }
        }

        Visit(1, 0, _places.Length, 0);
        return nearest.Sorted();
    }

    private static int WidestDimension(float[] vectors, ReadOnlySpan<int> places)
    {
        Span<float> sums = stackalloc float[Width];
        Span<float> squares = stackalloc float[Width];
        int samples = Math.Min(SpreadSamples, places.Length);
        for (int i = 0; i < samples; i++)
        {
            ReadOnlySpan<float> vector = vectors.AsSpan(places[i * (places.Length / samples)] * Width, Width);
            TensorPrimitives.Add(sums, vector, sums);
            TensorPrimitives.MultiplyAdd(vector, vector, squares, squares);
        }

        TensorPrimitives.Multiply(sums, sums, sums);
        TensorPrimitives.MultiplyAdd(sums, -1f / samples, squares, squares);
        return TensorPrimitives.IndexOfMax(squares);
    }

    /// <summary>Hoare's selection: reorders both spans so that no key before the middle one is larger, and none after it smaller.</summary>
    private static void PartAtMedian(Span<float> keys, Span<int> places)
    {
        for (int middle = keys.Length / 2, first = 0, last = keys.Length - 1; first < last;)
        {
            (float pivot, int up, int down) = (keys[middle], first, last);
            while (up <= down)
            {
                while (keys[up] < pivot)
                {
                    up++;
                }

                while (keys[down] > pivot)
                {
                    down--;
                }

                if (up <= down)
                {
                    (keys[up], keys[down], places[up], places[down]) = (keys[down], keys[up], places[down], places[up]);
                    (up, down) = (up + 1, down - 1);
                }
            }

            (first, last) = (down < middle ? up : first, up > middle ? down : last);
        }
    }

    private void Split(float[] vectors, float[] keys, int node, int start, int end)
    {
        if (end - start <= LeafSize)
        {
            return;
        }

        int dimension = WidestDimension(vectors, _places.AsSpan(start..end));
        for (int i = start; i < end; i++)
        {
            keys[i] = vectors[(_places[i] * Width) + dimension];
        }

        int middle = (start + end) / 2;
        PartAtMedian(keys.AsSpan(start..end), _places.AsSpan(start..end));
        _splits[node] = (dimension, keys[middle]);
        Split(vectors, keys, 2 * node, start, middle);
        Split(vectors, keys, (2 * node) + 1, middle, end);
    }

    private void OfferLeaf(NearestSet nearest, int start, int end)
    {
        for (int i = start; i < end; i++)
        {
            nearest.Offer(_places[i], _vectors.AsSpan(i * Width, Width));
        }
    }
}
