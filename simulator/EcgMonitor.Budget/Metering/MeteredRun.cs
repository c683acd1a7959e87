using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Budget.Metering;

/// <summary>The part of a <see cref="BudgetRun"/> that runs beside the woven firmware.</summary>
internal static class MeteredRun
{
    public static string Run(WovenCode firmware, IEcgSource source, string request) =>
        JsonSerializer.Serialize(Measure(firmware.StartMeter(), source, JsonSerializer.Deserialize<Request>(request)!));

    private static BudgetReport Measure(Meter meter, IEcgSource source, Request request)
    {
        var run = new MonitorRun(source, new RunOptions
        {
            Mains = request.Mains,
            Chip = new ChipOptions { SpiHertz = VirtualEsp32.SpiHertz, ClockErrorPercent = request.Speed.ClockErrorPercent },
            WrapBoard = board => Boot(board, meter, request.Speed),
        });
        meter.EndStartUp();
        long? unreadAtStart = null;
        long uartAtStart = run.Board.Uart.BytesTransmitted;
        double worstSeconds = 0;
        while (!run.Monitor.Ended)
        {
            run.Step();
            worstSeconds = meter.EndPass() ? run.Seconds : worstSeconds;

            // The emulator counts what start-up left unread only when the first frame is fetched.
            unreadAtStart ??= run.Board.Chip.UnreadConversions;
        }

        DeviceHealth health = run.Loop.Health;
        return new BudgetReport
        {
            Frames = meter.Accounts.Passes,
            MeanUnits = meter.Accounts.MeanUnits,
            WorstUnits = meter.Accounts.WorstUnits,
            WorstSeconds = Math.Round(worstSeconds, 3),
            LostFrames = run.Board.Chip.UnreadConversions - unreadAtStart ?? 0,
            ReportedLostFrames = health.LostFrames,
            Heap = meter.Heap,
            Allocations = meter.Allocations,
            Collections = meter.Time!.Collections,
            UartBytes = run.Board.Uart.BytesTransmitted - uartAtStart,
            Exceptions = health.Exceptions,
            LastException = run.Loop.LastException is { } thrown ? $"{thrown.GetType().Name} in {thrown.TargetSite?.DeclaringType?.Name}.{thrown.TargetSite?.Name}" : null,
            UnpricedCalls = [.. meter.Unpriced],
            Stages = meter.Accounts.Stages(),
            Methods = meter.Accounts.Methods(),
            Findings = run.Finish(),
        };
    }

    private static IBoard Boot(VirtualBoard board, Meter meter, DeviceSpeed speed)
    {
        board.KeepLogs = false;
        meter.Time = new DeviceTime(board.Clock, speed);
        return new VirtualEsp32(board) { TimerReadNanoseconds = 0, CounterReadNanoseconds = 0 }.Boot();
    }

    internal sealed record Request(DeviceSpeed Speed, Mains Mains);
}
