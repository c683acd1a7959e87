namespace EcgMonitor.Evaluation.Training;

/// <summary>A decision tree on integer features: a leaf with a value, or a test of whether a feature exceeds a threshold.</summary>
internal sealed class Tree
{
    public int Value { get; set; }

    public int Feature { get; set; }

    public int Threshold { get; set; }

    public Tree? Low { get; set; }

    public Tree? High { get; set; }

    public int Score(int[] features)
    {
        Tree node = this;
        while (node is { Low: { } low, High: { } high })
        {
            node = features[node.Feature] > node.Threshold ? high : low;
        }

        return node.Value;
    }
}

/// <summary>Trees whose values add up to a score.</summary>
internal sealed record Forest(IReadOnlyList<Tree> Trees)
{
    public int Score(int[] features) => Score(features, 0, Trees.Count);

    public int Score(int[] features, int firstTree, int endTree)
    {
        int score = 0;
        for (int i = firstTree; i < endTree; i++)
        {
            score += Trees[i].Score(features);
        }

        return score;
    }
}

/// <summary>One case to learn from.</summary>
internal sealed record Example(int[] Features, bool Positive, float Weight);
