using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Device;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Evaluation.St;

/// <summary>The device's value less the reference's, over the beats that have both.</summary>
internal sealed record ErrorSpread(int Beats, int ReferenceBeats, double? MeanMs, double? SdMs, double? MeanAbsoluteMs)
{
    public static ErrorSpread Of(IEnumerable<(double? Reference, double? Found)> pairs)
    {
        (double? Reference, double? Found)[] marked = [.. pairs.Where(pair => pair.Reference is not null)];
        double[] errors = [.. marked.Select(pair => pair.Found - pair.Reference).OfType<double>()];
        double? Tenths(Func<IEnumerable<double>, double> statistic) => errors.Length > 1 ? Math.Round(statistic(errors), 1) : null;
        return new ErrorSpread(errors.Length, marked.Length, Tenths(Statistics.Mean), Tenths(Statistics.StandardDeviation), Tenths(all => all.Average(Math.Abs)));
    }
}

internal sealed record WaveScore(string Setting, int Records, ErrorSpread QrsOnset, ErrorSpread JPoint, ErrorSpread TEnd, ErrorSpread QrsWidth, ErrorSpread Qt);

/// <summary>Scores the wave boundaries of the two analysed leads against the cardiologists' marks of LUDB and the QT Database, beat by beat.</summary>
internal static class WaveEvaluation
{
    /// <summary>The bounds belong to an average, so a beat is given those that stand this long after it, or at the end.</summary>
    private const int SettleSeconds = 10;

    public static IReadOnlyList<WaveScore> Run(DataFolder data)
    {
        IReadOnlyList<string> ludb = data.Records("ludb");
        WaveScore[] scores =
        [
            Score(data, "ludb, leads II and V1", ludb, record => Compare(EcgFiles.Load(record, new InputOptions(Leads: ["ii", "v1"])), record + ".ii", record + ".i")),
            Score(data, "ludb, lead II alone", ludb, record => Compare(EcgFiles.Load(record, new InputOptions(Leads: ["ii"])), record + ".ii")),
            Score(data, "ludb, lead I alone", ludb, record => Compare(EcgFiles.Load(record, new InputOptions(Leads: ["i"])), record + ".i")),
            Score(data, "qtdb, 2 leads", data.Records("qtdb"), record => Compare(EcgFiles.Load(record), record + ".q1c")),
        ];
        return scores.Any(score => score.Records > 0) || data.Errors.Count > 0
            ? [.. scores.Where(score => score.Records > 0)]
            : throw new InputException($"{data.Require("ludb")}: the folder holds no records.");
    }

    private static WaveScore Score(DataFolder data, string setting, IReadOnlyList<string> records, Func<string, (WaveMarks Reference, WaveMarks? Found)[]> compare)
    {
        IReadOnlyList<(WaveMarks Reference, WaveMarks? Found)[]> compared = data.Map(records, compare);
        (WaveMarks Reference, WaveMarks? Found)[] beats = [.. compared.SelectMany(record => record)];
        ErrorSpread Spread(Func<WaveMarks, double?> value) => ErrorSpread.Of(beats.Select(beat => (value(beat.Reference), beat.Found is { } found ? value(found) : null)));

        return new WaveScore(
            setting, compared.Count, Spread(b => b.OnsetMs), Spread(b => b.JMs), Spread(b => b.TEndMs), Spread(b => b.JMs - b.OnsetMs), Spread(b => b.TEndMs - b.OnsetMs));
    }

    private static (WaveMarks Reference, WaveMarks? Found)[] Compare(MemoryEcg ecg, params string[] markFiles)
    {
        List<WaveMarks> found = Found(ecg);
        return [.. WaveMarks.Read(ecg.SampleRateHz, markFiles).Select(beat => (beat, found.FirstOrDefault(beat.IsNear)))];
    }

    /// <summary>The average's bounds, laid on each beat of the usual shape.</summary>
    private static List<WaveMarks> Found(MemoryEcg ecg)
    {
        List<WaveMarks?> bySecond = [];
        Dictionary<int, int> shifts = [];
        void Keep(MonitorLoop loop)
        {
            WaveMeter waves = loop.Analyzer.St.Waves;
            bySecond.Add(waves.HasQrs ? new WaveMarks(0, waves.Qrs.OnsetMs, waves.Qrs.JMs, waves.TEndMs > 0 ? waves.TEndMs : null) : null);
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
}
