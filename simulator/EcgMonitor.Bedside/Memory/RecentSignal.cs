using System.Runtime.InteropServices;
using EcgMonitor.Analysis;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Bedside.Memory;

/// <summary>A beat on the screen. The label is N, S, V or Q.</summary>
internal readonly record struct BeatMark(long Frame, string Label);

/// <summary>A stretch of signal. The samples are rows of eight 32-bit floats in microvolts, by <see cref="Lead"/>, NaN where none came.</summary>
internal sealed record Stretch(long Frame, byte[] Samples, BeatMark[] Beats);

/// <summary>The last half minute of samples and beats.</summary>
internal sealed class RecentSignal
{
    public const int Frames = 1 << 13;

    /// <summary>As many as 300 a minute give in that time.</summary>
    private const int BeatsKept = 170;
    private const int Leads = FrameHistory.Leads;

    private readonly float[] _ring = new float[Frames * Leads];
    private readonly Queue<BeatMark> _beats = new();
    private long _start;

    /// <summary>The frame after the newest.</summary>
    public long End { get; private set; }

    public long BeatCount { get; private set; }

    public void Add(SamplesMessage samples)
    {
        for (long frame = Math.Max(End, samples.Frame - Frames); frame < samples.Frame; frame++)
        {
            Row(frame).Fill(float.NaN);
        }

        for (int i = 0; i < samples.Frames; i++)
        {
            Span<float> row = Row(samples.Frame + i);
            for (int lead = 0; lead < Leads; lead++)
            {
                row[lead] = samples.Microvolts(i, (Lead)lead);
            }
        }

        End = Math.Max(End, samples.Frame + samples.Frames);
    }

    public void Add(BeatMessage beat)
    {
        _beats.Enqueue(new BeatMark(beat.Frame, beat.Kind.Letter()));
        BeatCount++;
        if (_beats.Count > BeatsKept)
        {
            _beats.Dequeue();
        }
    }

    public void Clear()
    {
        _start = End;
        _beats.Clear();
    }

    /// <summary>What is still held of these frames, with the beats in them.</summary>
    public Stretch Between(long from, long to) => Copy(from, to) with { Beats = [.. _beats.Where(beat => beat.Frame >= from && beat.Frame < to)] };

    /// <summary>What came after a reader's last look. Beats come later than their samples, so they have a count of their own.</summary>
    public Stretch Since(long frame, long beatCount) => Copy(frame, End) with { Beats = [.. _beats.TakeLast((int)Math.Min(BeatCount - beatCount, BeatsKept))] };

    private Stretch Copy(long from, long to)
    {
        from = Math.Max(from, Math.Max(_start, End - Frames));
        byte[] bytes = new byte[Math.Max(0, Math.Min(to, End) - from) * Leads * sizeof(float)];
        Span<float> rows = MemoryMarshal.Cast<byte, float>(bytes.AsSpan());
        for (int at = 0; at < rows.Length; at += Leads)
        {
            Row(from + (at / Leads)).CopyTo(rows[at..]);
        }

        return new Stretch(from, bytes, []);
    }

    private Span<float> Row(long frame) => _ring.AsSpan((int)(frame & (Frames - 1)) * Leads, Leads);
}
