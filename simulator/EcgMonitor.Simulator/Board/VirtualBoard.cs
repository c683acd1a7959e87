using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Device.Link;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>A change of the lamps, in <see cref="VirtualBoard.Seconds"/>.</summary>
internal readonly record struct LampChange(double Seconds, Lamps Lamps);

/// <summary>A change of the sounder, in <see cref="VirtualBoard.Seconds"/>. 0 Hz is silence.</summary>
internal readonly record struct ToneChange(double Seconds, int Hertz);

/// <summary>A board with an emulated ADS1298, on a clock of its own.</summary>
internal sealed class VirtualBoard : IBoard
{
    private const long FrameTimeoutNanoseconds = 10 * VirtualClock.NanosecondsPerMs;

    /// <summary>Master-clock periods in a frame at 250 samples a second.</summary>
    private const int FrameClocks = 2_048_000 / Timing.FramesPerSecond;

    private readonly long[] _pressedUntil = new long[Enum.GetValues<Button>().Length];
    private long _edgesSeen;

    public VirtualBoard(ChipOptions? chip = null, VirtualStore? store = null)
    {
        Chip = new Ads1298Emulator(Clock, chip);
        Uart = new VirtualUart(Clock);
        Watchdog = new VirtualWatchdog(Clock);
        Store = store ?? new VirtualStore();
        Store.PowerUp();
        FrameNanoseconds = Chip.Options.ClocksToNanoseconds(FrameClocks);
        FittedLeads = (1 << Chip.Options.Channels) - 1;
    }

    public VirtualClock Clock { get; } = new();

    public Ads1298Emulator Chip { get; }

    public VirtualUart Uart { get; }

    public VirtualStore Store { get; }

    public VirtualWatchdog Watchdog { get; }

    public IAds1298Bus FrontEnd => Chip;

    public int FittedLeads { get; set; }

    public bool InjectionAllowed { get; set; }

    /// <summary>A frame's true length, with the chip's clock error.</summary>
    public long FrameNanoseconds { get; }

    public double FramesPerSecond => (double)VirtualClock.NanosecondsPerSecond / FrameNanoseconds;

    /// <summary>The ECG on the electrodes, if one is connected.</summary>
    public EcgElectrodes? Signal { get; private set; }

    /// <summary>The clock's time at the signal's time 0.</summary>
    public long OriginNanoseconds { get; private set; }

    /// <summary>The signal's time, or the time since power-on until <see cref="StartSignal"/>.</summary>
    public double Seconds => (double)(Clock.Nanoseconds - OriginNanoseconds) / VirtualClock.NanosecondsPerSecond;

    /// <summary>What <see cref="Microseconds"/> gives at power-on, to test its wrap.</summary>
    public int MicrosecondsAtPowerOn { get; set; }

    /// <summary>The time spent waiting for DRDY, in all.</summary>
    public long IdleNanoseconds { get; private set; }

    public Lamps Lamps { get; private set; }

    public int ToneHertz { get; private set; }

    /// <summary>Turn off for long runs: the logs grow with every flash.</summary>
    public bool KeepLogs { get; set; } = true;

    public List<LampChange> LampLog { get; } = [];

    public List<ToneChange> ToneLog { get; } = [];

    /// <summary>Fits the ECG's leads. Call it before the firmware starts; the electrodes hold the first sample until <see cref="StartSignal"/>.</summary>
    public void Connect(IEcgSource source)
    {
        Signal = new EcgElectrodes(new LeadStream(source, FramesPerSecond, Chip.Options.Channels), FrameNanoseconds) { LimbsComeOff = source is SyntheticPatient };
        Chip.Electrodes = Signal;
        FittedLeads = Signal.Map.FittedLeads;
    }

    /// <summary>Makes the chip's next conversion the signal's time 0.</summary>
    public void StartSignal()
    {
        long next = Chip.NextConversionNanoseconds;
        OriginNanoseconds = next == ConversionTimer.Never ? Clock.Nanoseconds + FrameNanoseconds : next;
        Signal?.Start(OriginNanoseconds);
    }

    /// <summary>Holds a button down from now on. 0 lets go of it.</summary>
    public void Press(Button button, double seconds = 0.2) => _pressedUntil[(int)button] = Clock.Nanoseconds + VirtualClock.ToNanoseconds(seconds);

    public int WaitForFrame()
    {
        if (Chip.DrdyEdges == _edgesSeen)
        {
            long next = Chip.Faults.NoDrdy ? ConversionTimer.Never : Chip.NextConversionNanoseconds;
            long wait = Math.Min(next - Clock.Nanoseconds, FrameTimeoutNanoseconds);
            IdleNanoseconds += wait;
            Clock.Advance(wait);
        }

        long before = _edgesSeen;
        _edgesSeen = Chip.DrdyEdges;
        return (int)Math.Min(_edgesSeen - before, int.MaxValue);
    }

    public int Microseconds() => unchecked(MicrosecondsAtPowerOn + (int)(Clock.Nanoseconds / VirtualClock.NanosecondsPerMicrosecond));

    public void SetLamps(Lamps lamps)
    {
        if (KeepLogs && lamps != Lamps)
        {
            LampLog.Add(new LampChange(Seconds, lamps));
        }

        Lamps = lamps;
    }

    public void SetTone(int hertz)
    {
        if (KeepLogs && hertz != ToneHertz)
        {
            ToneLog.Add(new ToneChange(Seconds, hertz));
        }

        ToneHertz = hertz;
    }

    public bool IsPressed(Button button) => Clock.Nanoseconds < _pressedUntil[(int)button];

    public void FeedWatchdog() => Watchdog.Feed();

    public int UartRead(byte[] buffer, int offset, int count) => Uart.Read(buffer.AsSpan(offset, count));

    public void UartWrite(byte[] buffer, int offset, int count) => Uart.Write(buffer.AsSpan(offset, count));

    /// <summary>The checksum of a packet that nobody will hear is left out: it is a twentieth of the time of a run.</summary>
    public int Crc32(byte[] buffer, int offset, int count) =>
        !Uart.HasListener && count >= Packet.SamplesAt && buffer[offset] == Packet.DeviceSync && buffer.Length == Packet.MaxDeviceBytes
            ? 0
            : unchecked((int)System.IO.Hashing.Crc32.HashToUInt32(buffer.AsSpan(offset, count)));

    public int ReadStore(int slot, byte[] buffer) => Store.Read(slot, buffer);

    public bool WriteStore(int slot, byte[] data)
    {
        Clock.Advance(Store.WriteStallMs * VirtualClock.NanosecondsPerMs);
        return Store.Write(slot, data);
    }
}
