using EcgMonitor.Analysis;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Hil;

/// <summary>When a test must stop between frames to press a key or to read the device, and when it must keep to real time.</summary>
internal sealed class HilSchedule
{
    /// <summary>A burst that began while the signal ran fast is over after this.</summary>
    private const int BurstFrames = 3 * Timing.FramesPerSecond;

    private readonly Queue<KeyPress> _keys;
    private readonly (long First, long Last)[] _readingSpans;
    private readonly (long First, long Last) _realTime = (1, 0);

    public HilSchedule(KeyPress[] keys, IReadOnlyList<Expectation> checks)
    {
        static (long First, long Last) Span(Expectation check) => (
            (long)Math.Ceiling(check.FromSeconds * Timing.FramesPerSecond), check.ToSeconds is { } to ? (long)(to * Timing.FramesPerSecond) : long.MaxValue);

        _keys = new Queue<KeyPress>(keys);
        _readingSpans = [.. checks.OfType<ReadingExpectation>().Select(Span)];
        ReadsSt = checks.OfType<StExpectation>().Any();
        if (checks.OfType<SoundExpectation>().Select(Span).ToArray() is [_, ..] sounds)
        {
            _realTime = (sounds.Select(span => span.First).Concat(keys.Select(key => key.Frame)).Min() - BurstFrames, sounds.Max(span => span.Last));
        }
    }

    public bool ReadsSt { get; }

    public bool StopsAfter(long frames) => IsKeyDue(frames) || ReadsAfter(frames);

    /// <summary>At each whole second of a check's span, and at its end.</summary>
    public bool ReadsAfter(long frames) => _readingSpans.Any(span => frames == span.Last || (frames % Timing.FramesPerSecond == 0 && frames >= span.First && frames < span.Last));

    /// <summary>Bursts, pauses and reminders go by the device's own clock and not by the signal's, so a check of sounds needs the two to agree.</summary>
    public bool NeedsRealTime(long frames) => frames >= _realTime.First && frames <= _realTime.Last;

    public KeyPress? TakeKey(long frames) => IsKeyDue(frames) ? _keys.Dequeue() : null;

    private bool IsKeyDue(long frames) => _keys.TryPeek(out KeyPress? key) && key.Frame <= frames;
}
