namespace EcgMonitor.Records.Wfdb;

/// <summary>Reads those signals of one file that have one skew. A skewed signal is read by starting later in the file.</summary>
internal sealed class SignalGroup : IDisposable
{
    /// <summary>WFDB's gain for an uncalibrated signal, in steps a millivolt.</summary>
    public const double DefaultGain = 200;

    private const int BlockSamples = 1 << 15;

    private readonly SampleStream _stream;
    private readonly SampleFormat _format;
    private readonly Column[] _columns;
    private readonly int _frameSamples;
    private int[] _block = [];
    private int _framesToSkip;
    private long _framesRead;

    /// <summary>Each of <paramref name="wanted"/> is a signal's place in the header and the buffer that takes it.</summary>
    public SignalGroup(WfdbHeader header, IReadOnlyList<(int Signal, int Buffer)> wanted)
    {
        WfdbSignal first = header.Signals[wanted[0].Signal];
        int[] inFile = [.. Enumerable.Range(0, header.Signals.Count).Where(index => header.Signals[index].File == first.File)];
        WfdbSignal leader = header.Signals[inFile[0]];
        if (inFile.Any(index => header.Signals[index].Format != leader.Format))
        {
            throw new InputException($"{header.Path}: the signals of {InputFile.Quote(first.File)} differ in format.");
        }

        int SamplesBefore(int signal) => inFile.Where(index => index < signal).Sum(index => header.Signals[index].SamplesPerFrame);
        _frameSamples = SamplesBefore(int.MaxValue);
        _columns = [.. wanted.Select(one => new Column(one.Buffer, header.Signals[one.Signal], SamplesBefore(one.Signal)))];
        _format = SampleFormat.Find(header.Path, leader.Format);
        _framesToSkip = first.Skew;
        FileName = first.File;
        _stream = new SampleStream(header.Beside(first.File), _format, leader.ByteOffset);
    }

    public string FileName { get; }

    /// <summary>The whole frames that the file holds.</summary>
    public long Frames => _stream.Length / _frameSamples;

    /// <summary>Reads the next frames into the buffers, with NaN past <paramref name="lastFrame"/> or the end of the file.</summary>
    public void Read(float[][] buffers, int frames, long lastFrame)
    {
        while (_framesToSkip > 0 && ReadBlock(_framesToSkip, lastFrame) is > 0 and var skipped)
        {
            _framesToSkip -= skipped;
        }

        int done = 0;
        for (int read; done < frames && (read = ReadBlock(frames - done, lastFrame)) > 0; done += read)
        {
            foreach (Column column in _columns)
            {
                Scale(column, buffers[column.Buffer].AsSpan(done * column.Signal.SamplesPerFrame), read);
            }
        }

        foreach (Column column in _columns)
        {
            int perFrame = column.Signal.SamplesPerFrame;
            buffers[column.Buffer].AsSpan(done * perFrame, (frames - done) * perFrame).Fill(float.NaN);
        }
    }

    /// <summary>The signals whose samples so far do not add up to the header's 16-bit checksum. Many writers put 0 for none.</summary>
    public IEnumerable<string> WrongChecksums() =>
        _columns.Where(column => column.Signal.Checksum is { } stated and not 0 && (short)stated != (short)column.Sum).Select(column => column.Signal.Name);

    public void Dispose() => _stream.Dispose();

    private int ReadBlock(int wanted, long lastFrame)
    {
        int frames = (int)Math.Min(Math.Min(wanted, Math.Max(1, BlockSamples / _frameSamples)), Math.Min(lastFrame, Frames) - _framesRead);
        if (_block.Length < frames * _frameSamples)
        {
            _block = new int[frames * _frameSamples];
        }

        frames = _stream.Read(_block.AsSpan(0, frames * _frameSamples)) / _frameSamples;
        _framesRead += frames;
        foreach (Column column in _columns)
        {
            AddUp(column, _block.AsSpan(0, frames * _frameSamples));
        }

        return frames;
    }

    /// <summary>Turns differences into values, and keeps the checksum.</summary>
    private void AddUp(Column column, Span<int> block)
    {
        int perFrame = column.Signal.SamplesPerFrame;
        if (_format.Number == SampleFormat.Differences)
        {
            for (int frame = column.Offset; frame < block.Length; frame += _frameSamples)
            {
                foreach (ref int sample in block.Slice(frame, perFrame))
                {
                    sample = column.Last += sample;
                }
            }
        }

        int sum = column.Sum;
        for (int first = column.Offset; first < column.Offset + perFrame; first++)
        {
            for (int at = first; at < block.Length; at += _frameSamples)
            {
                sum += block[at];
            }
        }

        column.Sum = sum;
    }

    private void Scale(Column column, Span<float> values, int frames)
    {
        WfdbSignal signal = column.Signal;
        (int perFrame, int invalid, int[] block) = (signal.SamplesPerFrame, _format.Invalid, _block);
        (double baseline, double step) = (signal.Baseline, 1 / (signal.Gain == 0 ? DefaultGain : signal.Gain));
        for (int phase = 0; phase < perFrame; phase++)
        {
            for (int to = phase, from = column.Offset + phase; to < frames * perFrame; to += perFrame, from += _frameSamples)
            {
                int sample = block[from];
                values[to] = sample == invalid ? float.NaN : (float)((sample - baseline) * step);
            }
        }
    }

    /// <summary>A signal, its buffer and its first sample's place in a frame.</summary>
    private sealed record Column(int Buffer, WfdbSignal Signal, int Offset)
    {
        public int Sum { get; set; }

        public int Last { get; set; } = Signal.InitialValue;
    }
}
