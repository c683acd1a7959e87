namespace EcgMonitor.Simulator;

internal enum DisturbanceKind
{
    White,
    Muscle,
    Motion,
    Mains,
    Wander,

    /// <summary>The electrode's offset jumps, and jumps back at the end.</summary>
    Step,

    /// <summary>The lead is beyond the chip's range.</summary>
    Clip,

    /// <summary>The lead reads 0 with its electrode on.</summary>
    Flat,

    /// <summary>The lead has no value, as in a record's gap.</summary>
    Loss,
}

/// <summary>Something that spoils some leads, for <paramref name="Seconds"/> or else to the end.</summary>
internal sealed record Disturbance(DisturbanceKind Kind, double FromSeconds = 0, double? Seconds = null)
{
    /// <summary>A mask; null for all that are fitted.</summary>
    public int? Leads { get; init; }

    /// <summary>It begins again after each such time.</summary>
    public double? EverySeconds { get; init; }

    /// <summary>When the repeats end.</summary>
    public double? UntilSeconds { get; init; }

    /// <summary>The root mean square of noise, the peak of mains and wander, the height of a step.</summary>
    public double? Microvolts { get; init; }

    /// <summary>The frequency of mains or wander, or the middle one of motion.</summary>
    public double? Hertz { get; init; }
}
