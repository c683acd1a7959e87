using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Review;

/// <summary>
/// A short ECG on the monitor's eight channels, in microvolts, at a rate of the caller's choice and with gaps filled.
/// <paramref name="Missing"/> has a mask for each row of the channels that are in a long gap.
/// </summary>
internal sealed record ChannelRows(Vector256<float>[] Rows, byte[] Missing, LeadMap Map)
{
    /// <summary>A part of a source, cut short where that ends. What follows it is not read.</summary>
    public static MemoryEcg Excerpt(IEcgSource source, double startSeconds, double seconds)
    {
        int width = source.LeadNames.Count;
        long skip = (long)Math.Round(startSeconds * source.SampleRateHz);
        long end = skip + (long)Math.Round(seconds * source.SampleRateHz);
        List<float>[] leads = [.. source.LeadNames.Select(_ => new List<float>())];
        float[] buffer = new float[width * 4096];
        for (long at = 0, rows; at < end && (rows = source.Read(buffer)) > 0; at += rows)
        {
            for (long i = Math.Max(0, skip - at) * width; i < Math.Min(rows, end - at) * width; i++)
            {
                leads[i % width].Add(buffer[i]);
            }
        }

        return new MemoryEcg(source.Name, source.SampleRateHz, source.LeadNames, [.. leads.Select(lead => lead.ToArray())]);
    }

    public static ChannelRows Of(MemoryEcg ecg, double rateHz)
    {
        float[] interleaved = new float[ecg.Length * ecg.Leads.Length];
        using (IEcgSource source = ecg.Open())
        {
            source.Read(interleaved);
        }

        var map = new LeadMap(ecg.LeadNames);
        var rows = new Vector256<float>[ecg.Length];
        byte[] missing = new byte[ecg.Length];
        map.Apply(interleaved, rows);
        new GapFiller(ecg.SampleRateHz).Fill(rows, missing);

        var channels = new ChannelRows(rows, missing, map);
        return rateHz == ecg.SampleRateHz || rows.Length == 0 ? channels : channels.Resample(ecg.SampleRateHz / rateHz);
    }

    public float[] Channel(Lead lead) => [.. Rows.Select(row => row[(int)lead])];

    private ChannelRows Resample(double step)
    {
        SincKernel kernel = SincKernel.For(step);
        Vector256<float>[] padded = [.. Enumerable.Repeat(Rows[0], kernel.RowsBefore), .. Rows, .. Enumerable.Repeat(Rows[^1], kernel.Taps)];
        double[] positions = [.. Enumerable.Range(0, (int)Math.Round(Rows.Length / step)).Select(i => i * step)];
        return new ChannelRows(
            [.. positions.Select(at => kernel.Interpolate(padded.AsSpan((int)at), at - (int)at))], [.. positions.Select(at => Missing[(int)at])], Map);
    }
}
