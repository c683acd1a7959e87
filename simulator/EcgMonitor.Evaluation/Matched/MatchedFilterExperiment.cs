using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using NWaves.Filters.ChebyshevI;

namespace EcgMonitor.Evaluation.Matched;

/// <summary>A line of the paper's Table I. Without beat labels, all detections count as found and the rest is null.</summary>
internal sealed record MatchedCounts(int Found, int? Missed, int? False)
{
    public double? Sensitivity => PerBeat(Found);

    /// <summary>What the paper calls 1 - specificity.</summary>
    public double? FalsePerBeat => PerBeat(False);

    private double? PerBeat(int? count) => Found + Missed > 0 && (double?)count / (Found + Missed) is { } share ? Math.Round(share, 2) : null;
}

/// <summary><paramref name="Paper"/> is null for the firmware's own detector.</summary>
internal sealed record MatchedRow(string Detector, string Ecg, string Record, MatchedCounts Here, MatchedCounts? Paper);

/// <summary>Repeats Table I of Olvera (2006): three filters matched to parts of one normal beat, on five minutes of four ECGs.</summary>
internal static class MatchedFilterExperiment
{
    private const int Seconds = 300;
    private const double LowPassHz = 50;
    private const int LowPassOrder = 6;
    private const double RPeakSeconds = 0.02;

    // What the paper leaves open. Its threshold is "two-thirds of the average value of the output", whose plain mean is near zero;
    // here it is the output's usual peak.
    private const double RippleDb = 0.1;
    private const double StSeconds = 0.12;

    /// <summary>With the paper's figures for the R-peak, QRS and ST filters. sele0114, with ST depression, stands in for s20081.</summary>
    private static readonly Subject[] Subjects =
    [
        new("normal", "qtdb", "sel16272", [new(370, 1, 0), new(370, 1, 3), new(337, 34, 54)]),
        new("arrhythmia", "mitdb", "113", [new(329, 22, 44), new(350, 1, 8), new(209, 142, 256)]),
        new("cardiac arrest", "qtdb", "sel30", [new(146, null, 97), new(306, null, 132), new(205, null, 133)]),
        new("long-term ST", "qtdb", "sele0114", [new(423, 3, 15), new(425, 1, 17), new(400, 26, 9)]),
    ];

    public static IReadOnlyList<MatchedRow> Run(DataFolder data)
    {
        Feature[] features = Features(Subjects[0].PathIn(data));
        return [.. data.Map(Subjects, subject => Rows(subject, subject.PathIn(data), features)).SelectMany(rows => rows.Index()).OrderBy(row => row.Index).Select(row => row.Item)];
    }

    /// <summary>Where the template starts at each peak of the filter's output. As in the paper, a peak is the highest within the template's length.</summary>
    public static List<int> Detect(float[] signal, float[] template)
    {
        float[] output = Signals.Slide(signal, template);
        return Signals.Peaks(output, 2.0 / 3 * Signals.UsualPeak(output), template.Length);
    }

    /// <summary>The paper's preparation: 500 Hz, no mean, and a Chebyshev low-pass, here run both ways so that the marks stay in place.</summary>
    private static float[] Prepare(MemoryEcg ecg)
    {
        static float[] Backwards(float[] samples)
        {
            var filter = new LowPassFilter(LowPassHz / Signals.RateHz, LowPassOrder, RippleDb);
            return [.. Enumerable.Reverse(samples).Select(filter.Process)];
        }

        return Backwards(Backwards(Signals.FirstLead(ecg)));
    }

    /// <summary>Cuts the templates from the first beat whose QRS onset and end the cardiologists marked.</summary>
    private static Feature[] Features(string record)
    {
        MemoryEcg ecg = EcgFiles.Load(record);
        IReadOnlyList<Annotation> marks = AnnotationFile.Read(record + ".q1c");
        int beat = Enumerable.Range(1, Math.Max(0, marks.Count - 2)).FirstOrDefault(index =>
            (marks[index - 1].Code, marks[index].Code, marks[index + 1].Code) == (AnnotationCode.WaveStart, AnnotationCode.Normal, AnnotationCode.WaveEnd)
            && marks[index - 1].Sample > ecg.SampleRateHz && marks[index + 1].Sample < ecg.Length - ecg.SampleRateHz);
        if (beat == 0)
        {
            throw new InputException($"{record}.q1c: no beat has its QRS onset and end marked.");
        }

        float[] signal = Prepare(ecg);
        int At(int index) => (int)(marks[index].Sample * Signals.RateHz / ecg.SampleRateHz);
        (int onset, int j) = (At(beat - 1), At(beat + 1));
        int r = Enumerable.Range(onset, j - onset + 1).MaxBy(at => signal[at]);
        int halfPeak = (int)(RPeakSeconds * Signals.RateHz / 2);
        Feature Cut(string name, int from, int to) => new(name, signal[from..(to + 1)], r - from);
        return [Cut("R peak", r - halfPeak, r + halfPeak), Cut("QRS", onset, j), Cut("ST segment", j, j + (int)(StSeconds * Signals.RateHz))];
    }

    private static MatchedRow[] Rows(Subject subject, string record, Feature[] features)
    {
        MemoryEcg whole = EcgFiles.Load(record);
        MemoryEcg ecg = (whole with { LeadNames = [whole.LeadNames[0]], Leads = [whole.Leads[0]] }).Slice(0, Seconds);
        IReadOnlyList<Annotation>? reference = File.Exists(record + ".atr") ? [.. AnnotationFile.Read(record + ".atr").Where(mark => mark.Sample < ecg.Length)] : null;
        float[] signal = Prepare(ecg);

        MatchedCounts Count(IEnumerable<double> seconds)
        {
            Annotation[] beats = [.. seconds.Where(time => time >= 0).Select(time => new Annotation((long)(time * ecg.SampleRateHz), AnnotationCode.Normal))];
            return reference is not null && BeatComparison.Of(reference, beats, ecg.SampleRateHz, ecg.Length, startSeconds: 0).Counts.Qrs is var qrs
                ? new MatchedCounts(qrs.Found, qrs.Missed, qrs.False)
                : new MatchedCounts(beats.Length, null, null);
        }

        MatchedCounts Filter(Feature feature) => Count(Detect(signal, feature.Template).Select(start => (double)(start + feature.SamplesToR) / Signals.RateHz));
        return
        [
            .. features.Zip(subject.Paper, (feature, paper) => new MatchedRow(feature.Name, subject.Ecg, subject.Record, Filter(feature), paper)),
            new MatchedRow("firmware", subject.Ecg, subject.Record, Count(MonitorRun.Run(ecg.Open()).Beats.Select(beat => beat.Seconds)), null),
        ];
    }

    private sealed record Feature(string Name, float[] Template, int SamplesToR);

    private sealed record Subject(string Ecg, string Database, string Record, MatchedCounts[] Paper)
    {
        public string PathIn(DataFolder data) => Path.Join(data.Require(Database), Record);
    }
}
