namespace EcgMonitor.Simulator;

/// <summary>What the heart does in a passage. A file spells these in snake case.</summary>
internal enum RhythmKind
{
    Sinus,
    Pacs,
    Pvcs,
    Couplets,
    Bigeminy,
    Trigeminy,
    FirstDegreeBlock,
    MobitzI,
    MobitzIi,
    TwoToOneBlock,

    /// <summary>P waves, and narrow escape beats that take no notice of them.</summary>
    CompleteBlock,

    /// <summary>The same with ventricular escape beats.</summary>
    CompleteBlockWide,

    /// <summary>P waves alone.</summary>
    Standstill,
    Asystole,

    /// <summary>Very slow, very wide and irregular beats.</summary>
    Agonal,
    Af,
    Flutter,
    Svt,
    Vt,
    Torsades,
    Vf,
    FineVf,
    Square,
    Sine,
    Triangle,
    Pulse,
}

/// <summary>A value that moves evenly from a passage's start to its end.</summary>
internal readonly record struct Ramp(double From, double To)
{
    public static implicit operator Ramp(double value) => new(value, value);

    public double At(double share) => From + ((To - From) * Math.Clamp(share, 0, 1));
}

/// <summary>A stretch of one rhythm. What is null takes the rhythm's usual value.</summary>
internal sealed record Passage(RhythmKind Rhythm, double Seconds)
{
    /// <summary>The sinus rate where P waves are conducted, else the rate of the beats or waves.</summary>
    public Ramp? Bpm { get; init; }

    /// <summary>The rate of P or flutter waves that the ventricles do not follow.</summary>
    public Ramp? AtrialBpm { get; init; }

    /// <summary>Scales the QRS-T.</summary>
    public Ramp? Gain { get; init; }

    /// <summary>The size in lead II of fibrillation, flutter, torsades or a calibration wave, peak to peak.</summary>
    public Ramp? Microvolts { get; init; }

    /// <summary>The ST shift in V2 and V3, as from an anterior injury. The other leads get their share of it.</summary>
    public Ramp? StMicrovolts { get; init; }

    public double? PMicrovolts { get; init; }

    public double? PrMs { get; init; }

    /// <summary>Stretches the QRS of the passage's usual beat to this width.</summary>
    public double? QrsMs { get; init; }

    /// <summary>The length of a pattern of ectopic or dropped beats.</summary>
    public int? Every { get; init; }

    public Ramp Rate => Bpm ?? Rhythm switch
    {
        RhythmKind.CompleteBlock => 38,
        RhythmKind.CompleteBlockWide => 30,
        RhythmKind.Agonal => 12,
        RhythmKind.Af => 95,
        RhythmKind.Flutter => 75,
        RhythmKind.Svt or RhythmKind.Vt => 180,
        RhythmKind.Torsades => 230,
        RhythmKind.Vf or RhythmKind.FineVf => 310,
        >= RhythmKind.Square => 60,
        _ => 72,
    };

    public Ramp AtrialRate => AtrialBpm ?? Rhythm switch { RhythmKind.Flutter => 300, RhythmKind.Af => 390, _ => 75 };

    /// <summary>The size of the passage's continuous wave; null if it has none.</summary>
    public Ramp? WaveMicrovolts => Rhythm switch
    {
        RhythmKind.Af => Microvolts ?? 70,
        RhythmKind.Flutter or RhythmKind.FineVf => Microvolts ?? 200,
        RhythmKind.Torsades => Microvolts ?? 2000,
        RhythmKind.Vf or >= RhythmKind.Square => Microvolts ?? 1000,
        _ => null,
    };
}
