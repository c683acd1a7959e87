namespace EcgMonitor.Simulator;

/// <summary>Simulated time since power-on. It moves when the board waits or transfers, and when anyone charges time to it.</summary>
internal sealed class VirtualClock
{
    public const long NanosecondsPerMicrosecond = 1_000;
    public const long NanosecondsPerMs = 1_000_000;
    public const long NanosecondsPerSecond = 1_000_000_000;

    public long Nanoseconds { get; private set; }

    public double Seconds => (double)Nanoseconds / NanosecondsPerSecond;

    public static long ToNanoseconds(double seconds) => (long)Math.Round(seconds * NanosecondsPerSecond);

    public void Advance(long nanoseconds) => AdvanceTo(Nanoseconds + nanoseconds);

    /// <summary>A time in the past leaves the clock as it is.</summary>
    public void AdvanceTo(long nanoseconds) => Nanoseconds = Math.Max(Nanoseconds, nanoseconds);
}
