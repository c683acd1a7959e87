namespace EcgMonitor.Simulator;

/// <summary>
/// The receiving side of nanoFramework's serial port on an ESP32 (SerialPort.cpp of nf-interpreter a3e8139a1). Bytes take their
/// time on the wire, and another task pushes them into a ring a chunk at a time, with no lock and with a managed event.
/// </summary>
internal sealed class VirtualSerialPort
{
    /// <summary>What a managed event costs, counted on the real interpreter.</summary>
    public const int EventUnits = 1200;

    // ESP-IDF's driver empties the FIFO when it holds 120 bytes, or when the line has been idle for 10 bytes' time.
    private const int ChunkBytes = 120;
    private const int IdleBytes = 10;

    private readonly VirtualBoard _board;
    private readonly Queue<(long Nanoseconds, int Bytes)> _onTheWire = new();
    private long _lineFreeAt;
    private int _inRing;

    public VirtualSerialPort(VirtualBoard board)
    {
        _board = board;
        board.Uart.Delivered += Transmit;
    }

    public int EventThresholdBytes { get; set; } = 1;

    /// <summary>For how long a managed event holds the loop up: by default, its units at 1.2 us each.</summary>
    public long EventNanoseconds { get; set; } = EventUnits * 1200;

    public int Events { get; private set; }

    /// <summary>Reads while a chunk was on its way, each of which could have met its push and put the ring out of step.</summary>
    public int RacingReads { get; private set; }

    public int BytesWaiting
    {
        get
        {
            CatchUp();
            return _inRing;
        }
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        RacingReads += _onTheWire.Count > 0 ? 1 : 0;
        _inRing -= count;
        return _board.UartRead(buffer, offset, count);
    }

    /// <summary>Pushes the chunks that have arrived, and runs their events.</summary>
    public void CatchUp()
    {
        while (_onTheWire.TryPeek(out var chunk) && chunk.Nanoseconds <= _board.Clock.Nanoseconds)
        {
            _inRing += _onTheWire.Dequeue().Bytes;
            if (_inRing >= EventThresholdBytes)
            {
                Events++;
                _board.Clock.Advance(EventNanoseconds);
            }
        }
    }

    private void Transmit(int bytes)
    {
        _lineFreeAt = Math.Max(_lineFreeAt, _board.Clock.Nanoseconds);
        for (int left = bytes; left > 0; left -= ChunkBytes)
        {
            int chunk = Math.Min(left, ChunkBytes);
            _lineFreeAt += chunk * VirtualUart.ByteNanoseconds;
            _onTheWire.Enqueue((_lineFreeAt + (chunk < ChunkBytes ? IdleBytes * VirtualUart.ByteNanoseconds : 0), chunk));
        }
    }
}
