namespace EcgMonitor.Simulator;

/// <summary>The board's serial port. The computer's side may be used from another thread.</summary>
internal sealed class VirtualUart(VirtualClock clock)
{
    public const int Baud = 921_600;
    public const int FifoBytes = 128;

    /// <summary>A start bit, eight data bits and a stop bit.</summary>
    public const long ByteNanoseconds = 10 * VirtualClock.NanosecondsPerSecond / Baud;

    /// <summary>The tick of the ESP32's scheduler.</summary>
    public const long TickNanoseconds = 10 * VirtualClock.NanosecondsPerMs;

    private readonly Queue<byte> _received = new();
    private volatile int _waiting;
    private long _fifoEmptyAt;

    /// <summary>Bytes that the firmware wrote. Raised on the firmware's thread.</summary>
    public event Action<ReadOnlySpan<byte>>? Transmitted;

    /// <summary>How many bytes from the computer were taken in. Raised on the computer's thread.</summary>
    public event Action<int>? Delivered;

    /// <summary>Bytes beyond this that the firmware has not read are lost.</summary>
    public int ReceiveBufferBytes { get; set; } = 4096;

    public bool HasListener => Transmitted is not null;

    public int BytesWaiting => _waiting;

    public long BytesLost { get; private set; }

    public long BytesTransmitted { get; private set; }

    /// <summary>How long writes have waited for room in the FIFO, in all.</summary>
    public long BlockedNanoseconds { get; private set; }

    /// <summary>Bytes from the computer. They arrive at once, which is the worst case for the receive buffer.</summary>
    public void Deliver(ReadOnlySpan<byte> bytes)
    {
        lock (_received)
        {
            int room = Math.Clamp(ReceiveBufferBytes - _received.Count, 0, bytes.Length);
            foreach (byte value in bytes[..room])
            {
                _received.Enqueue(value);
            }

            BytesLost += bytes.Length - room;
            _waiting = _received.Count;
            Delivered?.Invoke(room);
        }
    }

    public int Read(Span<byte> buffer)
    {
        if (_waiting == 0)
        {
            return 0;
        }

        lock (_received)
        {
            int count = Math.Min(buffer.Length, _received.Count);
            for (int i = 0; i < count; i++)
            {
                buffer[i] = _received.Dequeue();
            }

            _waiting = _received.Count;
            return count;
        }
    }

    /// <summary>What the FIFO has no room for goes to another task, and the interpreter then sleeps until the tick after its last byte is in.</summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        _fifoEmptyAt = Math.Max(_fifoEmptyAt, clock.Nanoseconds) + (bytes.Length * ByteNanoseconds);
        long lastByteInAt = _fifoEmptyAt - (FifoBytes * ByteNanoseconds);
        long blocked = lastByteInAt <= clock.Nanoseconds ? 0 : (((lastByteInAt / TickNanoseconds) + 1) * TickNanoseconds) - clock.Nanoseconds;
        clock.Advance(blocked);
        BlockedNanoseconds += blocked;
        BytesTransmitted += bytes.Length;
        Transmitted?.Invoke(bytes);
    }
}
