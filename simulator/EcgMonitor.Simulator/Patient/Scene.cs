namespace EcgMonitor.Simulator;

internal enum HeartRhythm
{
    Sinus,

    /// <summary>Sinus rhythm with a ventricular beat in every <see cref="Scene.EctopicEvery"/>.</summary>
    Pvcs,

    /// <summary>Sinus rhythm with a premature atrial beat in every <see cref="Scene.EctopicEvery"/>.</summary>
    Pacs,

    /// <summary>Sinus rhythm with two ventricular beats in every <see cref="Scene.EctopicEvery"/>.</summary>
    Couplets,
    Bigeminy,
    Trigeminy,
    AtrialFibrillation,
    Vt,
    Vf,
    Asystole,
}

/// <summary>A stretch of the synthetic patient's life.</summary>
internal sealed record Scene(double Seconds, HeartRhythm Rhythm = HeartRhythm.Sinus)
{
    public double Bpm { get; init; } = Rhythm switch { HeartRhythm.Vt => 180, HeartRhythm.AtrialFibrillation => 95, _ => 72 };

    public int EctopicEvery { get; init; } = 8;

    /// <summary>Scales the heart's own signal. At 1, the R wave of lead II is about 1.2 mV.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>The ST shift in V2 and V3, as from an anterior injury. The other leads get their share of it.</summary>
    public double StMicrovolts { get; init; }

    /// <summary>Electrodes that are off, the right leg apart.</summary>
    public LooseElectrodes Loose { get; init; }

    /// <summary>The peak of the mains hum.</summary>
    public double MainsMicrovolts { get; init; }

    public double MainsHz { get; init; } = 50;

    /// <summary>Electrode motion, from about 1 to 8 Hz, as root mean square.</summary>
    public double MotionMicrovolts { get; init; }

    /// <summary>Broadband muscle noise, as root mean square.</summary>
    public double MuscleMicrovolts { get; init; } = 4;

    /// <summary>The peak of the baseline's wander with breathing.</summary>
    public double WanderMicrovolts { get; init; } = 30;
}
