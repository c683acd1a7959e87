using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Evaluation.Training;

/// <summary>A fit that has not been turned into source: it runs in the firmware for further training and for cross-validation.</summary>
internal sealed class BeatFit(KltBasis basis, Forest qrs, Forest ventricular) : BeatModel
{
    public KltBasis Basis => basis;

    public Forest Qrs => qrs;

    public Forest Ventricular => ventricular;

    public override void Project(int[] samples, int start, int[] coefficients) => basis.Project(samples, start, coefficients);

    public override int QrsScore(int part, int[] features) => qrs.Score(features, qrs.Trees.Count * part / QrsParts, qrs.Trees.Count * (part + 1) / QrsParts);

    public override int VentricularScore(int[] features) => ventricular.Score(features);
}
