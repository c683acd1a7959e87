using EcgMonitor.Budget;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Budget;

/// <summary>Prints budget reports as tables or as JSON.</summary>
internal sealed class BudgetPrinter(Terminal terminal, DeviceSpeed speed, bool json, bool methods)
{
    public void Print(string name, BudgetReport report, IReadOnlyList<string> warnings)
    {
        terminal.WarnOfEach([(name, warnings)]);
        if (json)
        {
            PrintJson(name, report);
        }
        else
        {
            PrintTables(name, report);
        }
    }

    public void Fail(string name, string error)
    {
        terminal.Fail(error);
        if (json)
        {
            terminal.Json(new { name, error });
        }
    }

    private void PrintJson(string name, BudgetReport report) => terminal.Json(new
    {
        name,
        UsPerUnit = speed.MicrosecondsPerUnit,
        report.Frames,
        report.MeanUnits,
        report.WorstUnits,
        WorstAtS = report.WorstSeconds,
        report.LostFrames,
        report.ReportedLostFrames,
        report.HeapBytes,
        Allocations = report.Allocations.Values.Sum(),
        report.Collections,
        report.UartBytes,
        Breaches = report.Breaches(),
        report.Stages,
        Methods = methods ? report.Methods : null,
        Heap = methods ? report.Heap : null,
    });

    private void PrintTables(string name, BudgetReport report)
    {
        terminal.Table(
            $"{name}: units a frame, over {report.Frames:N0} frames at {speed.MicrosecondsPerUnit} us a unit",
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
        terminal.Output.WriteLine($"Heap: {report.HeapBytes:N0} of {BudgetLimits.HeapBytes:N0} bytes. Allocations after start-up: {report.Allocations.Values.Sum():N0}.");
        terminal.Output.WriteLine($"Collections of the libraries' garbage: {report.Collections:N0}, of {speed.CollectionPauseMs} ms each.");
        terminal.Output.WriteLine(report.Breaches() is { Count: > 0 } breaches ? $"OVER THE BUDGET: {string.Join("; ", breaches)}." : "Within the budget.");
        terminal.Output.WriteLine();
    }

    private void PrintMethods(BudgetReport report) => terminal.Table(
        "By method. Own units leave out what the method calls.",
        ["method", "calls a frame", "mean", "own mean", "most in one call", "own in the worst frame"],
        report.Methods.Select(method => (string[])
        [
            method.Name, Number(method.CallsPerFrame, 4), Number(method.MeanUnits, 1), Number(method.OwnUnits, 1),
            Number(method.MostInOneCall), method.WorstPassUnits == 0 ? "" : Number(method.WorstPassUnits),
        ]));
}
