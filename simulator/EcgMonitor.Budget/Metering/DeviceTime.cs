using EcgMonitor.Simulator;

namespace EcgMonitor.Budget.Metering;

/// <summary>Turns steps into time on the virtual board's clock, time on the wires into steps, and garbage into pauses.</summary>
internal sealed class DeviceTime(VirtualClock clock, DeviceSpeed speed)
{
    // The managed heap of an ESP32 without PSRAM.
    private const int DeviceHeapBytes = 110 * 1024;

    // An estimate of what nanoCLR keeps there itself: the assemblies' tables, the thread and its stack.
    private const int RuntimeBytes = 20 * 1024;

    private readonly double _nanosecondsPerStep = speed.MicrosecondsPerUnit * VirtualClock.NanosecondsPerMicrosecond / InstructionCosts.StepsPerUnit;
    private long _unclockedSteps;
    private long _caughtUpAt;
    private long _garbageBytes;
    private long _freeBytes = long.MaxValue;

    public int Collections { get; private set; }

    public void Spend(long steps) => _unclockedSteps += steps;

    /// <summary>nanoCLR collects when an allocation finds no room.</summary>
    public void Litter(int bytes) => _garbageBytes += bytes;

    public void StartCollecting(int liveBytes)
    {
        _garbageBytes = 0;
        _freeBytes = Math.Max(DeviceHeapBytes - RuntimeBytes - liveBytes, HeapSizes.BlockBytes);
    }

    /// <summary>Only a library call can see the clock, so it is enough to bring it up to date before each.</summary>
    public void CatchUp()
    {
        clock.Advance((long)Math.Ceiling(_unclockedSteps * _nanosecondsPerStep));
        _unclockedSteps = 0;
        if (_garbageBytes >= _freeBytes)
        {
            _garbageBytes = 0;
            Collections++;
            clock.Advance((long)(speed.CollectionPauseMs * VirtualClock.NanosecondsPerMs));
        }

        _caughtUpAt = clock.Nanoseconds;
    }

    /// <summary>The time for which the board has held the caller up since <see cref="CatchUp"/>.</summary>
    public long TakeWireSteps()
    {
        long nanoseconds = clock.Nanoseconds - _caughtUpAt;
        _caughtUpAt = clock.Nanoseconds;
        return (long)(nanoseconds / _nanosecondsPerStep);
    }
}
