using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>The serial port: pins, opcodes and their waits (data sheet 7.6 and 9.5).</summary>
internal sealed partial class Ads1298Emulator
{
    private const int PowerOnClocks = 1 << 18;
    private const int ResetClocks = 18;
    private const int ShortestPulseClocks = 2;
    private const long WakeUpNanoseconds = 9 * VirtualClock.NanosecondsPerMs;
    private const long LongAgo = long.MinValue / 2;

    private readonly long _byteNanoseconds;
    private readonly long _decodeNanoseconds;
    private Phase _phase;
    private bool _selected;
    private bool _inReset;
    private bool _continuous = true;
    private bool _standby;
    private bool _convertAfterStandby;

    /// <summary>The next byte of the frame to go out; past the frame's end there is none.</summary>
    private int _outputAt = int.MaxValue;
    private int _address;
    private int _registersLeft;
    private bool _writing;
    private long _busyUntil;
    private string _busyWith = "";
    private long _lastClock = LongAgo;
    private long _lastCommandByte = LongAgo;
    private long _deselectedAt = LongAgo;
    private long _resetAt;
    private bool _slipped;
    private int _slippedIn;
    private int _slippedOut;
    private int _lateBit;

    private enum Phase
    {
        Opcode,
        Count,
        Registers,
    }

    private enum Opcode
    {
        None = 0x00,
        WakeUp = 0x02,
        Standby = 0x04,
        Reset = 0x06,
        Start = 0x08,
        Stop = 0x0A,
        Rdatac = 0x10,
        Sdatac = 0x11,
        Rdata = 0x12,
        Rreg = 0x20,
        Wreg = 0x40,
        LastWreg = 0x5F,
    }

    /// <summary>The time that SCLK has run since power-on.</summary>
    public long WireNanoseconds { get; private set; }

    public void Transfer(byte[] send, byte[] receive)
    {
        if (!TryWholeFrameRead(send, receive))
        {
            Transfer(send.AsSpan(), receive.AsSpan());
        }
    }

    /// <summary>Clocks bytes both ways, and moves the clock on by their time on the wire.</summary>
    public void Transfer(ReadOnlySpan<byte> send, Span<byte> receive)
    {
        if (Faults.TransfersToThrow > 0)
        {
            Faults.TransfersToThrow--;
            throw new IOException("An injected SPI fault.");
        }

        if (send.Length != receive.Length)
        {
            throw new ArgumentException("A full-duplex transfer needs two buffers of one length.", nameof(receive));
        }

        _edgesAtLastClock = DrdyEdges;
        for (int at = 0; at < send.Length;)
        {
            int copied = send[at] == 0 ? TryBulkRead(send[at..], receive[at..]) : 0;
            if (copied == 0)
            {
                receive[at] = (byte)Exchange(send[at]);
            }

            at += Math.Max(1, copied);
        }

        _lastClock = _clock.Nanoseconds;
        WireNanoseconds += send.Length * _byteNanoseconds;
        if (Faults.Bus != BusFault.None)
        {
            SpoilOutput(receive);
        }
    }

    public void SetChipSelect(bool selected)
    {
        long now = _clock.Nanoseconds;
        if (selected && !_selected && now - _deselectedAt < Options.ClocksToNanoseconds(ShortestPulseClocks))
        {
            Violate("CS was high for less than 2 tCLK.");
        }

        if (!selected && _selected)
        {
            if (now - _lastClock < _decodeNanoseconds)
            {
                Violate("CS rose less than 4 tCLK after the last SCLK.");
            }

            _deselectedAt = now;
            _slipped = false;
            _phase = Phase.Opcode;
            _outputAt = _continuous ? _outputAt : int.MaxValue;
        }

        _selected = selected;
    }

    public void SetReset(bool asserted)
    {
        long now = _clock.Nanoseconds;
        if (asserted && !_inReset)
        {
            _resetAt = now;
            Reset();
        }
        else if (!asserted && _inReset)
        {
            if (now - _resetAt < Options.ClocksToNanoseconds(ShortestPulseClocks))
            {
                Violate("RESET was low for less than 2 tCLK.");
            }

            BeBusy(now + Options.ClocksToNanoseconds(ResetClocks), "reset (18 tCLK)");
        }

        _inReset = asserted;
    }

