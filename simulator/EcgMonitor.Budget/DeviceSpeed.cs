namespace EcgMonitor.Budget;

/// <summary>How fast the simulated device is, and how much heap it has.</summary>
internal sealed record DeviceSpeed
{
    /// <summary>The estimate for a 240 MHz ESP32 with its flash cache's misses is 1.1. The running monitor measures its true load.</summary>
    public const double PlannedMicrosecondsPerUnit = 1.2;

    /// <summary>On the real interpreter, scaled to an ESP32, a collection of the firmware's heap takes 1.05 to 1.8 ms.</summary>
    public const double PlannedPauseMs = 2;

    public double MicrosecondsPerUnit { get; init; } = PlannedMicrosecondsPerUnit;

    /// <summary>Positive if the ADS1298's clock runs fast.</summary>
    public double ClockErrorPercent { get; init; }

    /// <summary>How long a garbage collection stops the loop.</summary>
    public double CollectionPauseMs { get; init; } = PlannedPauseMs;

    /// <summary>The whole managed heap, the runtime's share included. This is the usual figure for an ESP32 without PSRAM.</summary>
    public int HeapBytes { get; init; } = 110 * 1024;
}
