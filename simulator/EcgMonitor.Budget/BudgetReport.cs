using EcgMonitor.Budget.Metering;
using EcgMonitor.Simulator;

namespace EcgMonitor.Budget;

/// <summary>What the firmware may spend.</summary>
internal static class BudgetLimits
{
    public const int MeanUnits = 2_200;
    public const int WorstUnits = 3_800;
    public const int HeapBytes = 64 * 1024;
    public const int InterpretationHeapBytes = Interpretation.Interpreter.HeapBytes;

    /// <summary>The words of the checks that are broken.</summary>
    public static IReadOnlyList<string> Broken(params (bool Broken, string Words)[] checks) => [.. checks.Where(check => check.Broken).Select(check => check.Words)];
}

/// <summary>What one ECG cost the firmware. Units are for a pass of the loop, which takes one frame; idle waiting is left out.</summary>
internal sealed record BudgetReport
{
    public required long Frames { get; init; }

    public required double MeanUnits { get; init; }

    public required int WorstUnits { get; init; }

    public required double WorstSeconds { get; init; }

    /// <summary>Conversions that the chip overwrote before they were read, by the emulator's count.</summary>
    public required long LostFrames { get; init; }

    /// <summary>The firmware's own count of the frames that it lost, or read while they changed.</summary>
    public required int ReportedLostFrames { get; init; }

    /// <summary>What the firmware measured of itself, as it would on a board.</summary>
    public required DeviceLoad ReportedLoad { get; init; }

    /// <summary>The bytes that each method allocated during start-up.</summary>
    public required IReadOnlyDictionary<string, int> Heap { get; init; }

    /// <summary>All but <see cref="InterpretationHeapBytes"/>.</summary>
    public int HeapBytes => Heap.Values.Sum() - InterpretationHeapBytes;

    /// <summary>What the twelve-lead interpretation took; 0 if the board left it out.</summary>
    public required int InterpretationHeapBytes { get; init; }

    /// <summary>How often each method allocated after start-up.</summary>
    public required IReadOnlyDictionary<string, long> Allocations { get; init; }

    public required int Collections { get; init; }

    public required long UartBytes { get; init; }

    /// <summary>Exceptions that the loop survived. A pass that throws is cheap, so the figures mean little if there were any.</summary>
    public required int Exceptions { get; init; }

    public required string? LastException { get; init; }

    public required IReadOnlyList<string> UnpricedCalls { get; init; }

    public required IReadOnlyList<StageCost> Stages { get; init; }

    public required IReadOnlyList<MethodCost> Methods { get; init; }

    /// <summary>What the firmware found at this speed.</summary>
    public required RunResult Findings { get; init; }

    /// <summary>Each way in which the run broke the budget, in words.</summary>
    public IReadOnlyList<string> Breaches() => BudgetLimits.Broken(
        (MeanUnits > BudgetLimits.MeanUnits, $"{MeanUnits:N0} units a frame on average, over {BudgetLimits.MeanUnits:N0}"),
        (WorstUnits > BudgetLimits.WorstUnits, $"{WorstUnits:N0} units in the worst frame, over {BudgetLimits.WorstUnits:N0}"),
        (HeapBytes > BudgetLimits.HeapBytes, $"{HeapBytes:N0} bytes of heap, over {BudgetLimits.HeapBytes:N0}"),
        (InterpretationHeapBytes > BudgetLimits.InterpretationHeapBytes, $"{InterpretationHeapBytes:N0} bytes of heap for the twelve-lead interpretation, over {BudgetLimits.InterpretationHeapBytes:N0}"),
        (LostFrames > 0, $"{LostFrames:N0} frames lost"),
        (Allocations.Count > 0, $"allocations after start-up in {string.Join(", ", Allocations.Keys)}"),
        (Exceptions > 0, $"{Exceptions:N0} exceptions in the loop, the last {LastException}"),
        (UnpricedCalls.Count > 0, $"no price is known for {string.Join(", ", UnpricedCalls)}"));
}
