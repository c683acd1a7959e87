using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Wfdb;

/// <summary>
/// A multi-segment WFDB record. In a fixed layout all segments have the same signals. In a variable layout a first
/// segment of length 0 lists them all, and each of the others has some of them, matched by name.
/// </summary>
internal sealed class SegmentedWfdbFile : ISignalFile
{
    private const string GapName = "~";
    private const int MaxWarnings = 20;

    private readonly WfdbHeader _header;
    private readonly WfdbHeader _layout;
    private readonly bool _variable;
    private readonly bool _severalPresent;
    private readonly List<string> _warnings = [];
    private readonly Queue<WfdbSegment> _segments;
    private IReadOnlyList<int> _selected = [];
    private Segment? _current;
    private long _framesLeft;
    private long _gapFrames;

    public SegmentedWfdbFile(WfdbHeader header)
    {
        _header = header;
        _variable = header.Segments[0].Frames == 0;
        WfdbSegment[] present = [.. header.Segments.Where(IsPresent)];
        if (!present.Any(segment => segment.Frames > 0))
        {
            throw new InputException($"{header.Path}: none of the record's segments is in its folder.");
        }

        _severalPresent = present.Count(segment => segment.Frames > 0) > 1;
        _layout = ReadHeader(_variable ? header.Segments[0] : present[0]);
        Signals = new WfdbFile(_layout).Signals;
        Limits.CheckSeconds(header.Path, header.Segments.Sum(segment => (double)segment.Frames) / RateHz);
        _segments = new(header.Segments.Reverse().SkipWhile(segment => !ReferenceEquals(segment, present[^1])).Reverse().Where(segment => segment.Frames > 0));
        if (header.Segments.Except(present).Select(segment => segment.Name).Where(name => name != GapName).ToArray() is [_, ..] missing)
        {
            _warnings.Add($"The record is cut short, and is read as far as it goes. Missing segments: {InputFile.List(missing)}.");
        }

        Limits.CheckGaps(header.Path, _segments.Where(segment => !IsPresent(segment)).Sum(segment => (double)segment.Frames) / RateHz);
    }

    public IReadOnlyList<SignalInfo> Signals { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    private double RateHz => _header.FrameRateHz ?? _layout.FrameRateHz ?? WfdbFile.DefaultRateHz;

    public Timebase Select(IReadOnlyList<int> signals)
    {
        _selected = signals;
        return new Timebase(RateHz, _segments.Sum(segment => segment.Frames), [.. signals.Select(signal => _layout.Signals[signal].SamplesPerFrame)]);
    }

    public int Read(float[][] buffers, int frames)
    {
        if (_framesLeft == 0 && !OpenNext(buffers))
        {
            return 0;
        }

        frames = (int)Math.Min(frames, _framesLeft);
        Array.ForEach(buffers, buffer => Array.Fill(buffer, float.NaN));
        _current?.Read(frames);
        _framesLeft -= frames;
        return frames;
    }

    public void Dispose() => _current?.File.Dispose();

    private bool IsPresent(WfdbSegment segment) => segment.Name != GapName && File.Exists(_header.Beside(segment.Name + ".hea"));

    private WfdbHeader ReadHeader(WfdbSegment segment)
    {
        WfdbHeader header = WfdbHeader.Read(_header.Beside(segment.Name + ".hea"));
        return header.Segments.Count == 0 ? header : throw new InputException($"{header.Path}: a segment cannot have segments of its own.");
    }

    private bool OpenNext(float[][] buffers)
    {
        Warn(_current?.File.Warnings ?? []);
        Dispose();
        _current = null;
        if (!_segments.TryDequeue(out WfdbSegment? segment))
        {
            return false;
        }

        _framesLeft = segment.Frames;
        try
        {
            _current = IsPresent(segment) ? OpenSegment(ReadHeader(segment), buffers) : null;
        }
        catch (InputException exception) when (_severalPresent)
        {
            Warn([$"A segment is read as a gap. {exception.Message}"]);
        }

        // A header can claim more than its signal file holds. What it lacks is a gap too.
        _gapFrames += Math.Max(0, segment.Frames - (_current?.Frames ?? 0));
        Limits.CheckGaps(_header.Path, _gapFrames / RateHz);
        return true;
    }

    private Segment? OpenSegment(WfdbHeader header, float[][] buffers)
    {
        (int Own, int Wanted, float[] Buffer)[] found = [.. _selected.Select((wanted, at) => (Own: Find(header, wanted), wanted, buffers[at])).Where(one => one.Own >= 0)];
        if (found.Length == 0)
        {
            return null;
        }

        if (Math.Abs((header.FrameRateHz ?? RateHz) - RateHz) > 1e-3 || found.Any(one => header.Signals[one.Own].SamplesPerFrame != _layout.Signals[one.Wanted].SamplesPerFrame))
        {
            throw new InputException($"{header.Path}: the segment's rate differs from the record's.");
        }

        var file = new WfdbFile(header);
        try
        {
            return new Segment(
                file,
                file.Select([.. found.Select(one => one.Own)]).Frames ?? 0,
                [.. found.Select(one => one.Buffer)],
                [.. found.Select(one => (float)(Microvolts(header.Signals[one.Own]) / Microvolts(_layout.Signals[one.Wanted]) ?? 1))]);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>A signal's place in a segment, or -1. Signals that share a name are matched in order.</summary>
    private int Find(WfdbHeader segment, int wanted)
    {
        string name = _layout.Signals[wanted].Name;
        IEnumerable<int> all = Enumerable.Range(0, segment.Signals.Count);
        return (_variable ? all.Where(i => segment.Signals[i].Name == name).Skip(_layout.Signals.Take(wanted).Count(signal => signal.Name == name)) : all.Skip(wanted))
            .FirstOrDefault(-1);
    }

    private static double? Microvolts(WfdbSignal signal) => Units.Microvolts(signal.Unit ?? "mV");

    private void Warn(IEnumerable<string> warnings) => _warnings.AddRange(warnings.Except(_warnings).Take(MaxWarnings - _warnings.Count).ToArray());

    /// <summary>An open segment, the buffers that it fills, and for each the factor from its unit to the record's.</summary>
    private sealed record Segment(WfdbFile File, long Frames, float[][] Buffers, float[] Factors)
    {
        public void Read(int frames)
        {
            File.Read(Buffers, frames);
            foreach ((float[] buffer, float factor) in Buffers.Zip(Factors).Where(pair => pair.Second != 1))
            {
                foreach (ref float sample in buffer.AsSpan())
                {
                    sample *= factor;
                }
            }
        }
    }
}
