using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.St;

/// <summary>The bounds of one beat's waves, in milliseconds.</summary>
internal sealed record WaveMarks(double QrsMs, double? OnsetMs, double? JMs, double? TEndMs, double? POnsetMs = null)
{
    private const double MatchMs = 150;

    // A T wave's peak or a P wave's that lies further from a QRS complex is not that beat's.
    private const double TWithinMs = 700;
    private const double PWithinMs = 500;

    /// <summary>Reads cardiologists' marks. Where several leads are marked, a wave runs from its first start to its last end.</summary>
    public static WaveMarks[] Read(double sampleRateHz, params string[] files)
    {
        List<WaveMarks>[] leads = [.. files.Select(file => OfLead(AnnotationFile.Read(file), 1000 / sampleRateHz))];
        return
        [
            .. from beat in leads[0]
               let same = leads.SelectMany(lead => lead.Where(beat.IsNear)).ToArray()
               select new WaveMarks(beat.QrsMs, same.Min(b => b.OnsetMs), same.Max(b => b.JMs), same.Max(b => b.TEndMs), same.Min(b => b.POnsetMs)),
        ];
    }

    public bool IsNear(WaveMarks other) => Math.Abs(other.QrsMs - QrsMs) <= MatchMs;

    public WaveMarks At(double qrsMs) => new(qrsMs, qrsMs + OnsetMs, qrsMs + JMs, qrsMs + TEndMs);

    private static List<WaveMarks> OfLead(IReadOnlyList<Annotation> marks, double msPerSample)
    {
        double? At(int index, int code) => index >= 0 && index < marks.Count && marks[index].Code == code ? marks[index].Sample * msPerSample : null;
        List<WaveMarks> beats = [];
        double? pOnsetMs = null;
        for (int index = 0; index < marks.Count; index++)
        {
            double ms = marks[index].Sample * msPerSample;
            if (AnnotationCode.IsBeat(marks[index].Code))
            {
                beats.Add(new WaveMarks(ms, At(index - 1, AnnotationCode.WaveStart), At(index + 1, AnnotationCode.WaveEnd), null, ms - pOnsetMs < PWithinMs ? pOnsetMs : null));
                pOnsetMs = null;
            }
            else if (marks[index].Code == AnnotationCode.PWave)
            {
                pOnsetMs = At(index - 1, AnnotationCode.WaveStart);
            }
            else if (marks[index].Code == AnnotationCode.TWave && beats.Count > 0 && ms - beats[^1].QrsMs < TWithinMs)
            {
                beats[^1] = beats[^1] with { TEndMs = At(index + 1, AnnotationCode.WaveEnd) };
            }
        }

        return beats;
    }
}
