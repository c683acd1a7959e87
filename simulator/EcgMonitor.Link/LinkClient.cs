using System.Diagnostics;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Link.Ports;
using EcgMonitor.Link.Protocol;

namespace EcgMonitor.Link;

/// <summary>The computer's end of the link. It reads on a thread of its own, reconnects by itself, and repeats commands until they are answered.</summary>
internal sealed class LinkClient : IDisposable
{
    /// <summary>After this long without a packet the device counts as gone.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMilliseconds(100);

    private readonly ReconnectingPort _port;
    private readonly Action<LinkMessage> _onMessage;
    private readonly PacketParser _parser;
    private readonly PacketDecoder _decoder;
    private readonly Thread _reader;
    private readonly Lock _oneCommand = new();
    private readonly object _answered = new();
    private readonly Stopwatch _sincePacket = Stopwatch.StartNew();
    private readonly Stopwatch _sinceReopening = Stopwatch.StartNew();
    private volatile ConnectionMessage _connection = new(false, "Waiting for the device.");
    private volatile bool _disposed;
    private Answer? _answer;
    private int? _foreignVersion;

    /// <summary>A random start keeps the first command from looking like a repeat of another program's last.</summary>
    private int _sequence = Random.Shared.Next();

    /// <param name="open">Opens the port, or throws <see cref="IOException"/>. It is called again whenever the port is lost.</param>
    /// <param name="onMessage">Called on the client's thread, in order. It must be quick, must not throw, and must not send commands.</param>
    public LinkClient(Func<ILinkPort> open, Action<LinkMessage> onMessage)
    {
        _port = new ReconnectingPort(open);
        _onMessage = onMessage;
        _parser = new PacketParser(OnPacket);
        _decoder = new PacketDecoder(onMessage, OnAnswer, TimeProvider.System);
        _reader = new Thread(ReadUntilDisposed) { Name = "Link client", IsBackground = true };
        _reader.Start();
    }

    /// <summary>How long a command is repeated before the device counts as not answering.</summary>
    public TimeSpan CommandTimeout { get; init; } = Silence;

    public ConnectionMessage Connection => _connection;

    public DeviceState State => _decoder.State;

    public long LostPackets => _decoder.LostPackets;

    public long DiscardedBytes => _parser.DiscardedBytes;

    public long RepeatedCommands { get; private set; }

    /// <summary>Sends a command, which takes effect once however often it has to be repeated.</summary>
    /// <exception cref="LinkException">No answer came. The command may or may not have taken effect.</exception>
    public Answer Send(LinkCommand command)
    {
        lock (_oneCommand)
        {
            int sequence = ++_sequence & ushort.MaxValue;
            byte[] packet = command.Encode(sequence);
            var waited = Stopwatch.StartNew();
            while (true)
            {
                _port.Write(packet);
                if (WaitForAnswer(sequence) is { } answer)
                {
                    return command.Code == CommandCode.ReadLog && answer.Done ? answer : answer with { Entry = null };
                }

                if (waited.Elapsed > CommandTimeout || _disposed)
                {
                    throw new LinkException(_connection.Connected ? "The device sends, but does not answer: check the wire to its RX pin." : Diagnosis());
                }

                RepeatedCommands++;
            }
        }
    }

    /// <inheritdoc cref="Send"/>
    public Task<Answer> SendAsync(LinkCommand command) =>
        Task.Factory.StartNew(() => Send(command), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>The device's event log, oldest entry first. It takes a command an entry.</summary>
    public IReadOnlyList<LogEntry> ReadLog()
    {
        var entries = new List<LogEntry>();
        for (int age = 0; age < EventLog.Capacity && Send(LinkCommand.ReadLog(age)).Entry is { } entry; age++)
        {
            entries.Add(entry);
        }

        // An entry that is added meanwhile ages the others, so that one of them comes twice.
        return [.. entries.DistinctBy(entry => entry.Number).Reverse()];
    }

    public void Dispose()
    {
        _disposed = true;
        _reader.Join();
        _port.Dispose();
    }

    private Answer? WaitForAnswer(int sequence)
    {
        long start = Stopwatch.GetTimestamp();
        lock (_answered)
        {
            while (_answer?.Sequence != sequence)
            {
                TimeSpan left = RepeatAfter - Stopwatch.GetElapsedTime(start);
                if (left <= TimeSpan.Zero || !Monitor.Wait(_answered, left))
                {
                    return null;
                }
            }

            return _answer;
        }
    }

    private void OnAnswer(Answer answer)
    {
        lock (_answered)
        {
            _answer = answer;
            Monitor.Pulse(_answered);
        }
    }

    private void ReadUntilDisposed()
    {
        byte[] buffer = new byte[4096];
        while (!_disposed)
        {
            _parser.Feed(buffer.AsSpan(0, _port.Read(buffer)));
            bool silent = _sincePacket.Elapsed > Silence;
            if (silent || _port.Fault is not null)
            {
                _decoder.Forget();
                Announce(new ConnectionMessage(false, Diagnosis()));
            }

            // A pulled USB adapter does not always make its port fail, and comes back as a new one.
            if (silent && _sinceReopening.Elapsed > Silence)
            {
                _port.Close();
                _sinceReopening.Restart();
            }
        }
    }

    private void OnPacket(ReadOnlySpan<byte> packet)
    {
        if (!PacketDecoder.Understands(packet))
        {
            _foreignVersion = packet[Packet.VersionAt] == Packet.Version ? null : packet[Packet.VersionAt];
            return;
        }

        _foreignVersion = null;
        if (!_connection.Connected)
        {
            Announce(new ConnectionMessage(true, "Connected."));
            HurryState();
        }

        _decoder.Decode(packet);
        _sincePacket.Restart();
    }

    /// <summary>Any command makes the device tell its whole state soon. One must not come between another and its repeat.</summary>
    private void HurryState()
    {
        if (_oneCommand.TryEnter())
        {
            _port.Write(LinkCommand.Ping.Encode(++_sequence));
            _oneCommand.Exit();
        }
    }

    private string Diagnosis() => _port.Fault ?? (_foreignVersion is { } version
        ? $"The device speaks protocol version {version}, and this program version {Packet.Version}."
        : "No packets come from the device: check its power and the cable.");

    private void Announce(ConnectionMessage connection)
    {
        if (connection != _connection)
        {
            _connection = connection;
            _onMessage(connection);
        }
    }
}
