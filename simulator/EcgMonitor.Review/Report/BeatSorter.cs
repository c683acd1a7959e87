using System.Numerics.Tensors;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Report;

/// <summary>The median of beats that have one label and look alike. The count is scaled up from a sample unless <paramref name="Exact"/>.</summary>
internal sealed record BeatShape(BeatKind Kind, MemoryEcg Median, int Beats, bool Exact, double FirstSeconds);

/// <summary>Sorts a sample of the beats with one label into families, by the correlation of their QRS complexes.</summary>
internal sealed class BeatSorter
{
    private const double BeforeSeconds = 0.3;
    private const double LengthSeconds = 0.8;
    private const double QrsHalfSeconds = 0.1;

    /// <summary>The device marks some shapes at one peak in one beat and at another in the next.</summary>
    private const double MostShiftSeconds = 0.04;

    private const double LeastCorrelation = 0.85;
    private const int MostSampled = 240;
    private const double SmallestShare = 0.03;

    private readonly BeatKind _kind;
    private readonly int _beats;

    public BeatSorter(BeatKind kind, IEnumerable<FoundBeat> beats, IReadOnlyList<int> columns)
    {
        FoundBeat[] all = [.. beats.Where(beat => beat.Kind == kind)];
        (_kind, _beats) = (kind, all.Length);
        Excerpts = [.. Spread.Evenly(all, MostSampled)
            .Select(beat => new Excerpt(beat.Seconds - BeforeSeconds - MostShiftSeconds, LengthSeconds + (2 * MostShiftSeconds), columns))];
    }

    public IReadOnlyList<Excerpt> Excerpts { get; }

    /// <summary>Six in all, which fill one row of the page.</summary>
    private int MostFamilies => _kind switch { BeatKind.Ventricular => 3, BeatKind.Normal => 2, _ => 1 };

    /// <summary>The commonest families, once <see cref="Excerpts"/> are filled.</summary>
    public IEnumerable<BeatShape> Families()
    {
        List<Family> families = [];
        foreach (Excerpt beat in Excerpts.Where(excerpt => excerpt.Ecg.Leads.Any(lead => lead.All(float.IsFinite))))
        {
            int shifts = (int)(2 * MostShiftSeconds * beat.Ecg.SampleRateHz);
            double[][] shifted = [.. Enumerable.Range(0, shifts + 1).Select(shift => Qrs(beat.Ecg, shift))];
            (Family? nearest, int at, double likeness) = families
                .SelectMany(family => shifted.Select((qrs, shift) => ((Family?)family, shift, TensorPrimitives.Dot<double>(family.Qrs, qrs))))
                .DefaultIfEmpty().MaxBy(match => match.Item3);
            if (nearest is null || likeness < LeastCorrelation)
            {
                at = shifts / 2;
                families.Add(nearest = new Family(shifted[at], beat.StartSeconds + BeforeSeconds + MostShiftSeconds));
            }

            nearest.Members.Add(beat.Ecg.Slice(at / beat.Ecg.SampleRateHz, LengthSeconds));
        }

        int sorted = families.Sum(family => family.Members.Count);
        bool exact = Excerpts.Count == _beats;
        return families.OrderByDescending(family => family.Members.Count).Where((family, rank) => rank == 0 || family.Members.Count >= SmallestShare * sorted).Take(MostFamilies)
            .Select(family => new BeatShape(_kind, Median(family.Members), exact ? family.Members.Count : (int)((long)_beats * family.Members.Count / sorted), exact, family.FirstSeconds));
    }

    /// <summary>The leads around the beat, end to end, with mean 0 and length 1, so that a dot product is a correlation.</summary>
    private static double[] Qrs(MemoryEcg beat, int shift)
    {
        double[] values = [.. beat.Slice(BeforeSeconds - QrsHalfSeconds + (shift / beat.SampleRateHz), 2 * QrsHalfSeconds).Leads
            .SelectMany(lead => lead.Average() is var mean && float.IsFinite(mean) ? lead.Select(value => (double)value - mean) : new double[lead.Length])];
        double length = Math.Max(1, Math.Sqrt(values.Sum(value => value * value)));
        return [.. values.Select(value => value / length)];
    }

    private static MemoryEcg Median(List<MemoryEcg> beats) => beats[0] with
    {
        Leads = [.. beats[0].Leads.Select((_, lead) =>
        {
            float[][] level = [.. beats.Select(beat => beat.Leads[lead]).Where(samples => samples.All(float.IsFinite)).Select(Levelled)];
            return Enumerable.Range(0, beats.Min(beat => beat.Length)).Select(i => level.Select(samples => samples[i]).Median()).ToArray();
        })],
    };

    private static float[] Levelled(float[] samples) => samples.Median() is var level ? [.. samples.Select(sample => sample - level)] : [];

    private sealed record Family(double[] Qrs, double FirstSeconds)
    {
        public List<MemoryEcg> Members { get; } = [];
    }
}
