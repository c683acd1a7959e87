namespace EcgMonitor.Link.Ports;

/// <summary>One direction of a cable in memory, between two threads.</summary>
internal sealed class BytePipe(int capacity)
{
    private readonly object _lock = new();
    private readonly byte[] _ring = new byte[capacity];
    private int _start;
    private volatile int _count;

    public int Count => _count;

    /// <summary>Adds all of the bytes, or none if there is no room for them within the time.</summary>
    public bool TryWrite(ReadOnlySpan<byte> bytes, int timeoutMs = 0)
    {
        lock (_lock)
        {
            while (capacity - _count < bytes.Length)
            {
                if (!Monitor.Wait(_lock, timeoutMs))
                {
                    return false;
                }
            }

            int end = (_start + _count) % capacity;
            int first = Math.Min(bytes.Length, capacity - end);
            bytes[..first].CopyTo(_ring.AsSpan(end));
            bytes[first..].CopyTo(_ring);
            _count += bytes.Length;
            Monitor.PulseAll(_lock);
            return true;
        }
    }

    /// <summary>Takes what there is, without waiting.</summary>
    public int Read(Span<byte> buffer)
    {
        if (_count == 0)
        {
            return 0;
        }

        lock (_lock)
        {
            int count = Math.Min(buffer.Length, _count);
            int first = Math.Min(count, capacity - _start);
            _ring.AsSpan(_start, first).CopyTo(buffer);
            _ring.AsSpan(0, count - first).CopyTo(buffer[first..]);
            _start = (_start + count) % capacity;
            _count -= count;
            Monitor.PulseAll(_lock);
            return count;
        }
    }

    public void WaitForBytes(int timeoutMs)
    {
        lock (_lock)
        {
            if (_count == 0)
            {
                Monitor.Wait(_lock, timeoutMs);
            }
        }
    }
}
