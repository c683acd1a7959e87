using EcgMonitor.Simulator;

namespace EcgMonitor.Budget.Metering;

/// <summary>Turns steps into time on the virtual board's clock, time on the wires into steps, and garbage into pauses.</summary>
internal sealed class DeviceTime(VirtualClock clock, DeviceSpeed speed)
{
    /// <summary>What nanoCLR keeps on the heap itself, measured with the whole firmware loaded: the assemblies' tables, the threads and their stacks.</summary>
    public const int RuntimeBytes = 29 * 1024;

    private readonly double _nanosecondsPerStep = speed.MicrosecondsPerUnit * VirtualClock.NanosecondsPerMicrosecond / InstructionCosts.StepsPerUnit;
    private long _unclockedSteps;
    private long _caughtUpAt;
    private long _garbageBytes;
    private long _freeBytes = long.MaxValue;

    public int Collections { get; private set; }

    public long PauseNanoseconds { get; } = (long)(speed.CollectionPauseMs * VirtualClock.NanosecondsPerMs);

    /// <summary>The time that collections have taken, in all.</summary>
    public long PausedNanoseconds { get; private set; }

    /// <summary>Negative if so much does not fit.</summary>
    public int FreeBytes(int liveBytes) => speed.HeapBytes - RuntimeBytes - liveBytes;

    public long Nanoseconds(long steps) => (long)Math.Ceiling(steps * _nanosecondsPerStep);

    public void Spend(long steps) => _unclockedSteps += steps;

    /// <summary>nanoCLR collects when an allocation finds no room.</summary>
    public void Litter(int bytes) => _garbageBytes += bytes;

    public void StartCollecting(int liveBytes)
    {
        _garbageBytes = 0;
        Collections = 0;
        _freeBytes = Math.Max(FreeBytes(liveBytes), HeapSizes.BlockBytes);
    }

    /// <summary>Only a library call can see the clock, so it is enough to bring it up to date before each.</summary>
    public void CatchUp()
    {
        clock.Advance(Nanoseconds(_unclockedSteps));
        _unclockedSteps = 0;
        _caughtUpAt = clock.Nanoseconds;
        if (_garbageBytes >= _freeBytes)
        {
            Collect(PauseNanoseconds);
        }
    }

    /// <summary>A collection takes time, but counts as no units.</summary>
    public void Collect(long nanoseconds)
    {
        _garbageBytes = 0;
        Collections++;
        PausedNanoseconds += nanoseconds;
        _caughtUpAt += nanoseconds;
        clock.Advance(nanoseconds);
    }

    /// <summary>The time for which the board has held the caller up since <see cref="CatchUp"/>.</summary>
    public long TakeWireSteps()
    {
        long nanoseconds = clock.Nanoseconds - _caughtUpAt;
        _caughtUpAt = clock.Nanoseconds;
        return (long)(nanoseconds / _nanosecondsPerStep);
    }
}
