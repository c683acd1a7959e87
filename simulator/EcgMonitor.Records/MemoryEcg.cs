namespace EcgMonitor.Records;

/// <summary>An ECG held in memory, as one array of microvolts for each lead.</summary>
internal sealed record MemoryEcg(string Name, double SampleRateHz, IReadOnlyList<string> LeadNames, float[][] Leads)
{
    public int Length => Leads[0].Length;

    public static MemoryEcg ReadAll(IEcgSource source)
    {
        int width = source.LeadNames.Count;
        List<float>[] leads = [.. source.LeadNames.Select(_ => new List<float>())];
        source.ReadBlocks(block =>
        {
            Limits.CheckInMemory(source.Name, (source.Length ?? leads[0].Count) * width);
            for (int lead = 0; lead < width; lead++)
            {
                for (int at = lead; at < block.Length; at += width)
                {
                    leads[lead].Add(block[at]);
                }
            }
        });

        return new MemoryEcg(source.Name, source.SampleRateHz, source.LeadNames, [.. leads.Select(lead => lead.ToArray())]);
    }

    /// <summary>The part that starts at <paramref name="startSeconds"/>, cut short where the ECG ends.</summary>
    public MemoryEcg Slice(double startSeconds, double seconds)
    {
        int start = Math.Clamp((int)Math.Round(startSeconds * SampleRateHz), 0, Length);
        int end = Math.Min(Length, start + (int)Math.Round(seconds * SampleRateHz));
        return this with { Leads = [.. Leads.Select(lead => lead[start..end])] };
    }

    public IEcgSource Open() => new Source(this);

    private sealed class Source(MemoryEcg ecg) : IEcgSource
    {
        private int _next;

        public string Name => ecg.Name;

        public double SampleRateHz => ecg.SampleRateHz;

        public IReadOnlyList<string> LeadNames => ecg.LeadNames;

        public long? Length => ecg.Length;

        public IReadOnlyList<string> Warnings => [];

        public int Read(Span<float> microvolts)
        {
            int width = ecg.Leads.Length;
            int rows = Math.Min(microvolts.Length / width, ecg.Length - _next);
            for (int lead = 0; lead < width; lead++)
            {
                ReadOnlySpan<float> samples = ecg.Leads[lead].AsSpan(_next, rows);
                for (int row = 0; row < rows; row++)
                {
                    microvolts[(row * width) + lead] = samples[row];
                }
            }

            _next += rows;
            return rows;
        }

        public void Dispose()
        {
        }
    }
}
