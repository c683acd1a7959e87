using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>The beat classes of ANSI/AAMI EC57.</summary>
internal enum BeatClass
{
    /// <summary>Normal, or bundle branch block.</summary>
    N,

    /// <summary>Supraventricular ectopic or escape.</summary>
    S,

    /// <summary>Ventricular ectopic or escape.</summary>
    V,

    /// <summary>Fusion of a ventricular and a normal beat.</summary>
    F,

    /// <summary>Paced, or not classified.</summary>
    Q,

    /// <summary>No beat here.</summary>
    O,

    /// <summary>No beat here, in a stretch marked unreadable.</summary>
    X,
}

/// <summary>What MIT annotation codes mean to EC57.</summary>
internal static class BeatCodes
{
    public const int Normal = 1;
    public const int Ventricular = 5;
    public const int Fusion = 6;
    public const int Supraventricular = 9;
    public const int Paced = 12;
    public const int Unknown = 13;
    public const int Noise = 14;
    public const int Rhythm = 28;
    public const int Learning = 30;
    public const int FlutterWave = 31;
    public const int FibrillationStart = 32;
    public const int FibrillationEnd = 33;

    private const int BothLeadsUnreadable = 0x30;

    /// <summary>The class of a code, or null if it marks no beat.</summary>
    public static BeatClass? ClassOf(int code) => code switch
    {
        Normal or 2 or 3 or 25 => BeatClass.N, // N L R B
        4 or 7 or 8 or Supraventricular or 11 or 34 or 35 => BeatClass.S, // a J A S j e n
        Ventricular or 10 or 41 => BeatClass.V, // V E r
        Fusion => BeatClass.F,
        Paced or Unknown or Learning or 38 => BeatClass.Q, // / Q ? f
        _ => null,
    };

    public static bool StartsShutdown(Annotation annotation) =>
        annotation.Code == Noise && (annotation.Subtype & BothLeadsUnreadable) == BothLeadsUnreadable;

    public static Annotation ToAnnotation(FoundBeat beat) => new(beat.Sample, beat.Kind switch
    {
        BeatKind.Normal => Normal,
        BeatKind.Supraventricular => Supraventricular,
        BeatKind.Ventricular => Ventricular,
        _ => Unknown,
    });
}
