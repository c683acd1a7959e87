using System.IO.Ports;
using EcgMonitor.Device.Link;

namespace EcgMonitor.Link.Ports;

/// <summary>
/// A serial port or pseudo-terminal, at 921,600 baud, 8N1, with no handshake. It keeps its own time limits, because
/// on Linux a write to a port that has hung up never returns, whatever <see cref="SerialPort.WriteTimeout"/> says.
/// </summary>
internal sealed class SerialLinkPort : ILinkPort
{
    private const int TimeoutMs = 100;

    /// <summary>Eight seconds of packets. Only Windows lets us choose.</summary>
    private const int ReadBufferBytes = 64 * 1024;

    private readonly SerialPort _port;
    private readonly byte[] _arrived = new byte[4096];
    private Memory<byte> _unread;
    private Task<int>? _reading;
    private Task _writing = Task.CompletedTask;

    private SerialLinkPort(SerialPort port) => _port = port;

    public static ILinkPort Open(string name)
    {
        var port = new SerialPort { BaudRate = Packet.BaudRate, ReadBufferSize = ReadBufferBytes };
        try
        {
            port.PortName = name;
            port.Open();
            port.DiscardInBuffer();
            return new SerialLinkPort(port);
        }
        catch (Exception exception) when (IsPortFault(exception) || exception is ArgumentException)
        {
            port.Dispose();
            throw new LinkException($"Cannot open the port {name}: {Explain(name, exception)}", exception);
        }
    }

    public int Read(byte[] buffer)
    {
        try
        {
            if (_unread.IsEmpty)
            {
                _reading ??= _port.BaseStream.ReadAsync(_arrived, 0, _arrived.Length);
                if (!_reading.Wait(TimeoutMs))
                {
                    return 0;
                }

                // A terminal that has hung up reads as empty.
                _unread = _reading.Result > 0 ? _arrived.AsMemory(0, _reading.Result) : throw new EndOfStreamException();
                _reading = null;
            }
        }
        catch (Exception exception) when (IsPortFault(exception))
        {
            throw Gone(exception);
        }

        int count = Math.Min(buffer.Length, _unread.Length);
        _unread[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            if (_writing.Wait(TimeoutMs))
            {
                _writing = _port.BaseStream.WriteAsync(bytes.ToArray(), 0, bytes.Length);
            }
        }
        catch (Exception exception) when (IsPortFault(exception))
        {
            throw Gone(exception);
        }
    }

    public void Dispose()
    {
        try
        {
            // The port's own Dispose first waits for pending writes, which after a hang-up never end. Its stream's does not.
            _port.BaseStream.Dispose();
            _port.Dispose();
        }
        catch (Exception exception) when (IsPortFault(exception))
        {
            // Closing a port whose adapter was pulled can fail, and there is nothing left to close.
        }
    }

    /// <summary>Which of these a lost port throws depends on the system and the driver.</summary>
    private static bool IsPortFault(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or InvalidOperationException or OperationCanceledException or AggregateException;

    private static string Explain(string name, Exception exception)
    {
        string[] present = SerialPort.GetPortNames();
        if (!Path.Exists(name) && !present.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return present.Length == 0 ? "there is no such port, nor any other." : $"there is no such port. There are: {string.Join(", ", present.Order().Take(8))}.";
        }

        return exception is UnauthorizedAccessException && !Directory.Exists(name)
            ? "another program has it, or you lack the right (on Linux, join the group dialout)."
            : "it is not a serial port that runs at 921,600 baud.";
    }

    private LinkException Gone(Exception cause) => new($"The port {_port.PortName} is gone.", cause);
}
