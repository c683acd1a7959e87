using System.Runtime.ExceptionServices;
using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Esp32;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Budget.Metering;

/// <summary>
/// The part of a <see cref="BudgetRun"/> that runs beside the woven firmware. The firmware runs many passes in one call,
/// as on the device, so it is not stepped: the meter calls back at the end of each pass.
/// </summary>
internal sealed class MeteredRun
{
    private readonly Meter _meter;
    private readonly MonitorRun _run;
    private readonly WorstCasePauses _pauses;
    private readonly Operator? _operator;
    private readonly long _uartAtStart;
    private FrameLoop _frames = null!;
    private int _heapBeforeStart;
    private long? _unreadAtStart;
    private double _worstSeconds;
    private int _peakLoadPercent;
    private int _meanLoadPercent;
    private BudgetReport? _report;
    private ExceptionDispatchInfo? _failure;

    private MeteredRun(Meter meter, IEcgSource source, Request request)
    {
        _meter = meter;
        Esp32Board? esp32 = null;
        _run = new MonitorRun(source, new RunOptions
        {
            Mains = request.Mains,
            Chip = new ChipOptions { SpiHertz = VirtualEsp32.SpiHertz, ClockErrorPercent = request.Speed.ClockErrorPercent },
            WrapBoard = board =>
            {
                board.KeepLogs = false;
                return esp32 = Connect(board, meter, request.Speed).Boot();
            },
            WrapLoop = loop =>
            {
                _frames = new FrameLoop(esp32!, loop);
                _heapBeforeStart = meter.HeapBytes;
                return () => { };
            },
        });
        _uartAtStart = _run.Board.Uart.BytesTransmitted;
        _pauses = new WorstCasePauses(meter.Time!, _run.Board.FrameNanoseconds);
        _operator = request.WithOperator ? new Operator(_run.Board, _run.Loop.Limits) : null;
    }

    public static string Run(WovenCode firmware, IEcgSource source, string request) =>
        JsonSerializer.Serialize(new MeteredRun(firmware.StartMeter(), source, JsonSerializer.Deserialize<Request>(request)!).Measure());

    /// <summary>An ESP32 whose time and heap are the meter's.</summary>
    public static VirtualEsp32 Connect(VirtualBoard board, Meter meter, DeviceSpeed speed)
    {
        var time = new DeviceTime(board.Clock, speed);
        meter.Time = time;
        return new VirtualEsp32(board)
        {
            TimerReadNanoseconds = 0,
            CounterReadNanoseconds = 0,
            Serial = { EventNanoseconds = time.Nanoseconds(VirtualSerialPort.EventUnits * InstructionCosts.StepsPerUnit) },
            Collect = () =>
            {
                time.Collect(time.PauseNanoseconds);
                return time.FreeBytes(meter.HeapBytes);
            },
        };
    }

    private BudgetReport Measure()
    {
        _meter.EndStartUp();
        _meter.OnPassEnd = AfterPass;
        while (!_run.Finished)
        {
            _frames.Run(int.MaxValue);
            _failure?.Throw();
        }

        return (_report ?? Report()) with { Findings = _run.Finish() };
    }

    private void AfterPass()
    {
        if (_meter.EndPass())
        {
            _worstSeconds = _run.Seconds;
        }

        _pauses.AfterPass(_meter.Accounts.LastPassSteps);
        if (_run.Finished || _failure is not null)
        {
            // The firmware's loop returns only when something is amiss.
            _run.Board.Chip.Faults.NoDrdy = true;
            return;
        }

        try
        {
            _run.Step();
        }
        catch (Exception exception)
        {
            // An input that cannot be read, or a broken rule of the chip. Thrown from here, the firmware would catch it.
            _failure = ExceptionDispatchInfo.Capture(exception);
        }

        _operator?.AfterPass();

        // The emulator counts what start-up left unread only when the first frame is fetched.
        _unreadAtStart ??= _run.Board.Chip.UnreadConversions;
        _meanLoadPercent = Math.Max(_meanLoadPercent, _run.Loop.Health.MeanLoadPercent);
        _peakLoadPercent = Math.Max(_peakLoadPercent, _run.Loop.Health.PeakLoadPercent);
        if (_run.Monitor.Ended)
        {
            _report ??= Report();
        }
    }

    private BudgetReport Report()
    {
        DeviceHealth health = _run.Loop.Health;
        Accounts accounts = _meter.Accounts;
        return new BudgetReport
        {
            Frames = accounts.Passes,
            MeanUnits = accounts.MeanUnits,
            WorstUnits = accounts.WorstUnits,
            WorstSeconds = Math.Round(_worstSeconds, 3),
            LostFrames = _run.Board.Chip.UnreadConversions - _unreadAtStart ?? 0,
            ReportedLostFrames = health.LostFrames,
            ReportedLoad = new DeviceLoad(_meanLoadPercent, _peakLoadPercent, health.FreeHeapBytes),
            Heap = new Dictionary<string, int>(_meter.Heap),

            // Starting the loop allocates nothing else.
            InterpretationHeapBytes = _meter.HeapBytes - _heapBeforeStart,
            Allocations = new Dictionary<string, long>(_meter.Allocations),
            Collections = _meter.Time!.Collections,
            UartBytes = _run.Board.Uart.BytesTransmitted - _uartAtStart,
            Exceptions = health.Exceptions,
            LastException = _run.Loop.LastException is { } thrown ? $"{thrown.GetType().Name} in {thrown.TargetSite?.DeclaringType?.Name}.{thrown.TargetSite?.Name}" : null,
            UnpricedCalls = [.. _meter.Unpriced],
            Stages = accounts.Stages(),
            Methods = accounts.Methods(),
            Findings = null!,
        };
    }

    internal sealed record Request(DeviceSpeed Speed, Mains Mains, bool WithOperator = false);
}
