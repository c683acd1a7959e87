using EcgMonitor.Device;
using EcgMonitor.Esp32;
using EcgMonitor.NanoDesktop;

namespace EcgMonitor.Simulator;

/// <summary>
/// An ESP32 soldered to a <see cref="VirtualBoard"/> as <see cref="Pins"/> says, for the real board layer to run on.
/// It throws where the real libraries would throw, hang or drive the wrong wire.
/// </summary>
internal sealed class VirtualEsp32(VirtualBoard board) : IEsp32
{
    /// <summary>Give this to the virtual board's <see cref="ChipOptions"/>, which time the transfers.</summary>
    public const int SpiHertz = FrontEndBus.SpiHertz;

    private const int FirstInputOnlyPin = 34;
    private const long CollectionNanoseconds = 2 * VirtualClock.NanosecondsPerMs;
    private const int UsualFreeHeapBytes = 24 * 1024;

    // nanoFramework's numbers for pin functions: the peripheral's kind, its index and the signal.
    private const int SpiFunction = 0x10000;
    private const int SerialFunction = 0x30000;
    private const int PwmFunction = 0x40000;
    private const int FunctionIndex = 0x100;

    private readonly Dictionary<int, int> _functionOfPin = [];
    private readonly Dictionary<int, bool> _isOutput = [];
    private bool _watchdogHigh;
    private bool _serialOpen;

    /// <summary>What a look at the timer takes, so that a loop that spins on it ends. Make it 0 when a cost meter moves the clock.</summary>
    public long TimerReadNanoseconds { get; set; } = 25_000;

    /// <summary>What a look at the pulse counter takes. Make it 0 when a cost meter moves the clock.</summary>
    public long CounterReadNanoseconds { get; set; } = 300_000;

    /// <summary>Added to what the pulse counter reads.</summary>
    public long CounterOffset { get; set; }

    public long CounterReads { get; private set; }

    public VirtualSerialPort Serial { get; } = new(board);

    /// <summary>Runs a garbage collection, and returns the free bytes. Replace it when a cost meter keeps the heap and the clock.</summary>
    public Func<int> Collect { get; set; } = () =>
    {
        board.Clock.Advance(CollectionNanoseconds);
        return UsualFreeHeapBytes;
    };

    public Action? OnTimerRead { get; set; }

    /// <summary>Runs the board layer's start-up on this ESP32. From now on the calling thread belongs to it.</summary>
    public Esp32Board Boot()
    {
        Host.Current = this;
        return new Esp32Board(board.FittedLeads);
    }

    long IEsp32.Microseconds()
    {
        OnTimerRead?.Invoke();
        board.Clock.Advance(TimerReadNanoseconds);
        return (uint)board.MicrosecondsAtPowerOn + (board.Clock.Nanoseconds / VirtualClock.NanosecondsPerMicrosecond);
    }

    void IEsp32.SetPinFunction(int pin, int pinFunction)
    {
        RequireFree(pin);
        _functionOfPin[pin] = pinFunction;
    }

    void IEsp32.OpenPin(int pin, bool output)
    {
        RequireFree(pin);
        Require(!output || pin < FirstInputOnlyPin, $"GPIO {pin} is input-only.");
        _isOutput[pin] = output;
    }

    void IEsp32.WritePin(int pin, bool high)
    {
        if (!_isOutput.GetValueOrDefault(pin))
        {
            throw new InvalidOperationException($"GPIO {pin} is not open as an output.");
        }

        switch (pin)
        {
            case Pins.AdsCs:
                board.Chip.SetChipSelect(!high);
                break;
            case Pins.AdsReset:
                board.Chip.SetReset(!high);
                break;
            case Pins.Watchdog when high != _watchdogHigh:
                _watchdogHigh = high;
                board.FeedWatchdog();
                break;
            default:
                board.SetLamps(high ? board.Lamps | LampOn(pin) : board.Lamps & ~LampOn(pin));
                break;
        }
    }

    bool IEsp32.ReadPin(int pin) => pin switch
    {
        _ when !_isOutput.ContainsKey(pin) => throw new InvalidOperationException($"GPIO {pin} is not open."),
        Pins.AdsDrdy => !board.Chip.DrdyLow,
        Pins.ButtonAudioPause => !board.IsPressed(Button.AudioPause),
        Pins.ButtonAcknowledge => !board.IsPressed(Button.Acknowledge),
        Pins.ButtonNewPatient => !board.IsPressed(Button.NewPatient),
        Pins.TestJumper => !board.InjectionAllowed,
        _ => throw new InvalidOperationException($"Nothing drives GPIO {pin}."),
    };

