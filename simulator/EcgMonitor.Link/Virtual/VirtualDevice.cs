using System.Buffers;
using System.Diagnostics;
using EcgMonitor.Link.Ports;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Virtual;

/// <summary>
/// The firmware on a virtual board, running on its own thread and reached through the bytes of its UART.
/// Its time is virtual, so it waits for a reader that is two minutes behind rather than lose packets.
/// </summary>
internal sealed class VirtualDevice : IDisposable
{
    private const int PipeBytes = 1 << 20;
    private const int PollMs = 100;

    /// <summary>After a longer stall of this computer, the device carries on from where it is and does not race to catch up.</summary>
    private const double MaxLagSeconds = 1;

    /// <summary>In a test, the board time that a command may use without waiting: enough to play a block and answer it.</summary>
    private const double CommandCreditSeconds = 0.02;

    private readonly SimulatedMonitor _monitor;
    private readonly BytePipe _toHost = new(PipeBytes);
    private readonly ArrayBufferWriter<byte> _sent = new();
    private readonly ManualResetEventSlim _delivered = new(false, spinCount: 0);
    private readonly Lock _stepping = new();
    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private readonly TaskCompletionSource _finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Thread _thread;
    private volatile bool _disposed;
    private volatile bool _plugged = true;
    private double _speed;

    /// <summary>The wall time at which the board's present moment is due.</summary>
    private double _dueSeconds;

    /// <summary>Powers the device up. It reads the source on its own thread; dispose of the source after the device.</summary>
    public VirtualDevice(IEcgSource source, double speed = 1, RunOptions? options = null)
    {
        Speed = speed;
        _monitor = new SimulatedMonitor(source, options);
        _monitor.Board.KeepLogs = false;
        _monitor.Board.Uart.Transmitted += bytes => _sent.Write(bytes);
        _thread = new Thread(Run) { Name = "Virtual device", IsBackground = true };
        _thread.Start();
    }

    /// <summary>Times real time; infinity runs flat out. A test runs as fast as its frames come.</summary>
    public double Speed
    {
        get => Volatile.Read(ref _speed);
        set => Volatile.Write(ref _speed, value > 0 ? value : throw new InputException("The speed must be above 0."));
    }

    /// <summary>False pulls the cable. The device runs on.</summary>
    public bool Plugged
    {
        get => _plugged;
        set => _plugged = value;
    }

    /// <summary>Completes when the input has ended, and the device falls silent. It fails if the input could not be read.</summary>
    public Task Finished => _finished.Task;

    /// <summary>Sinus rhythm without end.</summary>
    public static SyntheticPatient WellPatient() => new(new Scene(60)) { Endless = true };

    /// <summary>The computer's end of the cable, for <see cref="LinkClient"/>.</summary>
    public ILinkPort Connect() => new HostPort(this);

    /// <summary>Looks at the board or the firmware between two passes, as a person at the bench would. A screen must not: it has the link.</summary>
    public T Inspect<T>(Func<SimulatedMonitor, T> look)
    {
        lock (_stepping)
        {
            return look(_monitor);
        }
    }

    public void Dispose()
    {
        _disposed = true;
        _thread.Join();
        _delivered.Dispose();
    }

    private void Run()
    {
        try
        {
            _dueSeconds = _wall.Elapsed.TotalSeconds;
            while (!_disposed && (!_monitor.Ended || _monitor.Loop.Link.Injecting))
            {
                Step();
            }

            _finished.SetResult();
        }
        catch (Exception exception)
        {
            _finished.SetException(exception);
        }
    }

    private void Step()
    {
        double before = _monitor.Seconds;
        lock (_stepping)
        {
            _monitor.Step();
        }

        bool testing = _monitor.Loop.Link.Injecting;
        _dueSeconds += (_monitor.Seconds - before) / (testing ? 1 : Speed);
        if (_sent.WrittenCount > 0)
        {
            // A packet leaves when its time has come, so one wait serves four frames.
            WaitUntilDue(testing);
            while (_plugged && !_disposed && !_toHost.TryWrite(_sent.WrittenSpan, PollMs))
            {
                // The reader is far behind.
            }

            _sent.ResetWrittenCount();
        }
    }

    private void WaitUntilDue(bool testing)
    {
        for (double early; !_disposed && (early = _dueSeconds - _wall.Elapsed.TotalSeconds) > 0.001;)
        {
            if (_delivered.Wait((int)Math.Min(early * 1000, PollMs)))
            {
                _delivered.Reset();
                _dueSeconds = testing ? 0 : _dueSeconds;
            }
        }

        _dueSeconds = Math.Max(_dueSeconds, _wall.Elapsed.TotalSeconds - (testing ? CommandCreditSeconds : MaxLagSeconds));
    }

    private sealed class HostPort(VirtualDevice device) : ILinkPort
    {
        public int Read(byte[] buffer)
        {
            device._toHost.WaitForBytes(PollMs);
            return device._toHost.Read(buffer);
        }

        public void Write(ReadOnlySpan<byte> bytes)
        {
            if (device._plugged && !device._disposed)
            {
                device._monitor.Board.Uart.Deliver(bytes);
                device._delivered.Set();
            }
        }

        public void Dispose()
        {
        }
    }
}
