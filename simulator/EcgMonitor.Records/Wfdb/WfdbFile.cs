using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Wfdb;

/// <summary>A WFDB record of one segment.</summary>
internal sealed class WfdbFile(WfdbHeader header) : ISignalFile
{
    /// <summary>WFDB's rate for a header that gives none.</summary>
    public const double DefaultRateHz = 250;

    private readonly List<SignalGroup> _groups = [];
    private readonly List<string> _warnings = [];
    private long _frames;
    private long _framesRead;

    public IReadOnlyList<SignalInfo> Signals { get; } = [.. header.Signals.Select(signal => new SignalInfo(signal.Name, signal.Unit) { DefaultUnit = "mV" })];

    public IReadOnlyList<string> Warnings => _warnings;

    public static ISignalFile Open(string record)
    {
        WfdbHeader header = WfdbHeader.Read(record);
        return header.Segments.Count > 0 ? new SegmentedWfdbFile(header) : new WfdbFile(header);
    }

    public Timebase Select(IReadOnlyList<int> signals)
    {
        foreach (var wanted in signals.Select((signal, buffer) => (signal, buffer)).GroupBy(one => (header.Signals[one.signal].File, header.Signals[one.signal].Skew)))
        {
            _groups.Add(new SignalGroup(header, [.. wanted]));
        }

        double rateHz = header.FrameRateHz ?? DefaultRateHz;
        _frames = Math.Min(header.Frames ?? long.MaxValue, _groups.Max(group => group.Frames));
        if (_frames == 0)
        {
            throw new InputException($"{header.Beside(_groups[0].FileName)}: the file is cut short: it holds no samples.");
        }

        _warnings.AddRange(_groups.Where(group => group.Frames < (header.Frames ?? _frames)).Select(group =>
            $"{InputFile.Plain(group.FileName)} is cut short: it holds {group.Frames / rateHz:0.###} s of {(header.Frames ?? _frames) / rateHz:0.###} s, and is read as far as it goes."));
        if (signals.Where(signal => header.Signals[signal].Gain == 0).Select(signal => Signals[signal].Name).ToArray() is [_, ..] uncalibrated)
        {
            _warnings.Add($"The header gives no gain for {InputFile.List(uncalibrated)}, so WFDB's default of {SignalGroup.DefaultGain} steps a unit is used.");
        }

        if (header.FrameRateHz is null)
        {
            _warnings.Add($"The header gives no rate. Without --fs, WFDB's default of {DefaultRateHz} Hz is used.");
        }

        return new Timebase(rateHz, _frames, [.. signals.Select(signal => header.Signals[signal].SamplesPerFrame)]) { RateInferred = header.FrameRateHz is null };
    }

    public int Read(float[][] buffers, int frames)
    {
        frames = (int)Math.Min(frames, _frames - _framesRead);
        if (frames > 0)
        {
            _groups.ForEach(group => group.Read(buffers, frames, _frames));
            _framesRead += frames;
            if (_framesRead == header.Frames)
            {
                CheckSums();
            }
        }

        return frames;
    }

    public void Dispose() => _groups.ForEach(group => group.Dispose());

    private void CheckSums()
    {
        if (_groups.Where(group => group.Frames >= _frames).SelectMany(group => group.WrongChecksums()).ToArray() is [_, ..] wrong)
        {
            _warnings.Add($"The checksum in {Path.GetFileName(header.Path)} is wrong for {InputFile.List(wrong)}: the signal file may be damaged.");
        }
    }
}
