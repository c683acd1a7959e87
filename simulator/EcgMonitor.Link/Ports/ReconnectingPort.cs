namespace EcgMonitor.Link.Ports;

/// <summary>A port that opens itself, and again whenever it is lost. Meanwhile it reads nothing and drops what is written.</summary>
internal sealed class ReconnectingPort(Func<ILinkPort> open, ILinkPort? opened = null) : ILinkPort
{
    private const int RetryMs = 100;

    private readonly Lock _lock = new();
    private ILinkPort? _port = opened;

    /// <summary>Why the port is not open, or null.</summary>
    public string? Fault { get; private set; }

    public int Read(byte[] buffer)
    {
        try
        {
            _port ??= open();
            Fault = null;
            return _port.Read(buffer);
        }
        catch (IOException exception)
        {
            Fault = exception.Message;
            Close();
            Thread.Sleep(RetryMs);
            return 0;
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            try
            {
                _port?.Write(bytes);
            }
            catch (IOException)
            {
                // The reading thread meets the same fault, and reopens the port.
            }
        }
    }

    /// <summary>Makes the next read open the port afresh. Only the reading thread may call it.</summary>
    public void Close()
    {
        lock (_lock)
        {
            _port?.Dispose();
            _port = null;
        }
    }

    public void Dispose() => Close();
}
