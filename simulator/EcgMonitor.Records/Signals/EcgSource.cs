using EcgMonitor.Records.Wfdb;

namespace EcgMonitor.Records.Signals;

/// <summary>The ECG leads of a file, in microvolts, at the rate of the fastest of them.</summary>
internal sealed class EcgSource : IEcgSource
{
    private const int BlockRows = 2048;

    /// <summary>A kilovolt. A value past it comes from a damaged gain, and would overflow whatever works with it.</summary>
    private const float MaxMicrovolts = 1e9f;

    private readonly string _path;
    private readonly ISignalFile _file;
    private readonly Channel[] _channels;
    private readonly Timebase _timebase;
    private readonly List<string> _warnings = [];
    private readonly SignalCheck _check;
    private readonly float[][] _buffers;
    private readonly int _rowsPerFrame;
    private readonly int _blockFrames;
    private int _rows;
    private int _next;

    public EcgSource(string path, ISignalFile file, InputOptions options)
    {
        _path = path;
        _file = file;
        _channels = new ChannelChoice(path, file, options, _warnings).Choose();
        _timebase = file.Select([.. _channels.Select(channel => channel.Signal)]);
        _rowsPerFrame = _timebase.SamplesPerFrame.Max();
        LeadNames = [.. _channels.Select(channel => channel.Name)];
        SampleRateHz = ChooseRate(options.SampleRateHz);
        Limits.CheckRate(path, SampleRateHz);
        Limits.CheckSeconds(path, (_timebase.Frames ?? 0) / SampleRateHz * _rowsPerFrame);
        if (_timebase.SamplesPerFrame.Any(count => count != _rowsPerFrame))
        {
            _warnings.Add($"The leads differ in rate; the slower ones are interpolated to {SampleRateHz:0.###} Hz.");
        }

        _check = new SignalCheck(LeadNames, SampleRateHz);
        _blockFrames = Math.Max(1, BlockRows / _rowsPerFrame);
        _buffers = [.. _timebase.SamplesPerFrame.Select(count => new float[_blockFrames * count])];
        if (!HasRows())
        {
            throw new InputException($"{path}: the file is cut short: it holds no samples.");
        }
    }

    public string Name => EcgFiles.NameOf(_path);

    public double SampleRateHz { get; }

    public IReadOnlyList<string> LeadNames { get; }

    public string Unit => string.Join(" and ", _channels.Select(channel => channel.Unit).Distinct());

    public IReadOnlyList<string> UnusedSignals =>
        [.. _file.Signals.Where((_, index) => !_channels.Any(channel => channel.Signal == index)).Select(signal => signal.Name)];

    public long? Length => _timebase.Frames * _rowsPerFrame;

    public int SamplesPerTick => _file is WfdbFile or SegmentedWfdbFile ? _rowsPerFrame : 1;

    public IReadOnlyList<string> Warnings => [.. _warnings.Concat(_file.Warnings).Concat(_check.Warnings()).Distinct()];

    public int Read(Span<float> microvolts)
    {
        int width = _channels.Length;
        int done = 0;
        for (int wanted = microvolts.Length / width; done < wanted && HasRows();)
        {
            int rows = Math.Min(wanted - done, _rows - _next);
            for (int lead = 0; lead < width; lead++)
            {
                CopyLead(lead, microvolts[((done * width) + lead)..], rows);
            }

            _next += rows;
            done += rows;
        }

        return done;
    }

    public void Dispose() => _file.Dispose();

    private double ChooseRate(double? flagHz)
    {
        const double Tolerance = 0.01;
        double? ownHz = _timebase.FrameRateHz * _rowsPerFrame;
        if (Math.Abs((flagHz / ownHz) - 1 ?? 0) > Tolerance)
        {
            _warnings.Add(_timebase.RateInferred
                ? $"The file's times suggest {ownHz:0.###} Hz, but --fs {flagHz} is used."
                : $"The file states its rate, {ownHz:0.###} Hz, so --fs {flagHz} is not used.");
        }

        return (_timebase.RateInferred ? flagHz ?? ownHz : ownHz ?? flagHz)
            ?? throw new InputException($"{_path}: the file does not tell its sample rate. Give --fs.");
    }

    private bool HasRows()
    {
        if (_next == _rows)
        {
            int frames = _file.Read(_buffers, _blockFrames);
            (_rows, _next) = (frames * _rowsPerFrame, 0);
            for (int lead = 0; lead < _channels.Length; lead++)
            {
                Span<float> samples = _buffers[lead].AsSpan(0, frames * _timebase.SamplesPerFrame[lead]);
                _check.Add(lead, samples, ToMicrovolts(samples, (float)_channels[lead].Microvolts), _rows);
            }
        }

        return _rows > 0;
    }

    /// <summary>Scales the samples, and returns how many have no value.</summary>
    private static int ToMicrovolts(Span<float> samples, float microvolts)
    {
        int missing = 0;
        foreach (ref float sample in samples)
        {
            sample *= microvolts;
            if (!(Math.Abs(sample) <= MaxMicrovolts))
            {
                sample = float.NaN;
                missing++;
            }
        }

        return missing;
    }

    private void CopyLead(int lead, Span<float> column, int rows)
    {
        int width = _channels.Length;
        int perFrame = _timebase.SamplesPerFrame[lead];
        ReadOnlySpan<float> samples = _buffers[lead].AsSpan(0, _rows / _rowsPerFrame * perFrame);
        if (perFrame == _rowsPerFrame)
        {
            samples = samples.Slice(_next, rows);
            for (int row = 0; row < samples.Length; row++)
            {
                column[row * width] = samples[row];
            }

            return;
        }

        for (int row = 0; row < rows; row++)
        {
            (long before, long past) = Math.DivRem((long)(_next + row) * perFrame, _rowsPerFrame);
            float from = samples[(int)before];
            column[row * width] = past == 0 ? from : float.Lerp(from, samples[(int)Math.Min(before + 1, samples.Length - 1)], (float)past / _rowsPerFrame);
        }
    }
}
