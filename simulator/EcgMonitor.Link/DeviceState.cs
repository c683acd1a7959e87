using System.Collections.Immutable;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Link;

/// <summary>What is known of a device. A part is null until it has arrived, and again once the device is silent.</summary>
internal sealed record DeviceState
{
    public static DeviceState Unknown { get; } = new();

    /// <summary>The device runs on an injected signal, and watches no patient.</summary>
    public bool TestMode { get; init; }

    public AlarmState? Alarms { get; init; }

    public Vitals? Vitals { get; init; }

    public TriageState? Triage { get; init; }

    /// <summary>Stays null with the first release's firmware.</summary>
    public InterpretationReport? Interpretation { get; init; }

    public HealthCounters? Health { get; init; }

    public DeviceSetup? Setup { get; init; }

    /// <summary>By <see cref="StLead"/>; null where the lead is not measured.</summary>
    public ImmutableArray<StReading?> St { get; init; } = [.. new StReading?[StLead.Count]];

    /// <summary>By <see cref="Limit"/>.</summary>
    public ImmutableArray<int?> Limits { get; init; } = [.. new int?[AlarmLimits.Count]];
}

/// <summary>The first three are masks of conditions.</summary>
internal sealed record AlarmState(int Active, int Latched, int Acknowledged, Priority Showing, Priority Sounding, int AudioPauseLeftSeconds);

/// <summary><paramref name="ElectrodesOff"/> has bits 0 to 9 for V6, LA, LL, V2, V3, V4, V5, V1, RA, RL. <paramref name="PatientNumber"/> changes with each new patient.</summary>
internal sealed record Vitals(int? HeartRateBpm, int PvcsPerMinute, int ElectrodesOff, int UsableLeads, Lead FirstLead, Lead SecondLead, bool Learning, int PatientNumber)
{
    public StandbyState Standby { get; init; }

    /// <summary>The operator has vouched for the shape that counts as normal.</summary>
    public bool NormalConfirmed { get; init; }

    /// <summary>The limits are not the defaults, they were set before this patient came, and nobody has answered for them since.</summary>
    public bool LimitsInherited { get; init; }
}

internal sealed record TriageState(Verdict Verdict, int Reasons, int? QrsMs, int? QtMs, int? QtcMs)
{
    public Urgency Urgency { get; init; }

    /// <summary>This and the next two are masks.</summary>
    public int Findings { get; init; }

    public int Walls { get; init; }

    public int PoorLeads { get; init; }
}

/// <summary><paramref name="Scores"/> are by <see cref="Score"/>, from 0 to 1. <paramref name="LeftOut"/>: the board has too little heap for them.</summary>
internal sealed record InterpretationReport(bool LeftOut, int? PrMs, int? AxisDegrees, IReadOnlyList<double>? Scores);

internal readonly record struct StReading(int LevelMicrovolts, int SlopeMicrovoltsPerSecond);

/// <summary>Counts since the device started. They wrap.</summary>
internal sealed record HealthCounters(long LostFrames, long BadFrames, int Restarts, int Exceptions)
{
    /// <summary>The loop's busy time as a share of a frame. This and the next two are 0 if the device has not measured them.</summary>
    public int MeanLoadPercent { get; init; }

    public int PeakLoadPercent { get; init; }

    public int FreeHeapBytes { get; init; }
}

/// <summary><paramref name="Rejections"/> counts the times that the device threw received bytes away.</summary>
internal sealed record DeviceSetup(int FittedLeads, Mains Mains, int Rejections);