    public void DelayMicroseconds(int microseconds) => _clock.Advance(microseconds * VirtualClock.NanosecondsPerMicrosecond);

    /// <summary>A fault: a stray SCLK edge. The chip is one bit ahead of the host, both ways, until CS rises.</summary>
    public void SlipOneBit()
    {
        _slipped = true;
        _slippedIn = 0;
        _slippedOut = NextOutput();
    }

    private void ResetSerialPort()
    {
        _phase = Phase.Opcode;
        _outputAt = int.MaxValue;
    }

    /// <summary>Nearly every transfer is RDATA and an eight-channel frame, with no fault and no conversion ending meanwhile. This does that in one step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryWholeFrameRead(byte[] send, byte[] receive)
    {
        const int FrameBytes = StatusBytes + (8 * BytesPerCode);
        const int Length = 1 + FrameBytes;
        bool plain = Options.BulkReads && _selected && !_inReset && !_slipped && !_continuous && _phase == Phase.Opcode && _outputAt >= FrameBytes
            && Faults is { TransfersToThrow: 0, Bus: BusFault.None };
        long end = _clock.Nanoseconds + (Length * _byteNanoseconds);
        if (!plain || _frameBytes != FrameBytes || send.Length != Length || receive.Length != Length || end >= _timer.NextNanoseconds
            || send[0] != (int)Opcode.Rdata || (Vector128.Create(send, 1) | Vector128.Create(send, Length - Vector128<byte>.Count)) != Vector128<byte>.Zero)
        {
            return false;
        }

        _edgesAtLastClock = _timer.DrdyEdges;
        _clock.Advance(_byteNanoseconds);
        CheckCommandTiming();
        LatchForOutput();
        receive[0] = 0;
        _frame.AsSpan(0, FrameBytes).CopyTo(receive.AsSpan(1));
        _outputAt = FrameBytes;
        WrapForReadback();
        _clock.AdvanceTo(end);
        _lastClock = end;
        WireNanoseconds += Length * _byteNanoseconds;
        return true;
    }

    /// <summary>Shifts out the rest of a frame at once, if only zeros come in and no conversion ends meanwhile. Returns the bytes done.</summary>
    private int TryBulkRead(ReadOnlySpan<byte> send, Span<byte> receive)
    {
        int count = Math.Min(send.Length, _frameBytes - _outputAt);
        long end = _clock.Nanoseconds + (count * _byteNanoseconds);
        bool plain = Options.BulkReads && _selected && !_inReset && !_slipped && _phase == Phase.Opcode;
        if (!plain || count <= 0 || end >= _timer.NextNanoseconds || send[..count].ContainsAnyExcept((byte)0))
        {
            return 0;
        }

        if (_continuous)
        {
            LatchForOutput();
        }

        _frame.AsSpan(_outputAt, count).CopyTo(receive);
        _outputAt += count;
        WrapForReadback();
        _clock.AdvanceTo(end);
        return count;
    }

    private int Exchange(int input)
    {
        if (!_selected || _inReset)
        {
            _clock.Advance(_byteNanoseconds);
            return 0;
        }

        if (_slipped)
        {
            return ExchangeSlipped(input);
        }

        int output = NextOutput();
        _clock.Advance(_byteNanoseconds);
        Decode(input);
        return output;
    }

    private int ExchangeSlipped(int input)
    {
        _clock.Advance(_byteNanoseconds);
        Decode((_slippedIn << 7) | (input >> 1));
        _slippedIn = input & 1;
        int earlier = _slippedOut;
        _slippedOut = NextOutput();
        return ((earlier << 1) | (_slippedOut >> 7)) & 0xFF;
    }

