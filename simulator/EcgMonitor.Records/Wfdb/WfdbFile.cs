using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Wfdb;

/// <summary>A WFDB record of one segment.</summary>
internal sealed class WfdbFile(WfdbHeader header) : ISignalFile
{
    private readonly List<SignalGroup> _groups = [];
    private readonly List<string> _warnings = [];
    private long _framesRead;

    public IReadOnlyList<SignalInfo> Signals { get; } = [.. header.Signals.Select(signal => new SignalInfo(signal.Name, signal.Unit ?? "mV", signal.SamplesPerFrame))];

    public double? FrameRateHz => header.FrameRateHz;

    public long? Frames { get; private set; } = header.Frames;

    public IReadOnlyList<string> Warnings => _warnings;

    public int Read(float[]?[] buffers, int frames)
    {
        if (_groups.Count == 0)
        {
            foreach (var signals in Enumerable.Range(0, buffers.Length).Where(i => buffers[i] is not null).GroupBy(i => (header.Signals[i].File, header.Signals[i].Skew)))
            {
                _groups.Add(new SignalGroup(header, [.. signals]));
            }

            Frames = Math.Min(header.Frames ?? long.MaxValue, _groups.Max(group => group.Frames));
        }

        frames = (int)Math.Min(frames, Frames!.Value - _framesRead);
        _groups.ForEach(group => group.Read(buffers, frames, Frames.Value));
        _framesRead += frames;
        return frames;
    }

    public void Dispose() => _groups.ForEach(group => group.Dispose());
}
