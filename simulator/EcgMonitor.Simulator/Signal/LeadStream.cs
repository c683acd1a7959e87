using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>An ECG as the chip's eight channels at the chip's rate, in microvolts. Frame <c>n</c> is the input at <c>n / rate</c> seconds.</summary>
internal sealed class LeadStream
{
    private const int BlockRows = 512;

    private readonly IEcgSource _source;
    private readonly GapFiller _gaps;
    private readonly double _rowsPerFrame;

    /// <summary>Null if the input has the chip's rate already.</summary>
    private readonly SincKernel? _kernel;
    private readonly int _taps;
    private readonly int _rowsBefore;
    private readonly float[] _input;
    private readonly Vector256<float>[] _rows;
    private readonly byte[] _missing;

    /// <summary>The input's number of the first row in the buffer. Rows before 0 and after the end repeat the nearest one.</summary>
    private long _firstRow;
    private int _rowCount;
    private long _nextFrame;

    public LeadStream(IEcgSource source, double framesPerSecond = Timing.FramesPerSecond, int channels = FrameHistory.Leads)
    {
        if (source.SampleRateHz is not (>= 1 and <= 1e6) || source.LeadNames.Count == 0)
        {
            throw new InputException($"{source.Name}: an ECG needs a lead and a rate from 1 Hz to 1 MHz.");
        }

        _source = source;
        Map = new LeadMap(source.LeadNames, channels);
        _gaps = new GapFiller(source.SampleRateHz);
        _rowsPerFrame = source.SampleRateHz / framesPerSecond;
        _kernel = _rowsPerFrame == 1 ? null : SincKernel.For(_rowsPerFrame);

        // Without a kernel one row of look-ahead remains, so that the end is known by the time of the last frame.
        _taps = _kernel?.Taps ?? 2;
        _rowsBefore = _kernel?.RowsBefore ?? 0;
        _input = new float[BlockRows * source.LeadNames.Count];
        _rows = new Vector256<float>[BlockRows + (2 * _taps)];
        _missing = new byte[_rows.Length];
        _firstRow = -_rowsBefore;
    }

    public LeadMap Map { get; }

    /// <summary>Rows read from the input so far.</summary>
    public long InputRows { get; private set; }

    /// <summary>The number of frames in all, once the input's end has been seen.</summary>
    public long TotalFrames { get; private set; } = long.MaxValue;

    /// <summary>All frames of an ECG, as one array for each <see cref="Lead"/>, with NaN in long gaps. Channels that are not fitted are zeros.</summary>
    public static float[][] ReadAll(IEcgSource source)
    {
        var stream = new LeadStream(source);
        List<float>[] leads = [.. Enumerable.Range(0, FrameHistory.Leads).Select(_ => new List<float>())];
        var frames = new Vector256<float>[BlockRows];
        byte[] missing = new byte[BlockRows];
        for (int count; (count = stream.Read(frames, missing)) > 0;)
        {
            for (int lead = 0; lead < leads.Length; lead++)
            {
                for (int frame = 0; frame < count; frame++)
                {
                    leads[lead].Add(((missing[frame] >> lead) & 1) != 0 ? float.NaN : frames[frame][lead]);
                }
            }
        }

        return [.. leads.Select(lead => lead.ToArray())];
    }

    /// <summary>
    /// Gives the next frames, indexed by <see cref="Lead"/>, and for each a mask of the leads in a long gap. Returns how many, 0 at the end.
    /// It reads the input no further ahead than it must, so a live source stays live.
    /// </summary>
    public int Read(Span<Vector256<float>> frames, Span<byte> missing)
    {
        int count;
        while ((count = Resample(frames, missing)) == 0 && _nextFrame < TotalFrames && !frames.IsEmpty)
        {
            Refill();
        }

        return count;
    }

    private int Resample(Span<Vector256<float>> frames, Span<byte> missing)
    {
        ReadOnlySpan<Vector256<float>> rows = _rows.AsSpan(0, _rowCount);
        int limit = (int)Math.Min(frames.Length, TotalFrames - _nextFrame);
        int count = 0;
        for (; count < limit; count++)
        {
            double position = (_nextFrame + count) * _rowsPerFrame;
            long row = (long)position;
            int first = (int)(row - _rowsBefore - _firstRow);
            if (first + _taps > rows.Length)
            {
                break;
            }

            frames[count] = _kernel is null ? rows[first] : _kernel.Interpolate(rows[first..], position - row);
            missing[count] = _missing[first + _rowsBefore];
        }

        _nextFrame += count;
        return count;
    }

    private void Refill()
    {
        int keep = Math.Min(_rowCount, _taps);
        Array.Copy(_rows, _rowCount - keep, _rows, 0, keep);
        Array.Copy(_missing, _rowCount - keep, _missing, 0, keep);
        _firstRow += _rowCount - keep;
        _rowCount = keep;

        int read = _source.Read(_input);
        if (read == 0)
        {
            TotalFrames = (long)Math.Ceiling((InputRows / _rowsPerFrame) - 1e-6);
            Repeat(Math.Max(0, keep - 1), keep, _taps);
            _rowCount += _taps;
            return;
        }

        int at = InputRows == 0 ? _rowsBefore : keep;
        Map.Apply(_input, _rows.AsSpan(at, read));
        _gaps.Fill(_rows.AsSpan(at, read), _missing.AsSpan(at, read));
        Repeat(at, keep, at - keep);
        InputRows += read;
        _rowCount = at + read;
    }

    private void Repeat(int row, int to, int count)
    {
        _rows.AsSpan(to, count).Fill(_rows[row]);
        _missing.AsSpan(to, count).Fill(_missing[row]);
    }
}