    private int NextOutput()
    {
        if (_continuous)
        {
            LatchForOutput();
        }
        else if (_phase == Phase.Registers && !_writing)
        {
            Latch();
            return _address < RegisterFile.Count ? Registers[_address] : 0;
        }

        if (_outputAt >= _frameBytes)
        {
            return 0;
        }

        // With multiple readback the frame repeats; in a daisy chain the grounded DAISY_IN follows it.
        int output = _frame[_outputAt++];
        WrapForReadback();
        return output;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WrapForReadback() => _outputAt = _outputAt == _frameBytes && Registers.Bit(RegisterFile.Config1, 6) ? 0 : _outputAt;

    private void Decode(int input)
    {
        if (_phase == Phase.Opcode && input == (int)Opcode.None)
        {
            return;
        }

        CheckCommandTiming();
        if (_phase == Phase.Opcode)
        {
            Execute((Opcode)input);
        }
        else if (_phase == Phase.Count)
        {
            _registersLeft = (input & 0x1F) + 1;
            _phase = Phase.Registers;
            if (_address + _registersLeft > RegisterFile.Count)
            {
                Violate("A register command ran past address 0x19.");
            }
        }
        else
        {
            // RDATAC ignores register commands.
            if (_writing && !_continuous)
            {
                WriteRegister(_address, input);
            }

            _address++;
            _phase = --_registersLeft == 0 ? Phase.Opcode : Phase.Registers;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CheckCommandTiming()
    {
        long now = _clock.Nanoseconds;
        if (now - _byteNanoseconds < _busyUntil)
        {
            ViolateWait();
        }

        if (now - _lastCommandByte < _decodeNanoseconds)
        {
            Violate("Two command bytes ended less than 4 tCLK apart.");
        }

        _lastCommandByte = now;
    }

    private void ViolateWait() => Violate($"A command came too soon after {_busyWith}.");

    private void Execute(Opcode opcode)
    {
        if (opcode != Opcode.Rdata)
        {
            ExecuteRare(opcode);
        }
        else if (!_continuous)
        {
            LatchForOutput();
            _outputAt = 0;
        }
    }

    private void ExecuteRare(Opcode opcode)
    {
        long now = _clock.Nanoseconds;
        CatchUp();
        switch (opcode)
        {
            case Opcode.Reset:
                Reset();
                BeBusy(now + Options.ClocksToNanoseconds(ResetClocks), "reset (18 tCLK)");
                break;
            case Opcode.Start when !_standby && !_timer.Running:
                StartConverting(now);
                break;
            case Opcode.Stop:
                _timer.StopAfterNext();
                break;
            case Opcode.Standby or Opcode.WakeUp:
                SetStandby(opcode == Opcode.Standby);
                break;
            case Opcode.Rdatac or Opcode.Sdatac:
                _continuous = opcode == Opcode.Rdatac;
                _outputAt = int.MaxValue;
                BeBusy(now + _decodeNanoseconds, "RDATAC or SDATAC (4 tCLK)");
                break;
            case >= Opcode.Rreg and <= Opcode.LastWreg:
                _writing = opcode >= Opcode.Wreg;
                _address = (int)opcode & 0x1F;
                _phase = Phase.Count;
                _outputAt = _continuous ? _outputAt : int.MaxValue;
                break;
            case not Opcode.Start:
                Violate($"0x{(int)opcode:X2} is no opcode.");
                break;
        }
    }

    private void SetStandby(bool standby)
    {
        if (standby && !_standby)
        {
            _convertAfterStandby = _timer.Running;
            _timer.Halt();
        }
        else if (!standby && _standby && _convertAfterStandby)
        {
            StartConverting(_clock.Nanoseconds + WakeUpNanoseconds);
        }

        _standby = standby;
        BeBusy(_clock.Nanoseconds + _decodeNanoseconds, "STANDBY or WAKEUP (4 tCLK)");
    }

    private void BeBusy(long untilNanoseconds, string cause)
    {
        if (untilNanoseconds > _busyUntil)
        {
            (_busyUntil, _busyWith) = (untilNanoseconds, cause);
        }
    }

    private void SpoilOutput(Span<byte> receive)
    {
        foreach (ref byte value in receive)
        {
            int late = (_lateBit << 7) | (value >> 1);
            _lateBit = value & 1;
            value = (byte)(Faults.Bus switch { BusFault.StuckLow => 0x00, BusFault.StuckHigh => 0xFF, _ => late });
        }

        _lateBit = 0;
    }
}
