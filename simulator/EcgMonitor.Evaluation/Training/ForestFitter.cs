using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Evaluation.Training;

/// <summary>A feature that a forest may test. Its direction is 1 if the score may only rise with it, -1 if only fall, 0 if either.</summary>
internal readonly record struct ForestInput(int Feature, int Direction);

internal sealed record ForestSettings(IReadOnlyList<ForestInput> Inputs, int Trees, int Leaves)
{
    /// <summary>The first so many trees may test only <see cref="EarlyInputs"/>.</summary>
    public int EarlyTrees { get; init; }

    public Func<int, bool> EarlyInputs { get; init; } = _ => true;

    /// <summary>How much worse it is to miss a positive case than to report a false one.</summary>
    public double MissCost { get; init; } = 1;

    /// <summary>The part of its best step that each tree takes.</summary>
    public double Rate { get; init; } = 0.2;

    /// <summary>Shrinks the values of leaves that rest on little evidence.</summary>
    public double Ridge { get; init; } = 30;

    /// <summary>The part of the inputs that each tree may choose from.</summary>
    public double InputShare { get; init; } = 0.4;
}

/// <summary>
/// Gradient boosting with logistic loss, straight to the integer trees that the firmware runs. Known directions are
/// enforced, which keeps a forest from learning one patient's quirks.
/// </summary>
internal sealed class ForestFitter
{
    // Thresholds tried for each feature. Empirical: more take longer.
    private const int Bins = 64;

    // In log-odds, so that no single leaf decides a case. Empirical.
    private const double LargestStep = 2.5;

    // The thresholds are quantiles of every fourth case, which saves sorting.
    private const int QuantileStride = 4;

    private readonly ForestSettings _settings;
    private readonly IReadOnlyList<Example> _examples;
    private readonly int[][] _thresholds;
    private readonly byte[][] _bins;
    private readonly int[] _scores;
    private readonly float[] _gradients;
    private readonly float[] _curvatures;

    private ForestFitter(IReadOnlyList<Example> examples, ForestSettings settings)
    {
        _settings = settings;
        _examples = examples;
        _thresholds = [.. settings.Inputs.Select(input => Thresholds(input.Feature))];
        _bins = [.. settings.Inputs.Select((input, column) => examples.Select(example => Bin(_thresholds[column], example.Features[input.Feature])).ToArray())];
        _scores = new int[examples.Count];
        _gradients = new float[examples.Count];
        _curvatures = new float[examples.Count];
    }

    public static Forest Fit(IReadOnlyList<Example> examples, ForestSettings settings)
    {
        var fitter = new ForestFitter(examples, settings);
        var random = new Random(1);
        List<Tree> trees = [];
        while (trees.Count < settings.Trees)
        {
            int[] columns = [.. Enumerable.Range(0, settings.Inputs.Count)
                .Where(column => trees.Count >= settings.EarlyTrees || settings.EarlyInputs(settings.Inputs[column].Feature))
                .Where(_ => random.NextDouble() < settings.InputShare)];
            trees.Add(fitter.Grow(columns));
        }

        return new Forest(trees);
    }

    private static byte Bin(int[] thresholds, int value)
    {
        int at = Array.BinarySearch(thresholds, value);
        return (byte)(at < 0 ? ~at : at);
    }

    // Both classes get the same say in where the thresholds lie, however rare one of them is.
    private int[] Thresholds(int feature)
    {
        IEnumerable<int> Quantiles(bool positive)
        {
            int[] values = [.. _examples.Where((example, i) => example.Positive == positive && i % QuantileStride == 0).Select(example => example.Features[feature])];
            Array.Sort(values);
            return values.Length == 0 ? [] : Enumerable.Range(1, (Bins / 2) - 1)
                .Select(i => values[(int)((values.Length - 1) * (1 - Math.Cos(Math.PI * i / (Bins / 2))) / 2)]);
        }

        return [.. Quantiles(true).Concat(Quantiles(false)).Distinct().Order()];
    }

