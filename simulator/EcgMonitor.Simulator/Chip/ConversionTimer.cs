using System.Runtime.CompilerServices;

namespace EcgMonitor.Simulator;

/// <summary>When conversions finish. It catches up with the clock only when asked, so idle time costs nothing.</summary>
internal sealed class ConversionTimer(ChipOptions options, ChipFaults faults)
{
    public const long Never = long.MaxValue;

    private long _periodNanoseconds;
    private bool _stopAfterNext;

    public long NextNanoseconds { get; private set; } = Never;

    public long LastNanoseconds { get; private set; }

    public long Conversions { get; private set; }

    /// <summary>The conversions that the DRDY line has shown.</summary>
    public long DrdyEdges { get; private set; }

    /// <summary>Converting, and not told to stop.</summary>
    public bool Running => NextNanoseconds != Never && !_stopAfterNext;

    /// <summary>Restarts the filter. The first result takes 4.5 periods and 8 clocks (table 12).</summary>
    public void Start(long nanoseconds, RegisterFile registers)
    {
        long periodClocks = (registers.Bit(RegisterFile.Config1, 7) ? 64L : 128L) << (registers[RegisterFile.Config1] & 7);
        _periodNanoseconds = options.ClocksToNanoseconds(periodClocks);
        NextNanoseconds = nanoseconds + options.ClocksToNanoseconds((periodClocks * 9 / 2) + 8);
        _stopAfterNext = registers.Bit(RegisterFile.Config4, 3);
    }

    public void StopAfterNext() => _stopAfterNext = true;

    public void Halt() => NextNanoseconds = Never;

    /// <summary>True if a conversion has finished since the last call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CatchUp(long nanoseconds)
    {
        if (nanoseconds < NextNanoseconds)
        {
            return false;
        }

        Finish(nanoseconds - NextNanoseconds);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish(long late)
    {
        long missed = late < _periodNanoseconds || _stopAfterNext ? 0 : late / _periodNanoseconds;
        LastNanoseconds = NextNanoseconds + (missed * _periodNanoseconds);
        NextNanoseconds = _stopAfterNext ? Never : LastNanoseconds + _periodNanoseconds;
        Conversions += missed + 1;
        DrdyEdges += faults.NoDrdy ? 0 : missed + 1;
    }
}
