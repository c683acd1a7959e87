using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Device;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Evaluation.St;

/// <summary>The device's value less the reference's, over the beats that have both.</summary>
internal sealed record ErrorSpread(int Beats, int ReferenceBeats, double? MeanMs, double? SdMs, double? MeanAbsoluteMs);

internal sealed record WaveScore(string Setting, int Records, ErrorSpread QrsOnset, ErrorSpread JPoint, ErrorSpread TEnd, ErrorSpread QrsWidth, ErrorSpread Qt);

/// <summary>Scores the wave boundaries against the cardiologists' marks of LUDB and the QT Database, beat by beat.</summary>
internal static class WaveEvaluation
{
    private const double MatchMs = 150;

    /// <summary>The bounds belong to an average, so a beat is given those that stand this long after it, or at the end.</summary>
    private const int SettleSeconds = 10;

    public static IReadOnlyList<WaveScore> Run(DataFolder data)
    {
        IReadOnlyList<string> ludb = data.Records("ludb");
        WaveScore[] scores =
        [
            Score(data, "ludb, 12 leads", ludb, record => Compare(EcgFiles.Load(record), record + ".ii", record + ".i")),
            Score(data, "ludb, lead II alone", ludb, record => Compare(EcgFiles.Load(record, new InputOptions(Leads: ["ii"])), record + ".ii")),
            Score(data, "ludb, lead I alone", ludb, record => Compare(EcgFiles.Load(record, new InputOptions(Leads: ["i"])), record + ".i")),
            Score(data, "qtdb, 2 leads", data.Records("qtdb"), record => Compare(EcgFiles.Load(record), record + ".q1c")),
        ];
        return scores.Any(score => score.Records > 0) || data.Errors.Count > 0
            ? [.. scores.Where(score => score.Records > 0)]
            : throw new InputException($"{data.Require("ludb")}: the folder holds no records.");
    }

    private static WaveScore Score(DataFolder data, string setting, IReadOnlyList<string> records, Func<string, (Bounds Reference, Bounds? Found)[]> compare)
    {
        IReadOnlyList<(Bounds Reference, Bounds? Found)[]> compared = data.Map(records, compare);
        (Bounds Reference, Bounds? Found)[] beats = [.. compared.SelectMany(record => record)];
        ErrorSpread Spread(Func<Bounds, double?> value)
        {
            double[] errors = [.. beats.Select(beat => beat.Found is { } found ? value(found) - value(beat.Reference) : null).OfType<double>()];
            double? Tenths(Func<IEnumerable<double>, double> statistic) => errors.Length > 1 ? Math.Round(statistic(errors), 1) : null;
            return new ErrorSpread(
                errors.Length, beats.Count(beat => value(beat.Reference) is not null), Tenths(Statistics.Mean), Tenths(Statistics.StandardDeviation), Tenths(all => all.Average(Math.Abs)));
        }

        return new WaveScore(
            setting, compared.Count, Spread(b => b.OnsetMs), Spread(b => b.JMs), Spread(b => b.TEndMs), Spread(b => b.JMs - b.OnsetMs), Spread(b => b.TEndMs - b.OnsetMs));
    }

    /// <summary>Where several leads are marked, a wave runs from its first start to its last end.</summary>
    private static (Bounds Reference, Bounds? Found)[] Compare(MemoryEcg ecg, params string[] markFiles)
    {
        List<Bounds>[] leads = [.. markFiles.Select(file => Marks(AnnotationFile.Read(file), 1000 / ecg.SampleRateHz))];
        List<Bounds> found = Found(ecg);
        return
        [
            .. from beat in leads[0]
               let same = leads.SelectMany(lead => lead.Where(beat.IsNear)).ToArray()
               let reference = new Bounds(beat.QrsMs, same.Min(b => b.OnsetMs), same.Max(b => b.JMs), same.Max(b => b.TEndMs))
               select (reference, found.FirstOrDefault(beat.IsNear)),
        ];
    }

    private static List<Bounds> Marks(IReadOnlyList<Annotation> marks, double msPerSample)
    {
        double? At(int index, int code) => index >= 0 && index < marks.Count && marks[index].Code == code ? marks[index].Sample * msPerSample : null;
        List<Bounds> beats = [];
        for (int index = 0; index < marks.Count; index++)
        {
            if (AnnotationCode.IsBeat(marks[index].Code))
            {
                beats.Add(new Bounds(marks[index].Sample * msPerSample, At(index - 1, AnnotationCode.WaveStart), At(index + 1, AnnotationCode.WaveEnd), null));
            }
            else if (marks[index].Code == AnnotationCode.TWave && beats.Count > 0 && (marks[index].Sample * msPerSample) - beats[^1].QrsMs < 700)
            {
                beats[^1] = beats[^1] with { TEndMs = At(index + 1, AnnotationCode.WaveEnd) };
            }
        }

        return beats;
    }

    /// <summary>The average's bounds, laid on each beat of the usual shape.</summary>
    private static List<Bounds> Found(MemoryEcg ecg)
    {
        List<Bounds?> bySecond = [];
        Dictionary<int, int> shifts = [];
        void Keep(MonitorLoop loop)
        {
            WaveMeter waves = loop.Analyzer.St.Waves;
            bySecond.Add(waves.HasQrs ? new Bounds(0, waves.Qrs.OnsetMs, waves.Qrs.JMs, waves.TEndMs > 0 ? waves.TEndMs : null) : null);
        }

        RunResult run = MonitorRun.Run(ecg.Open(), new RunOptions
        {
            OnSecond = (loop, _) => Keep(loop),
            OnEnd = Keep,
            OnPass = loop => shifts[loop.Analyzer.St.BeatFrame] = loop.Analyzer.St.Waves.ShiftFrames,
        });
        return
        [
            .. from beat in run.Beats
               where beat.Kind is BeatKind.Normal or BeatKind.Supraventricular
               let bounds = bySecond[Math.Min((int)beat.Seconds + SettleSeconds, bySecond.Count - 1)]
               where bounds is not null
               let frame = (int)Math.Round(beat.Seconds * Timing.FramesPerSecond)
               select bounds.At((frame + shifts.GetValueOrDefault(frame)) * Timing.MsPerFrame),
        ];
    }

    private sealed record Bounds(double QrsMs, double? OnsetMs, double? JMs, double? TEndMs)
    {
        public bool IsNear(Bounds other) => Math.Abs(other.QrsMs - QrsMs) <= MatchMs;

        public Bounds At(double qrsMs) => new(qrsMs, qrsMs + OnsetMs, qrsMs + JMs, qrsMs + TEndMs);
    }
}
