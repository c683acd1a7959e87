using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using static EcgMonitor.Records.AnnotationCode;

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
    private const int BothLeadsUnreadable = 0x30;

    /// <summary>The class of a code, or null if it marks no beat.</summary>
    public static BeatClass? ClassOf(int code) => code switch
    {
        Normal or LeftBundleBranchBlock or RightBundleBranchBlock or BundleBranchBlock => BeatClass.N,
        AtrialPremature or AberratedAtrialPremature or NodalPremature or SupraventricularPremature => BeatClass.S,
        AtrialEscape or NodalEscape or SupraventricularEscape => BeatClass.S,
        Pvc or ROnT or VentricularEscape => BeatClass.V,
        Fusion => BeatClass.F,
        Paced or PacedFusion or Unknown or Learning => BeatClass.Q,
        _ => null,
    };

    public static bool StartsShutdown(Annotation annotation) =>
        annotation.Code == Noise && (annotation.Subtype & BothLeadsUnreadable) == BothLeadsUnreadable;

    public static Annotation ToAnnotation(FoundBeat beat) => new(beat.Sample, beat.Kind switch
    {
        BeatKind.Normal => Normal,
        BeatKind.Supraventricular => SupraventricularPremature,
        BeatKind.Ventricular => Pvc,
        _ => Unknown,
    });
}