    private Tree Grow(int[] columns)
    {
        for (int i = 0; i < _scores.Length; i++)
        {
            double chance = 1 / (1 + Math.Exp(-(double)_scores[i] / BeatModel.ScoreScale));
            double weight = _examples[i].Weight * (_examples[i].Positive ? _settings.MissCost : 1);
            _gradients[i] = (float)(weight * ((_examples[i].Positive ? 1 : 0) - chance));
            _curvatures[i] = (float)(weight * chance * (1 - chance));
        }

        var root = new Tree();
        int[] all = [.. Enumerable.Range(0, _scores.Length)];
        List<Leaf> leaves = [NewLeaf(root, all, Histogram(all, columns), columns, -LargestStep, LargestStep)];
        while (leaves.Count < _settings.Leaves && leaves.MaxBy(leaf => leaf.Best.Gain) is { Best.Gain: > 0 } best)
        {
            leaves.Remove(best);
            leaves.AddRange(Divide(best, columns));
        }

        foreach (Leaf leaf in leaves)
        {
            leaf.Node.Value = (int)Math.Round(leaf.Step * _settings.Rate * BeatModel.ScoreScale);
            Array.ForEach(leaf.Rows, row => _scores[row] += leaf.Node.Value);
        }

        return root;
    }

    private Leaf[] Divide(Leaf leaf, int[] columns)
    {
        Split split = leaf.Best;
        byte[] bins = _bins[split.Column];
        int[] low = Array.FindAll(leaf.Rows, row => bins[row] <= split.Bin), high = Array.FindAll(leaf.Rows, row => bins[row] > split.Bin);
        Sums[] smaller = Histogram(low.Length < high.Length ? low : high, columns);
        Sums[] larger = [.. leaf.Histogram.Zip(smaller, (whole, part) => whole - part)];
        (int feature, int direction) = _settings.Inputs[split.Column];
        Tree node = leaf.Node;
        (node.Feature, node.Threshold, node.Low, node.High) = (feature, _thresholds[split.Column][split.Bin], new Tree(), new Tree());
        return
        [
            NewLeaf(node.Low, low, low.Length < high.Length ? smaller : larger, columns, direction < 0 ? split.Middle : leaf.Lowest, direction > 0 ? split.Middle : leaf.Highest),
            NewLeaf(node.High, high, low.Length < high.Length ? larger : smaller, columns, direction > 0 ? split.Middle : leaf.Lowest, direction < 0 ? split.Middle : leaf.Highest),
        ];
    }

    private Sums[] Histogram(int[] rows, int[] columns)
    {
        var histogram = new Sums[Math.Max(1, columns.Length) * Bins];
        float[] gradients = _gradients, curvatures = _curvatures;
        for (int c = 0; c < columns.Length; c++)
        {
            byte[] bins = _bins[columns[c]];
            Span<Sums> sums = histogram.AsSpan(c * Bins, Bins);
            foreach (int row in rows)
            {
                sums[bins[row]] += new Sums(gradients[row], curvatures[row]);
            }
        }

        return histogram;
    }

    private Leaf NewLeaf(Tree node, int[] rows, Sums[] histogram, int[] columns, double lowest, double highest)
    {
        double Step(Sums sums) => Math.Clamp(sums.Gradient / (sums.Curvature + _settings.Ridge), lowest, highest);
        double Gain(Sums sums) => Step(sums) * ((2 * sums.Gradient) - (Step(sums) * (sums.Curvature + _settings.Ridge)));

        Sums whole = histogram.Take(Bins).Aggregate((a, b) => a + b);
        Split best = default;
        for (int c = 0; c < columns.Length; c++)
        {
            Sums low = default;
            for (int bin = 0; bin < _thresholds[columns[c]].Length; bin++)
            {
                low += histogram[(c * Bins) + bin];
                Sums high = whole - low;
                double gain = Gain(low) + Gain(high) - Gain(whole);
                if (gain > best.Gain && (Step(high) - Step(low)) * _settings.Inputs[columns[c]].Direction >= 0)
                {
                    best = new Split(columns[c], bin, gain, (Step(low) + Step(high)) / 2);
                }
            }
        }

        return new Leaf(node, rows, histogram, lowest, highest, Step(whole), best);
    }

    private readonly record struct Sums(double Gradient, double Curvature)
    {
        public static Sums operator +(Sums a, Sums b) => new(a.Gradient + b.Gradient, a.Curvature + b.Curvature);

        public static Sums operator -(Sums a, Sums b) => new(a.Gradient - b.Gradient, a.Curvature - b.Curvature);
    }

    private readonly record struct Split(int Column, int Bin, double Gain, double Middle);

    private sealed record Leaf(Tree Node, int[] Rows, Sums[] Histogram, double Lowest, double Highest, double Step, Split Best);
}
