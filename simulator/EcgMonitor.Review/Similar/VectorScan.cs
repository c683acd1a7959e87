using System.Numerics.Tensors;

namespace EcgMonitor.Review.Similar;

/// <summary>A vector's place in its list, and its Euclidean distance from the query. Equal distances go by place.</summary>
internal readonly record struct Neighbour(int Index, float Distance) : IComparable<Neighbour>
{
    public int CompareTo(Neighbour other) => Distance != other.Distance ? Distance.CompareTo(other.Distance) : Index.CompareTo(other.Index);
}

/// <summary>An exact search among feature vectors.</summary>
internal interface IVectorSearch
{
    /// <summary>The nearest first.</summary>
    Neighbour[] Nearest(float[] query, int count);
}

/// <summary>Measures the distance to every vector, with SIMD. The vectors lie one after the other.</summary>
internal sealed class VectorScan(float[] vectors) : IVectorSearch
{
    public Neighbour[] Nearest(float[] query, int count)
    {
        var nearest = new NearestSet(query, count);
        for (int index = 0; index < vectors.Length / FeatureVector.Length; index++)
        {
            nearest.Offer(index, vectors.AsSpan(index * FeatureVector.Length, FeatureVector.Length));
        }

        return nearest.Sorted();
    }
}

/// <summary>The nearest of the vectors offered so far.</summary>
internal sealed class NearestSet(float[] query, int count)
{
    private static readonly Comparer<Neighbour> FarthestFirst = Comparer<Neighbour>.Create((a, b) => b.CompareTo(a));

    private readonly PriorityQueue<Neighbour, Neighbour> _heap = new(FarthestFirst);

    /// <summary>A vector beyond this distance cannot get in.</summary>
    public float Reach { get; private set; } = float.PositiveInfinity;

    public void Offer(int index, ReadOnlySpan<float> vector)
    {
        float distance = TensorPrimitives.Distance(query, vector);
        if (distance <= Reach)
        {
            Keep(new Neighbour(index, distance));
        }
    }

    public Neighbour[] Sorted() => [.. _heap.UnorderedItems.Select(item => item.Element).Order()];

    private void Keep(Neighbour neighbour)
    {
        if (_heap.Count < count)
        {
            _heap.Enqueue(neighbour, neighbour);
        }
        else
        {
            _heap.EnqueueDequeue(neighbour, neighbour);
        }

        Reach = _heap.Count == count ? _heap.Peek().Distance : Reach;
    }
}
