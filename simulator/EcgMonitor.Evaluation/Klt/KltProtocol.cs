using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Evaluation.Training;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Klt;

/// <summary>The paper's three measures of a beat, on one lead or as the mean of two. COINC is in percent, the others in microvolts.</summary>
internal readonly record struct KltMeasures(int Csum, int CsumMin, int Coinc);

internal readonly record struct KltBeat(bool Ventricular, KltMeasures Lead1, KltMeasures Both);

/// <summary>
/// The KLT paper's own experiment on the firmware's filters, basis and measures: beats stand at their labelled places,
/// and each predominant type gives five reference beats, spread over the record.
/// </summary>
internal static class KltProtocol
{
    // The rarest type that the paper gives references is record 207's right bundle branch block, at 5.6 %.
    private const double PredominantShare = 0.05;

    private static readonly int[] NormalCodes = [AnnotationCode.Normal, AnnotationCode.LeftBundleBranchBlock, AnnotationCode.RightBundleBranchBlock];

    /// <summary>The test beats of a record: none if it is paced, as in the paper.</summary>
    public static IReadOnlyList<KltBeat> Measure(string record, InputOptions input, Mains mains)
    {
        LabelledSignal signal = LabelledSignal.Load(record, record, input);
        int[][] leads = [.. signal.Leads.Select(lead => FilteredLead.Of(lead, mains))];
        Annotation[] beats = [.. signal.Beats.Where(beat => Start(beat) >= 0 && Start(beat) + (KltVector.WindowSamples * KltVector.WindowStrideFrames) < leads[0].Length)];
        Annotation[] normal = [.. beats.Where(beat => NormalCodes.Contains(beat.Code))];
        Annotation[] chosen = [.. normal.GroupBy(beat => beat.Code).Where(type => type.Count() >= Math.Max(ReferenceBeats.Usual, PredominantShare * normal.Length))
            .SelectMany(type => Enumerable.Range(0, ReferenceBeats.Usual).Select(i => type.ElementAt(type.Count() * ((2 * i) + 1) / (2 * ReferenceBeats.Usual))))];
        if (chosen.Length == 0 || beats.Any(beat => beat.Code == AnnotationCode.Paced))
        {
            return [];
        }

        Func<Annotation, KltMeasures>[] meters = [.. leads.Select(lead => Meter(lead, chosen))];
        return [.. normal.Except(chosen).Concat(beats.Where(beat => beat.Code == AnnotationCode.Pvc)).Select(beat =>
        {
            KltMeasures first = meters[0](beat), second = meters[^1](beat);
            var both = new KltMeasures((first.Csum + second.Csum) / 2, (first.CsumMin + second.CsumMin) / 2, (first.Coinc + second.Coinc) / 2);
            return new KltBeat(beat.Code == AnnotationCode.Pvc, first, both);
        })];
    }

    private static long Start(Annotation beat) => beat.Sample + LeadSignal.FilteredDelayFrames - KltVector.WindowLeadFrames;

    private static Func<Annotation, KltMeasures> Meter(int[] filtered, Annotation[] chosen)
    {
        var model = new FittedBeatModel();
        int[] coefficients = new int[KltVector.Length];
        int[] Project(Annotation beat)
        {
            model.Project(filtered, (int)Start(beat), coefficients);
            return coefficients;
        }

        var references = new ReferenceBeats(chosen.Length);
        Array.ForEach(chosen, beat => references.Add(Project(beat)));
        return beat =>
        {
            references.Compare(Project(beat));
            return new KltMeasures(references.Csum, references.CsumMin, references.Coinc);
        };
    }
}
