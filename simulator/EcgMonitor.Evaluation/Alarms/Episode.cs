using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>A stretch of a record, in seconds.</summary>
internal readonly record struct Episode(double Start, double End)
{
    private static readonly string[] FibrillationLabels = ["(VF", "(VFIB", "(VFL"];

    public double Seconds => End - Start;

    public double Overlap(Episode other) => Math.Max(0, Math.Min(End, other.End) - Math.Max(Start, other.Start));

    public bool Overlaps(Episode other) => Start <= other.End && other.Start < End;

    /// <summary>When any of the conditions of a mask was active, in the order of the starts.</summary>
    public static List<Episode> Of(RunResult run, int conditions) =>
        [.. run.Alarms.Where(alarm => (ConditionMask.Of(alarm.Kind) & conditions) != 0).Select(alarm => new Episode(alarm.StartSeconds, alarm.EndSeconds ?? double.PositiveInfinity))];

    /// <summary>Ventricular fibrillation and flutter: between brackets where a record has them, else by its rhythm labels.</summary>
    public static List<Episode> Fibrillation(IReadOnlyList<Annotation> reference, double rateHz, double seconds) =>
        reference.Any(mark => mark.Code == AnnotationCode.VfStart)
            ? Between(reference.Where(mark => mark.Code is AnnotationCode.VfStart or AnnotationCode.VfEnd), mark => mark.Code == AnnotationCode.VfStart, rateHz, seconds)
            : Rhythms(reference, FibrillationLabels, rateHz, seconds);

    /// <summary>Where the rhythm label is one of those given. Neighbours are joined.</summary>
    public static List<Episode> Rhythms(IReadOnlyList<Annotation> reference, string[] labels, double rateHz, double seconds) =>
        Between(reference.Where(mark => mark.Code == AnnotationCode.Rhythm), mark => labels.Contains(mark.Aux?.Split('\0')[0].Trim()), rateHz, seconds);

    private static List<Episode> Between(IEnumerable<Annotation> marks, Func<Annotation, bool> isOn, double rateHz, double seconds)
    {
        List<Episode> episodes = [];
        double? start = null;
        foreach (Annotation mark in marks.Where(mark => mark.Sample / rateHz < seconds))
        {
            if (isOn(mark))
            {
                start ??= mark.Sample / rateHz;
            }
            else if (start is { } from)
            {
                episodes.Add(new Episode(from, mark.Sample / rateHz));
                start = null;
            }
        }

        return start is { } open ? [.. episodes, new Episode(open, seconds)] : episodes;
    }
}
