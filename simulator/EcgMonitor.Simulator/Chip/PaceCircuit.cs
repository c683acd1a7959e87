namespace EcgMonitor.Simulator;

/// <summary>The pace detector's wiring: the chip's odd pace output feeds it, GPIO2 can send it a test edge, and its output is on GPIO1.</summary>
internal sealed class PaceCircuit(RegisterFile registers)
{
    private const int OutputPin = 1;
    private const int TestLevelAndDirection = 0x22;
    private const int TestHigh = 0x20;

    private static readonly long StretchNanoseconds = VirtualClock.ToNanoseconds(SlopeDetector.StretchSeconds);

    private long _highUntil;
    private int _source;
    private bool _testHigh;

    /// <summary>Whether the board has the circuit.</summary>
    public bool Fitted { get; set; } = true;

    /// <summary>A fault, or an open pin on a board without the circuit: GPIO1 has this level, by the clock's time.</summary>
    public Func<long, bool>? StrayLevel { get; set; }

    /// <summary>Takes up the registers' values. A change of channel is a step from one electrode's offset to another's, which the detector answers.</summary>
    public void Configure(long nanoseconds)
    {
        int channel = registers[RegisterFile.Pace] & 6;
        bool onElectrodes = (registers[RegisterFile.Ch1Set + channel] & 0x87) == 0;
        int source = registers.Bit(RegisterFile.Pace, 0) && onElectrodes ? 1 << channel : 0;
        bool testHigh = (registers[RegisterFile.Gpio] & TestLevelAndDirection) == TestHigh;
        if ((source, testHigh) != (_source, _testHigh))
        {
            (_source, _testHigh, _highUntil) = (source, testHigh, nanoseconds + StretchNanoseconds);
        }
    }

    /// <summary>Puts the output's level in the GPIO register. <paramref name="steepChannels"/> would each set it off, if they fed it.</summary>
    public void Drive(long nanoseconds, int steepChannels)
    {
        bool high = StrayLevel?.Invoke(nanoseconds) ?? (Fitted && ((steepChannels & _source) != 0 || nanoseconds < _highUntil));
        registers.SetGpioInputs(high ? OutputPin : 0);
    }
}
