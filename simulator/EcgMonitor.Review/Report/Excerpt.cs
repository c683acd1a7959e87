using EcgMonitor.Records;

namespace EcgMonitor.Review.Report;

/// <summary>A stretch of some leads that the report wants. One pass over the input fills them all, so a day of ECG is never in memory.</summary>
internal sealed class Excerpt(double startSeconds, double seconds, IReadOnlyList<int> columns)
{
    /// <summary>Paper shows no more detail than this. A faster input is averaged down.</summary>
    private const double FastestHz = 1000;

    private MemoryEcg? _ecg;
    private long _firstRow;
    private int _rowsPerSample;

    public double StartSeconds => startSeconds;

    /// <summary>NaN where the stretch lies outside the recording.</summary>
    public MemoryEcg Ecg => _ecg ?? throw new InvalidOperationException("The excerpt has not been filled.");

    private long EndRow => _firstRow + ((long)Ecg.Length * _rowsPerSample);

    public static void Fill(IEcgSource source, IEnumerable<Excerpt> excerpts, Action<double> secondsRead)
    {
        Queue<Excerpt> waiting = new(excerpts.Select(excerpt => excerpt.Prepare(source)).OrderBy(excerpt => excerpt._firstRow));
        List<Excerpt> open = [];
        int width = source.LeadNames.Count;
        long row = 0;
        source.ReadBlocks(block =>
        {
            long end = row + (block.Length / width);
            while (waiting.TryPeek(out Excerpt? next) && next._firstRow < end)
            {
                open.Add(waiting.Dequeue());
            }

            foreach (Excerpt excerpt in open)
            {
                excerpt.Take(block, width, row);
            }

            open.RemoveAll(excerpt => excerpt.EndRow <= end);
            row = end;
            secondsRead(row / source.SampleRateHz);
        });
    }

    private Excerpt Prepare(IEcgSource source)
    {
        _rowsPerSample = (int)Math.Ceiling(source.SampleRateHz / FastestHz);
        _firstRow = (long)Math.Round(startSeconds * source.SampleRateHz);
        double rateHz = source.SampleRateHz / _rowsPerSample;
        _ecg = new MemoryEcg(
            source.Name, rateHz, [.. columns.Select(column => source.LeadNames[column])], [.. columns.Select(_ => Enumerable.Repeat(float.NaN, (int)Math.Round(seconds * rateHz)).ToArray())]);
        return this;
    }

    private void Take(ReadOnlySpan<float> block, int width, long blockRow)
    {
        for (long row = Math.Max(blockRow, _firstRow), end = Math.Min(blockRow + (block.Length / width), EndRow); row < end; row++)
        {
            (long sample, long part) = Math.DivRem(row - _firstRow, _rowsPerSample);
            for (int lead = 0; lead < columns.Count; lead++)
            {
                ref float mean = ref Ecg.Leads[lead][sample];
                float value = block[((int)(row - blockRow) * width) + columns[lead]];
                mean = part == 0 ? value : mean + ((value - mean) / (part + 1));
            }
        }
    }
}
