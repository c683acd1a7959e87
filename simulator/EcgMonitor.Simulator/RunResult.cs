using EcgMonitor.Analysis;
using EcgMonitor.Device;

namespace EcgMonitor.Simulator;

/// <summary>A beat in the input's own time.</summary>
internal readonly record struct FoundBeat(long Sample, double Seconds, BeatKind Kind);

/// <summary>A condition, from when the device raised it until it ended. The end is null if it had not.</summary>
internal sealed record AlarmEpisode(Condition Kind, double StartSeconds, double? EndSeconds);

internal sealed record RunOptions
{
    public Mains Mains { get; init; }

    public ChipOptions? Chip { get; init; }

    /// <summary>The flash of an earlier board, to power the same device up again.</summary>
    public VirtualStore? Store { get; init; }

    /// <summary>The firmware's time at the first frame, to test its wrap.</summary>
    public int StartFrame { get; init; }

    /// <summary>Called before the firmware starts, to fit the jumper, plant a fault or keep hold of the board.</summary>
    public Action<VirtualBoard>? OnBoard { get; init; }

    /// <summary>Gives the firmware another board layer, built on the virtual board.</summary>
    public Func<VirtualBoard, IBoard>? WrapBoard { get; init; }

    /// <summary>Called before the chip is started. It returns what runs a pass in place of <see cref="MonitorLoop.RunPass"/>.</summary>
    public Func<MonitorLoop, Action>? WrapLoop { get; init; }

    /// <summary>Called before the first pass, to set limits.</summary>
    public Action<MonitorLoop>? OnStart { get; init; }

    /// <summary>Called after every pass up to the input's end.</summary>
    public Action<MonitorLoop>? OnPass { get; init; }

    public Action<MonitorLoop, FoundBeat>? OnBeat { get; init; }

    /// <summary>Called with each whole second of the input that has passed.</summary>
    public Action<MonitorLoop, int>? OnSecond { get; init; }

    /// <summary>Called after the input's last frame, before the last beats are flushed out.</summary>
    public Action<MonitorLoop>? OnEnd { get; init; }
}

/// <summary>What the firmware found. <paramref name="HeartRate"/> has one entry a second, the first at 1 s.</summary>
internal sealed record RunResult(
    string Name, double SampleRateHz, double Seconds, IReadOnlyList<FoundBeat> Beats, IReadOnlyList<int?> HeartRate, IReadOnlyList<AlarmEpisode> Alarms);
