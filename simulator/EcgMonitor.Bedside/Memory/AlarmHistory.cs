using EcgMonitor.Analysis;
using EcgMonitor.Simulator;

namespace EcgMonitor.Bedside.Memory;

/// <summary>An alarm as the screen lists it. <paramref name="Seconds"/> is null while it lasts.</summary>
internal sealed record PastAlarm(long Id, string Title, string Priority, DateTimeOffset Time, long Frame, double? Seconds);

/// <summary>Past alarms with their strips. Each priority has its own room, so a night of PVCs cannot push a VT out.</summary>
internal sealed class AlarmHistory(RecentSignal signal)
{
    public const int KeptPerPriority = 40;
    public const int FramesBefore = 12 * Timing.FramesPerSecond;
    public const int FramesAfter = 4 * Timing.FramesPerSecond;

    /// <summary>A beat is labelled within 2 s.</summary>
    private const int LabelFrames = 2 * Timing.FramesPerSecond;

    private readonly List<Entry> _entries = [];
    private readonly Queue<Entry> _withoutStrip = new();
    private int _active;
    private long _frame;

    /// <summary>Grows with every change, so that a browser knows when to ask again.</summary>
    public long Version { get; private set; }

    /// <summary>The conditions that are active from this frame on. Reports of an earlier frame are out of date.</summary>
    public void Note(long frame, int active)
    {
        if (active == _active || frame < _frame)
        {
            return;
        }

        foreach (Entry entry in _entries.Where(entry => entry.EndFrame is null && (active & (1 << (int)entry.Kind)) == 0))
        {
            entry.EndFrame = frame;
        }

        foreach (Condition kind in ConditionNames.In(active & ~_active).Reverse())
        {
            Add(new Entry(++Version, kind, frame, DateTimeOffset.Now));
        }

        (_active, _frame) = (active, frame);
        Version++;
    }

    /// <summary>Copies the strips that are complete. Call it before the signal moves on to <paramref name="frame"/>.</summary>
    public void KeepStrips(long frame)
    {
        while (_withoutStrip.TryPeek(out Entry? entry) && frame >= entry.Frame + FramesAfter + LabelFrames)
        {
            _withoutStrip.Dequeue().Strip = Cut(entry);
        }
    }

    public void Clear()
    {
        _entries.Clear();
        _withoutStrip.Clear();
        _active = 0;
        Version++;
    }

    /// <summary>Newest first.</summary>
    public PastAlarm[] List() => [.. Enumerable.Reverse(_entries).Select(entry =>
        new PastAlarm(entry.Id, entry.Kind.Title(), entry.Kind.Priority().Name(), entry.Time, entry.Frame, (double?)(entry.EndFrame - entry.Frame) / Timing.FramesPerSecond))];

    public Stretch? Strip(long id) => _entries.Find(entry => entry.Id == id) is { } entry ? entry.Strip ?? Cut(entry) : null;

    private Stretch Cut(Entry entry) => signal.Between(entry.Frame - FramesBefore, entry.Frame + FramesAfter);

    private void Add(Entry entry)
    {
        bool IsPeer(Entry other) => other.Kind.Priority() == entry.Kind.Priority();

        if (_entries.Count(IsPeer) >= KeptPerPriority)
        {
            _entries.RemoveAt(_entries.FindIndex(other => IsPeer(other) && other.EndFrame is not null));
        }

        _entries.Add(entry);
        _withoutStrip.Enqueue(entry);
    }

    private sealed record Entry(long Id, Condition Kind, long Frame, DateTimeOffset Time)
    {
        public long? EndFrame { get; set; }

        public Stretch? Strip { get; set; }
    }
}
