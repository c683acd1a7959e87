namespace EcgMonitor.Evaluation.Beats;

/// <summary>The EC57 confusion matrix of reference class against test class, and the figures that follow from it.</summary>
internal sealed class BeatCounts
{
    private static readonly BeatClass[] Classes = Enum.GetValues<BeatClass>();

    private readonly int[,] _counts = new int[Classes.Length, Classes.Length];

    public Detection Qrs => Tally(pair => !pair.Missed && !pair.Extra, pair => pair.Missed, pair => pair.Extra);

    public Detection V => Tally(pair => pair is { Reference: BeatClass.V, Test: BeatClass.V }, pair => pair.MissedV, pair => pair.FalseV);

    public Detection S => Tally(
        pair => pair is { Reference: BeatClass.S, Test: BeatClass.S },
        pair => pair is { Reference: BeatClass.S, Test: not BeatClass.S },
        pair => pair is { Reference: not (BeatClass.S or BeatClass.Q), Test: BeatClass.S });

    /// <summary>False V labels in percent of the test beats that are no reference V.</summary>
    public double? VFalsePositiveRate
    {
        get
        {
            int trueNegatives = Count(pair => pair.Reference != BeatClass.V && pair.Test != BeatClass.V && !pair.Missed);
            return new Detection(V.False, trueNegatives, 0, 0).Sensitivity;
        }
    }

    public int this[BeatClass reference, BeatClass test] => _counts[(int)reference, (int)test];

    public static BeatCounts Of(IEnumerable<BeatPair> pairs)
    {
        var counts = new BeatCounts();
        foreach (BeatPair pair in pairs)
        {
            counts._counts[(int)pair.Reference, (int)pair.Test]++;
        }

        return counts;
    }

    /// <summary>The gross counts of several records.</summary>
    public static BeatCounts Sum(IEnumerable<BeatCounts> records)
    {
        var sum = new BeatCounts();
        foreach (BeatCounts record in records)
        {
            foreach (BeatPair cell in Cells())
            {
                sum._counts[(int)cell.Reference, (int)cell.Test] += record[cell.Reference, cell.Test];
            }
        }

        return sum;
    }

    /// <summary>The cells that are not empty, under bxb's names: "Vn" is a reference V that was called N.</summary>
    public IReadOnlyDictionary<string, int> Named() => Cells()
        .Where(cell => this[cell.Reference, cell.Test] > 0)
        .ToDictionary(cell => $"{cell.Reference}{cell.Test.ToString().ToLowerInvariant()}", cell => this[cell.Reference, cell.Test]);

    private static IEnumerable<BeatPair> Cells() => Classes.SelectMany(reference => Classes.Select(test => new BeatPair(0, reference, test, -1, -1)));

    private int Count(Func<BeatPair, bool> which) => Cells().Where(which).Sum(cell => this[cell.Reference, cell.Test]);

    private Detection Tally(Func<BeatPair, bool> hit, Func<BeatPair, bool> missed, Func<BeatPair, bool> wrong) =>
        new(Count(hit), Count(missed), Count(hit), Count(wrong));
}
