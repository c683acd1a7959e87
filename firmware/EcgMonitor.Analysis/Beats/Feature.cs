namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// What the forests know of a candidate. Ratios are in percent, distances as in <see cref="KltVector"/>.
    /// "Better" and "worse" name the leads by their present quality.
    /// </summary>
    internal enum Feature
    {
        // Size against a usual beat, and against the noise
        Height,
        BetterHeight,
        WorseHeight,
        LeastHeight,
        MostHeight,
        TrustedHeight,
        HeightToLast,
        Amplitude,
        Noise,
        WorseNoise,
        NoiseToHeight,
        TravelBefore,
        TravelAfter,
        Clutter,

        // Timing
        RrMs,
        RrToMean,
        RrToNormal,
        RrToLastRr,
        LastRrToNormal,
        Irregularity,

        // What comes next: any candidate, a tall one, and one of the normal shape
        NextMs,
        NextHeight,
        NextDistance,
        TallMs,
        NormalMs,
        PauseToNormal,
        PauseToRr,
        SpanToNormal,
        NormalSpanToNormal,

        // Shape
        Distance,
        BetterDistance,
        WorseDistance,
        LeastDistance,
        MostDistance,
        DistanceToUsual,
        Likeness,
        MostLikeness,
        Match,
        MatchToHeight,
        Energy,
        Slowness,
        WidthMs,
        WidthGainMs,
        RiseMs,
        BluntnessMs,
        BluntnessToNormal,
        Sharpness,
        SharpnessToNormal,
        SharpnessToLast,
        SteepnessToLast,
        PWave,
        PWaveDistance,
        TWaveDistance,
        NormalWidthMs,
        DominantBeats,

        // Against other beats
        LastDistance,
        LastWasUnusual,
        LastQrsScore,
        NearestDistance,
        NearestBeats,
        NormalDistance,

        // For beats only: the paper's measures, and the beat's cluster as a group
        Csum,
        CsumMin,
        Coinc,
        QrsScore,
        GroupBeats,
        GroupPresence,
        GroupDistance,
        GroupRr,
        GroupPause,
        GroupWidthGainMs,
        GroupBluntness,
        GroupSharpness,
        GroupPWave,
        GroupPWaveDistance,
        GroupPWaveLoss,
        GroupTWaveDistance,
        GroupRiseGainMs,
        GroupEntryRr,
        GroupSpread,

        // For beats only: against the dominant shape's own pace and waves
        EntryRr,
        RrToDominant,
        PWaveLoss,
        RiseGainMs,
        TWaveGrowth,
        NormalPWaveDistance,

        Count,
    }
}
