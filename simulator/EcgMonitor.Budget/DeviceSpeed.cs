namespace EcgMonitor.Budget;

/// <summary>How fast the simulated device is.</summary>
internal sealed record DeviceSpeed
{
    /// <summary>The estimate for a 240 MHz ESP32. The self-check program measures it on a board.</summary>
    public const double PlannedMicrosecondsPerUnit = 0.62;

    public double MicrosecondsPerUnit { get; init; } = PlannedMicrosecondsPerUnit;

    /// <summary>Positive if the ADS1298's clock runs fast.</summary>
    public double ClockErrorPercent { get; init; }

    /// <summary>How long a garbage collection stops the loop. The one published figure is 1 ms, for a larger heap.</summary>
    public double CollectionPauseMs { get; init; } = 1;
}
