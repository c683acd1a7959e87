using EcgMonitor.Analysis.Beats;
using static EcgMonitor.Analysis.Beats.Feature;

namespace EcgMonitor.Evaluation.Training;

/// <summary>
/// What each forest may look at, which way each feature must push, and the size that fits a slice of the frame budget.
/// The rates and ridges are empirical. A missed beat costs twice a false one, which keeps beats under electrode motion.
/// </summary>
internal static class BeatForests
{
    private const int QrsTrees = 56;

    // What is measured only once the first part of the QRS forest has let a candidate through.
    private static readonly Feature[] Details =
    [
        Amplitude, WidthMs, BluntnessMs, Sharpness, SharpnessToNormal, SharpnessToLast, SteepnessToLast,
        PWave, PWaveDistance, TWaveDistance, NearestDistance, NearestBeats, NormalDistance,
    ];

    public static ForestSettings Qrs { get; } = new(
        Inputs(
            rising: [Height, BetterHeight, WorseHeight, LeastHeight, TrustedHeight, HeightToLast, Amplitude, RrMs, RrToMean, RrToNormal, RrToLastRr, NextMs, TallMs, NormalMs,
                PauseToNormal, SpanToNormal, NormalSpanToNormal, Likeness, MostLikeness, Match, MatchToHeight, PWave, NearestBeats, SteepnessToLast],
            falling: [Noise, WorseNoise, NoiseToHeight, TravelBefore, Clutter, NextHeight, NextDistance, Distance, BetterDistance, LeastDistance, PWaveDistance,
                TWaveDistance, LastDistance, NearestDistance, NormalDistance],
            free: [MostHeight, TravelAfter, LastRrToNormal, Irregularity, Energy, Slowness, WidthMs, BluntnessMs, Sharpness, SharpnessToNormal, SharpnessToLast, DominantBeats,
                LastWasUnusual, LastQrsScore]),
        Trees: QrsTrees,
        Leaves: 8)
    { Rate = 0.3, MissCost = 2, EarlyTrees = QrsTrees / BeatModel.QrsParts, EarlyInputs = feature => !Details.Contains((Feature)feature) };

    public static ForestSettings Ventricular { get; } = new(
        Inputs(
            rising: [PauseToNormal, PauseToRr, Distance, BetterDistance, WorseDistance, LeastDistance, MostDistance, DistanceToUsual, Slowness, WidthMs, WidthGainMs,
                RiseMs, BluntnessMs, BluntnessToNormal, PWaveDistance, TWaveDistance, NormalDistance, Csum, CsumMin, QrsScore, GroupDistance, GroupPause,
                GroupWidthGainMs, GroupBluntness,
                GroupPWaveDistance, GroupPWaveLoss, GroupTWaveDistance, GroupRiseGainMs, PWaveLoss, RiseGainMs, TWaveGrowth],
            falling: [Noise, WorseNoise, NoiseToHeight, Clutter, RrToMean, RrToNormal, RrToLastRr, Likeness, MostLikeness, MatchToHeight, Sharpness, SharpnessToNormal,
                PWave, Coinc, GroupRr, GroupSharpness, GroupPWave, GroupEntryRr, EntryRr, RrToDominant, GroupSpread],
            free: [Height, LeastHeight, MostHeight, Match, Energy, SpanToNormal, Irregularity, NormalWidthMs, DominantBeats, LastWasUnusual, LastDistance, NearestDistance, GroupBeats,
                GroupPresence, NormalPWaveDistance, TravelAfter, TravelBefore]),
        Trees: 80,
        Leaves: 6)
    { Rate = 0.25, Ridge = 10 };

    private static ForestInput[] Inputs(Feature[] rising, Feature[] falling, Feature[] free) =>
    [
        .. rising.Select(feature => new ForestInput((int)feature, 1)),
        .. falling.Select(feature => new ForestInput((int)feature, -1)),
        .. free.Select(feature => new ForestInput((int)feature, 0)),
    ];
}
