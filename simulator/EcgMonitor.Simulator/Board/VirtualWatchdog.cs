namespace EcgMonitor.Simulator;

/// <summary>The external watchdog. It only keeps the record: a test that wants the restart builds a new board.</summary>
internal sealed class VirtualWatchdog(VirtualClock clock)
{
    private long _fedAt = clock.Nanoseconds;
    private long _longestGap;

    public double TimeoutSeconds { get; set; } = 1.6;

    public long Feeds { get; private set; }

    public double SecondsSinceFed => (double)(clock.Nanoseconds - _fedAt) / VirtualClock.NanosecondsPerSecond;

    /// <summary>The longest time without food since power-on, the present one included.</summary>
    public double LongestGapSeconds => Math.Max(SecondsSinceFed, (double)_longestGap / VirtualClock.NanosecondsPerSecond);

    public bool HasExpired => LongestGapSeconds > TimeoutSeconds;

    public void Feed()
    {
        _longestGap = Math.Max(_longestGap, clock.Nanoseconds - _fedAt);
        _fedAt = clock.Nanoseconds;
        Feeds++;
    }
}
