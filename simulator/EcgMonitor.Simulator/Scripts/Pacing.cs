namespace EcgMonitor.Simulator;

internal enum Chambers
{
    Ventricular,
    Atrial,
    Dual,
}

/// <summary>Which pulses the heart answers.</summary>
internal enum Capture
{
    Full,

    /// <summary>The atria answer and the ventricles do not.</summary>
    Atrial,
    None,
}

/// <summary>A pacemaker's pulse on the skin. <paramref name="Microvolts"/> is its height in lead II, with its sign.</summary>
internal sealed record PacePulse(double Microvolts = 5000, double Ms = 0.5)
{
    /// <summary>The largest overshoot that a pulse has by default.</summary>
    public const double MostOvershootMicrovolts = 2000;

    /// <summary>The time constant of the overshoot that follows the pulse. Null for none.</summary>
    public double? TailMs { get; init; }

    /// <summary>The size at which the overshoot begins, against the pulse's sign.</summary>
    public double? OvershootMicrovolts { get; init; }

    /// <summary>The pulse comes as another monitor recorded it, through a low-pass filter with this corner.</summary>
    public double? RecordedHz { get; init; }

    public double Overshoot => TailMs is null ? 0 : OvershootMicrovolts ?? Math.Min(MostOvershootMicrovolts, Math.Abs(Microvolts) / 10);
}

/// <summary>What a pacemaker does during a passage, whose rhythm is the patient's own.</summary>
internal sealed record Pacing(Chambers Chambers = Chambers.Ventricular, double Bpm = 70)
{
    public Capture Capture { get; init; }

    /// <summary>The patient's own waves put the next pulse off. Otherwise the rate is fixed.</summary>
    public bool Demand { get; init; } = true;

    /// <summary>From the atrial pulse, or a sensed P wave, to the ventricular pulse.</summary>
    public double AvMs { get; init; } = 150;

    /// <summary>One ventricular pulse in so many does not capture.</summary>
    public int? MissEvery { get; init; }

    public PacePulse Pulse { get; init; } = new();
}
