namespace EcgMonitor.Records.Signals;

/// <summary>The ECG leads of a file, in microvolts, at the rate of the fastest of them.</summary>
internal sealed class EcgSource : IEcgSource
{
    private const int BlockRows = 2048;

    private readonly ISignalFile _file;
    private readonly Channel[] _channels;
    private readonly List<string> _warnings = [];
    private readonly float[]?[] _buffers;
    private readonly int _rowsPerFrame;
    private readonly int _blockFrames;
    private int _rows;
    private int _next;

    public EcgSource(string path, string name, ISignalFile file, InputOptions options)
    {
        Name = name;
        _file = file;
        _channels = ChannelChoice.Choose(path, file.Signals, options, _warnings);
        LeadNames = [.. _channels.Select(channel => channel.Name)];
        _rowsPerFrame = _channels.Max(channel => file.Signals[channel.Signal].SamplesPerFrame);
        SampleRateHz = options.SampleRateHz ?? (file.FrameRateHz * _rowsPerFrame)
            ?? throw new InputException($"{path}: the file does not tell its sample rate. Give --fs.");
        Limits.CheckRate(path, SampleRateHz);
        _blockFrames = Math.Max(1, BlockRows / _rowsPerFrame);
        _buffers = new float[file.Signals.Count][];
        foreach (Channel channel in _channels)
        {
            _buffers[channel.Signal] = new float[_blockFrames * file.Signals[channel.Signal].SamplesPerFrame];
        }
    }

    public string Name { get; }

    public double SampleRateHz { get; }

    public IReadOnlyList<string> LeadNames { get; }

    public long? Length => _file.Frames * _rowsPerFrame;

    public IReadOnlyList<string> Warnings => [.. _warnings, .. _file.Warnings];

    public int Read(Span<float> microvolts)
    {
        int width = _channels.Length;
        int done = 0;
        for (int wanted = microvolts.Length / width; done < wanted && HasRows();)
        {
            int rows = Math.Min(wanted - done, _rows - _next);
            for (int lead = 0; lead < width; lead++)
            {
                CopyLead(_channels[lead], microvolts[((done * width) + lead)..], rows);
            }

            _next += rows;
            done += rows;
        }

        return done;
    }

    public void Dispose() => _file.Dispose();

    private bool HasRows()
    {
        if (_next == _rows)
        {
            _rows = _file.Read(_buffers, _blockFrames) * _rowsPerFrame;
            _next = 0;
        }

        return _rows > 0;
    }

    private void CopyLead(Channel channel, Span<float> column, int rows)
    {
        float[] samples = _buffers[channel.Signal]!;
        int perFrame = _file.Signals[channel.Signal].SamplesPerFrame;
        float scale = (float)channel.Microvolts;
        int width = _channels.Length;
        for (int row = 0; row < rows; row++)
        {
            column[row * width] = scale * samples[perFrame == _rowsPerFrame ? _next + row : (int)((long)(_next + row) * perFrame / _rowsPerFrame)];
        }
    }
}
