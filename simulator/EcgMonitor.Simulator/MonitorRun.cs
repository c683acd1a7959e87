#pragma warning disable CA1822, CS0649 // SKELETON
using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>A beat in the input's own time.</summary>
internal readonly record struct FoundBeat(long Sample, double Seconds, BeatKind Kind);

internal sealed record AlarmEpisode(Condition Kind, double StartSeconds, double? EndSeconds);

internal sealed record RunOptions
{
    public Mains Mains { get; init; }

    /// <summary>Called before the first pass, to set limits.</summary>
    public Action<MonitorLoop>? OnStart { get; init; }

    public Action<MonitorLoop, FoundBeat>? OnBeat { get; init; }

    /// <summary>Called with each whole second of the input that has passed.</summary>
    public Action<MonitorLoop, int>? OnSecond { get; init; }
}

/// <summary>What the firmware found. <paramref name="HeartRate"/> has one entry a second, the first at 1 s.</summary>
internal sealed record RunResult(
    string Name, double SampleRateHz, double Seconds, IReadOnlyList<FoundBeat> Beats, IReadOnlyList<int?> HeartRate, IReadOnlyList<AlarmEpisode> Alarms);

/// <summary>Plays an ECG through the emulated chip and the firmware, at full speed.</summary>
internal static class MonitorRun
{
    public static RunResult Run(IEcgSource source, RunOptions? options = null) => throw new NotImplementedException();
}