    long IEsp32.CountEdges(int pin, bool falling)
    {
        Require(pin == Pins.AdsDrdy && falling, "Only the falling edges of DRDY mark frames.");
        CounterReads++;
        board.Clock.Advance(CounterReadNanoseconds / 2);
        long edges = board.Chip.DrdyEdges + CounterOffset;
        board.Clock.Advance(CounterReadNanoseconds / 2);
        return edges;
    }

    void IEsp32.OpenSpi(int busId, int chipSelectLine, int mode, int hertz)
    {
        RequireRouted(SpiFunction + (busId * FunctionIndex), Pins.AdsDin, Pins.AdsDout, Pins.AdsSclk);
        Require(mode == 1, "The ADS1298 needs SPI mode 1.");
        Require(chipSelectLine < 0, "The library would not hold chip select for 4 tCLK.");
        Require(hertz == board.Chip.Options.SpiHertz, $"The virtual board's SPI runs at {board.Chip.Options.SpiHertz} Hz, not {hertz}.");
    }

    void IEsp32.TransferSpi(byte[] send, byte[] receive)
    {
        board.Chip.Transfer(send, receive);

        // Every pass comes by here, so this is where the serial port's events are paid for.
        Serial.CatchUp();
    }

    void IEsp32.SetPwm(int pin, int hertz)
    {
        Require(pin == Pins.Sounder, "Only the sounder takes a tone.");
        RequireRouted(PwmFunction + FunctionIndex, pin);
        board.SetTone(hertz);
    }

    void IEsp32.OpenSerial(string portName, int baud, int receiveBufferBytes)
    {
        Require(portName is "COM2" or "COM3", "COM1 belongs to the debugger.");
        RequireRouted(SerialFunction + ((portName[3] - '0') * FunctionIndex), Pins.LinkTx, Pins.LinkRx);
        Require(baud == VirtualUart.Baud, $"The computer listens at {VirtualUart.Baud} baud.");
        board.Uart.ReceiveBufferBytes = receiveBufferBytes;
        _serialOpen = true;
    }

    void IEsp32.SetSerialEventThreshold(int bytes) => Serial.EventThresholdBytes = bytes;

    int IEsp32.SerialBytesWaiting() => Serial.BytesWaiting;

    int IEsp32.ReadSerial(byte[] buffer, int offset, int count)
    {
        Require(_serialOpen && count <= Serial.BytesWaiting, "This read would block.");
        return Serial.Read(buffer, offset, count);
    }

    void IEsp32.WriteSerial(byte[] buffer, int offset, int count)
    {
        Require(_serialOpen, "The port is not open.");
        board.UartWrite(buffer, offset, count);
    }

    int IEsp32.CollectGarbage(bool compact) => Collect();

    int IEsp32.Crc32(byte[] data) => board.Crc32(data, 0, data.Length);

    byte[]? IEsp32.ReadFile(string path) => board.Store.Slots[SlotOf(path)] is { Length: > 0 } stored ? [.. stored] : null;

    void IEsp32.WriteFile(string path, byte[] data)
    {
        if (!board.WriteStore(SlotOf(path), data))
        {
            throw new IOException("The flash write failed.");
        }
    }

    private static int SlotOf(string path) => path switch
    {
        @"I:\settings0.bin" => 0,
        @"I:\settings1.bin" => 1,
        _ => throw new InvalidOperationException($"The virtual flash has no place for {path}."),
    };

    private static Lamps LampOn(int pin) => pin switch
    {
        Pins.LampAlarmHigh => Lamps.AlarmHigh,
        Pins.LampAlarmMedium => Lamps.AlarmMedium,
        Pins.LampAlarmLow => Lamps.AlarmLow,
        Pins.LampTriageNormal => Lamps.TriageNormal,
        Pins.LampTriageAbnormal => Lamps.TriageAbnormal,
        Pins.LampTriageUnreadable => Lamps.TriageUnreadable,
        Pins.LampEctopic => Lamps.Ectopic,
        Pins.LampAudioPaused => Lamps.AudioPaused,
        Pins.LampTestMode => Lamps.TestMode,
        _ => Lamps.None,
    };

    private static void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw new InvalidOperationException(rule);
        }
    }

    private void RequireFree(int pin) => Require(!_functionOfPin.ContainsKey(pin) && !_isOutput.ContainsKey(pin), $"GPIO {pin} is in use.");

    /// <summary>The peripheral's signals, in nanoFramework's order, must be on these pins.</summary>
    private void RequireRouted(int firstFunction, params int[] pins) => Require(
        pins.Index().All(signal => _functionOfPin.GetValueOrDefault(signal.Item) == firstFunction + signal.Index),
        "A peripheral was opened before its pins were routed to it.");
}
