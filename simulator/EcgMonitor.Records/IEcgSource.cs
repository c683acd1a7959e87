namespace EcgMonitor.Records;

/// <summary>An ECG that is read once, from start to end. It holds ECG leads only, all at one rate.</summary>
internal interface IEcgSource : IDisposable
{
    /// <summary>The file's name without its extension.</summary>
    string Name { get; }

    double SampleRateHz { get; }

    /// <summary>The leads as the file names them.</summary>
    IReadOnlyList<string> LeadNames { get; }

    /// <summary>The unit in which the file holds them.</summary>
    string Unit => "uV";

    /// <summary>The file's signals that are not among the leads.</summary>
    IReadOnlyList<string> UnusedSignals => [];

    /// <summary>Samples in each lead, where the file tells.</summary>
    long? Length { get; }

    /// <summary>Samples in one step of an annotation file's time. WFDB counts frames, which may hold several samples of a lead.</summary>
    int SamplesPerTick => 1;

    /// <summary>What the user should know about the file. Complete once it has been read to its end.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>Fills the buffer with whole rows of one value a lead, NaN where there is none. Returns the rows read, 0 at the end.</summary>
    int Read(Span<float> microvolts);
}

internal static class EcgSourceExtensions
{
    /// <summary>Reads to the end, handing over whole rows a block at a time.</summary>
    public static void ReadBlocks(this IEcgSource source, Action<ReadOnlySpan<float>> take)
    {
        const int BlockRows = 4096;
        float[] buffer = new float[source.LeadNames.Count * BlockRows];
        for (int rows; (rows = source.Read(buffer)) > 0;)
        {
            take(buffer.AsSpan(0, rows * source.LeadNames.Count));
        }
    }

    /// <summary>How the file was understood, such as "250 Hz, mV, leads II, V (not used: PLETH)".</summary>
    public static string Describe(this IEcgSource source) =>
        $"{source.SampleRateHz:0.###} Hz, {source.Unit}, {(source.LeadNames.Count == 1 ? "lead" : "leads")} {string.Join(", ", source.LeadNames)}"
        + (source.UnusedSignals.Count == 0 ? "" : $" (not used: {InputFile.List(source.UnusedSignals)})");
}
