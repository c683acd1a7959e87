using EcgMonitor.Review.Similar;

namespace EcgMonitor.Tests.Review;

public class VectorSearchTests
{
    // Few varying dimensions make the tree prune, and few levels make ties.
    [Theory]
    [InlineData(0, 48, 1000)]
    [InlineData(1, 48, 1000)]
    [InlineData(33, 48, 1000)]
    [InlineData(65, 2, 1000)]
    [InlineData(1025, 1, 1)]
    [InlineData(2049, 3, 4)]
    [InlineData(5000, 4, 1000)]
    [InlineData(3000, 48, 1000)]
    public void The_tree_and_the_scan_find_what_a_plain_sort_finds(int count, int dimensions, int levels)
    {
        var random = new Random(count);
        float[] Vector() => [.. Enumerable.Range(0, FeatureVector.Length).Select(i => i < dimensions ? (float)random.Next(levels) / 2 : 0)];
        float[][] vectors = [.. Enumerable.Range(0, count).Select(_ => Vector())];
        float[] flat = [.. vectors.SelectMany(vector => vector)];
        (var tree, var scan) = (new KdTree(flat), new VectorScan(flat));

        foreach (int wanted in new[] { 1, 1, 1, 2, 7, 20, 20, 200, int.MaxValue })
        {
            float[] query = Vector();
            float[] distances = [.. vectors.Select(vector => MathF.Sqrt((float)vector.Zip(query, (a, b) => Math.Pow(a - b, 2)).Sum()))];
            Neighbour[] found = scan.Nearest(query, wanted);

            Assert.Equal(found, tree.Nearest(query, wanted));
            Assert.Equal(distances.Order().Take(wanted), found.Select(neighbour => distances[neighbour.Index]), (a, b) => Math.Abs(a - b) <= a * 1e-6);
        }
    }
}
