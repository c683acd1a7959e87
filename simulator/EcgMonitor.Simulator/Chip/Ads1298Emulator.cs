using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ads1298;

namespace EcgMonitor.Simulator;

/// <summary>
/// An ADS1298 as its pins show it, after data sheet SBAS459K. A broken rule is noted in <see cref="Violations"/>
/// and not thrown, because the firmware's loop would catch it. This part is the converter; the other is the serial port.
/// </summary>
internal sealed partial class Ads1298Emulator : IAds1298Bus
{
    private const int StatusBytes = 3;
    private const int BytesPerCode = 3;
    private const int MaxViolations = 16;

    private readonly VirtualClock _clock;
    private readonly ConversionTimer _timer;
    private readonly AnalogPath _analog;
    private readonly List<string> _violations = [];

    /// <summary>The newest frame, with room for a 16-byte store at its last 12 bytes.</summary>
    private readonly byte[] _frame = new byte[32];
    private readonly int _frameBytes;
    private Vector256<int> _codes;
    private long _latchedConversions;
    private long _readConversions;
    private long _edgesAtLastClock;
    private (int Channel, int Code)? _wildSample;

    public Ads1298Emulator(VirtualClock clock, ChipOptions? options = null)
    {
        Options = options ?? new ChipOptions();
        if (Options.Channels is not (4 or 6 or 8))
        {
            throw new ArgumentOutOfRangeException(nameof(options), "The family has 4, 6 or 8 channels.");
        }

        _clock = clock;
        Registers = new RegisterFile(Options);
        _timer = new ConversionTimer(Options, Faults);
        _analog = new AnalogPath(Options, Registers);
        _frameBytes = StatusBytes + (Options.Channels * BytesPerCode);
        _byteNanoseconds = 8 * VirtualClock.NanosecondsPerSecond / Options.SpiHertz;
        _decodeNanoseconds = Options.ClocksToNanoseconds(4);
        BeBusy(clock.Nanoseconds + Options.ClocksToNanoseconds(PowerOnClocks), "power-on (tPOR)");
    }

    public ChipOptions Options { get; }

    public ChipFaults Faults { get; } = new();

    public RegisterFile Registers { get; }

    /// <summary>The patient. With none, every electrode is at mid-supply.</summary>
    public IElectrodes? Electrodes { get; set; }

    /// <summary>The first few rules that the host broke.</summary>
    public IReadOnlyList<string> Violations => _violations;

    /// <summary>Falling edges of DRDY since power-on.</summary>
    public long DrdyEdges
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            CatchUp();
            return _timer.DrdyEdges;
        }
    }

    /// <summary>Conversions that were overwritten without being clocked out, up to the last one that was. Start-up leaves some.</summary>
    public long UnreadConversions { get; private set; }

    /// <summary>DRDY is low from a conversion until the next SCLK edge.</summary>
    public bool DrdyLow => DrdyEdges != _edgesAtLastClock;

    /// <summary>When the next conversion finishes, or <see cref="ConversionTimer.Never"/>.</summary>
    public long NextConversionNanoseconds
    {
        get
        {
            CatchUp();
            return _timer.NextNanoseconds;
        }
    }

    /// <summary>The newest frame as it would be clocked out: status, then the channels.</summary>
    public ReadOnlySpan<byte> Frame
    {
        get
        {
            Latch();
            return _frame.AsSpan(0, _frameBytes);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ThrowIfViolated()
    {
        if (_violations.Count > 0)
        {
            ThrowViolations();
        }
    }

    /// <summary>A fault: the chip resets by itself, as after a dip in its supply.</summary>
    public void ResetByGlitch() => Reset();

    /// <summary>A fault: one channel (0 to 7) of the next frame that is read has this code.</summary>
    public void InjectWildSample(int channel, int code = 0x7FFFFF) => _wildSample = (channel, code);

    private void ThrowViolations() => throw new ChipViolationException(string.Join(" ", _violations));

    private void Reset()
    {
        Latch();
        _timer.Halt();
        Registers.Reset();
        _analog.Configure(_clock.Nanoseconds, running: false);
        _continuous = true;
        _standby = false;
        ResetSerialPort();
    }

    private void StartConverting(long nanoseconds)
    {
        Latch();
        _timer.Start(nanoseconds, Registers);
        _analog.RestartFilter();
    }

    private void WriteRegister(int address, int value)
    {
        if (!RegisterFile.IsDefined(address, value))
        {
            Violate($"Register 0x{address:X2} was given the undefined value 0x{value:X2}.");
            return;
        }

        Latch();
        int before = Registers[address];
        Registers.Write(address, value);
        _analog.Configure(_clock.Nanoseconds, _timer.Running);
        if (address is RegisterFile.Config1 or RegisterFile.Resp && Registers[address] != before && _timer.Running)
        {
            StartConverting(_clock.Nanoseconds);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CatchUp()
    {
        // In RDATAC each conversion reloads the output register, even in the middle of a read.
        if (_timer.CatchUp(_clock.Nanoseconds) && _continuous)
        {
            _outputAt = 0;
        }
    }

    /// <summary>Computes the newest conversion, if that has not been done. One that nobody reads is never computed.</summary>
    private void Latch()
    {
        CatchUp();
        long fresh = _timer.Conversions - _latchedConversions;
        if (fresh == 0)
        {
            return;
        }

        _latchedConversions = _timer.Conversions;
        ElectrodePotentials pins = default;
        Electrodes?.Sample(_timer.LastNanoseconds, out pins);
        pins.Loose |= Faults.Loose;
        _analog.SkipConversions(fresh - 1);
        Vector256<int> codes = _analog.Convert(_timer.LastNanoseconds, ref pins);
        _codes = Faults.FrozenChannels == 0 && _wildSample is null ? codes : Spoil(codes);
        Encode();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LatchForOutput()
    {
        Latch();
        UnreadConversions += Math.Max(0, _latchedConversions - _readConversions - 1);
        _readConversions = _latchedConversions;
    }

    private Vector256<int> Spoil(Vector256<int> codes)
    {
        Vector256<int> frozen = Vector256.Create(Faults.FrozenChannels) & Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        codes = Vector256.ConditionalSelect(Vector256.Equals(frozen, Vector256<int>.Zero), codes, _codes);
        if (_wildSample is var (channel, code))
        {
            codes = codes.WithElement(channel, code);
            _wildSample = null;
        }

        return codes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Encode()
    {
        int status = 0xC00000 | (Registers[RegisterFile.LoffStatP] << 12) | (Registers[RegisterFile.LoffStatN] << 4) | (Registers[RegisterFile.Gpio] >> 4);
        Span<byte> frame = _frame;
        BinaryPrimitives.WriteInt32BigEndian(frame, status << 8);
        Vector128<byte> lowThreeBytesBigEndian = Vector128.Create((byte)2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0);
        Vector128.Shuffle(_codes.GetLower().AsByte(), lowThreeBytesBigEndian).CopyTo(frame[StatusBytes..]);
        Vector128.Shuffle(_codes.GetUpper().AsByte(), lowThreeBytesBigEndian).CopyTo(frame[(StatusBytes + (4 * BytesPerCode))..]);
    }

    private void Violate(string rule)
    {
        // After a stray clock the chip hears commands that the host never sent.
        if (!_slipped && _violations.Count < MaxViolations)
        {
            _violations.Add($"At {_clock.Seconds:F6} s: {rule}");
        }
    }
}
