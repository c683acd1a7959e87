using EcgMonitor.Budget;
using EcgMonitor.Device;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Budget;

/// <summary>Prints budget reports as tables or as JSON.</summary>
internal sealed class BudgetPrinter(Terminal terminal, bool json, bool methods)
{
    public void Print(string name, DeviceSpeed speed, BudgetReport report, IReadOnlyList<string> warnings)
    {
        terminal.WarnOfEach([(name, warnings)]);
        if (json)
        {
            PrintJson(name, speed, report);
        }
        else
        {
            PrintTables(name, speed, report);
        }
    }

    public void Print(string port, LoadReading reading)
    {
        DeviceLoad load = reading.Load;
        if (json)
        {
            terminal.Json(new { Name = port, MeanLoadPercent = load.MeanPercent, PeakLoadPercent = load.PeakPercent, load.FreeHeapBytes, reading.LostFrames, Breaches = reading.Breaches() });
            return;
        }

        terminal.Table(
            $"{port}: as the device measured it",
            ["figure", "worst", "pass mark"],
            [
                ["mean load, % of the frame", Number(load.MeanPercent), $"{DeviceLoad.MeanLimitPercent} or less"],
                ["peak load, % of the frame", Number(load.PeakPercent), $"{DeviceLoad.PeakLimitPercent} or less"],
                ["free heap, bytes", Number(load.FreeHeapBytes), $"{Number(DeviceHealth.LeastFreeHeapBytes)} or more"],
                ["lost frames", Number(reading.LostFrames), "0"],
            ]);
        PrintVerdict(reading.Breaches());
    }

    public void Fail(string name, string error)
    {
        terminal.Fail(error);
        if (json)
        {
            terminal.Json(new { name, error });
        }
    }

    private void PrintJson(string name, DeviceSpeed speed, BudgetReport report) => terminal.Json(new
    {
        name,
        UsPerUnit = speed.MicrosecondsPerUnit,
        speed.ClockErrorPercent,
        report.Frames,
        report.MeanUnits,
        report.WorstUnits,
        WorstAtS = report.WorstSeconds,
        report.LostFrames,
        report.ReportedLostFrames,
        report.ReportedLoad,
        report.HeapBytes,
        report.InterpretationHeapBytes,
        Allocations = report.Allocations.Values.Sum(),
        report.Collections,
        report.UartBytes,
        Breaches = report.Breaches(),
        report.Stages,
        Methods = methods ? report.Methods : null,
        Heap = methods ? report.Heap : null,
    });

    private void PrintTables(string name, DeviceSpeed speed, BudgetReport report)
    {
        terminal.Table(
            $"{name}: units a frame, over {report.Frames:N0} frames at {speed.MicrosecondsPerUnit} us a unit, the clock {speed.ClockErrorPercent} % off",
            ["stage", "mean", "most", $"in the worst frame, at {report.WorstSeconds:F1} s"],
            [
                .. report.Stages.Select(stage => (string[])[stage.Stage.ToString().ToLowerInvariant(), Number(stage.MeanUnits), Number(stage.MostUnits), Number(stage.WorstPassUnits)]),
                ["all", Number(report.MeanUnits), Number(report.WorstUnits), Number(report.WorstUnits)],
                ["budget", Number(BudgetLimits.MeanUnits), Number(BudgetLimits.WorstUnits), ""],
            ]);
        if (methods)
        {
            PrintMethods(report);
            terminal.Table("The heap, by the method that allocates it.", ["method", "bytes"], report.Heap.OrderByDescending(part => part.Value).Select(part => (string[])[part.Key, Number(part.Value)]));
        }

        terminal.Output.WriteLine($"Lost frames: {report.LostFrames:N0}. The firmware counted {report.ReportedLostFrames:N0}.");
        terminal.Output.WriteLine(
            $"Heap: {report.HeapBytes:N0} of {BudgetLimits.HeapBytes:N0} bytes, and {report.InterpretationHeapBytes:N0} of {BudgetLimits.InterpretationHeapBytes:N0} for the twelve-lead interpretation. " +
            $"Allocations after start-up: {report.Allocations.Values.Sum():N0}.");
        terminal.Output.WriteLine($"Collections of {speed.CollectionPauseMs} ms, for the libraries' garbage and on the dearest frames: {report.Collections:N0}.");
        if (report.ReportedLoad.MeanPercent > 0)
        {
            terminal.Output.WriteLine($"The firmware measured a load of up to {report.ReportedLoad.MeanPercent} % of the frame, with a peak of {report.ReportedLoad.PeakPercent} %.");
        }

        PrintVerdict(report.Breaches());
        terminal.Output.WriteLine();
    }

    private void PrintVerdict(IReadOnlyList<string> breaches) =>
        terminal.Output.WriteLine(breaches.Count > 0 ? $"OVER THE BUDGET: {string.Join("; ", breaches)}." : "Within the budget.");

    private void PrintMethods(BudgetReport report) => terminal.Table(
        "By method. Own units leave out what the method calls.",
        ["method", "calls a frame", "mean", "own mean", "most in one call", "own in the worst frame"],
        report.Methods.Select(method => (string[])
        [
            method.Name, Number(method.CallsPerFrame, 4), Number(method.MeanUnits, 1), Number(method.OwnUnits, 1),
            Number(method.MostInOneCall), method.WorstPassUnits == 0 ? "" : Number(method.WorstPassUnits),
        ]));
}
