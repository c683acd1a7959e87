using EcgMonitor.Analysis;
using EcgMonitor.Device;

namespace EcgMonitor.Budget;

/// <summary>What a running monitor measures of itself: the highest mean and peak of its 8 s windows, as shares of the frame, and its free heap.</summary>
internal sealed record DeviceLoad(int MeanPercent, int PeakPercent, int FreeHeapBytes)
{
    /// <summary>The budget's mean at the planned speed.</summary>
    public static int MeanLimitPercent => PercentOfFrame(BudgetLimits.MeanUnits * DeviceSpeed.PlannedMicrosecondsPerUnit);

    /// <summary>The budget's worst frame at the planned speed, with a collection in it.</summary>
    public static int PeakLimitPercent => PercentOfFrame((BudgetLimits.WorstUnits * DeviceSpeed.PlannedMicrosecondsPerUnit) + (1000 * DeviceSpeed.PlannedPauseMs));

    /// <summary>Each way in which the board falls short, in words.</summary>
    public IReadOnlyList<string> Breaches(long lostFrames) => BudgetLimits.Broken(
        (MeanPercent > MeanLimitPercent, $"a mean load of {MeanPercent} %, over {MeanLimitPercent} %"),
        (PeakPercent > PeakLimitPercent, $"a peak load of {PeakPercent} %, over {PeakLimitPercent} %"),
        (FreeHeapBytes < DeviceHealth.LeastFreeHeapBytes, $"{FreeHeapBytes:N0} bytes of free heap, under {DeviceHealth.LeastFreeHeapBytes:N0}"),
        (lostFrames > 0, $"{lostFrames:N0} frames lost"));

    private static int PercentOfFrame(double microseconds) => (int)Math.Round(microseconds / (10 * Timing.MsPerFrame));
}
