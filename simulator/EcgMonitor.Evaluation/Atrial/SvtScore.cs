using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Alarms;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Atrial;

/// <summary>
/// <c>svt</c> against the runs of beats that are labelled supraventricular. <paramref name="Runs"/> have ten beats or more at 130 bpm or
/// more, and <paramref name="SlowerRuns"/> are as long but slower. An alarm is correct at any run of three.
/// </summary>
internal sealed record SvtScore(string Records, int Runs, int RunsFound, int SlowerRuns, int SlowerRunsFound, int Alarms, int CorrectAlarms)
{
    private const int FewestBeats = 3;
    private const int LongRunBeats = 10;
    private const double FastBpm = 130;

    /// <summary>A beat's label, and so an alarm at a run's last beat, may come this late.</summary>
    private const double LabelSeconds = 2;

    public static SvtScore Of(RunResult run, IReadOnlyList<Annotation> reference)
    {
        List<Episode> alarms = Episode.Of(run, ConditionMask.Svt);
        var runs = RunsIn(reference, run.SampleRateHz).Where(times => times.Count >= FewestBeats).Select(times =>
            (Beats: times.Count, Fast: 60 * (times.Count - 1) >= FastBpm * (times[^1] - times[0]), Span: new Episode(times[0], times[^1] + LabelSeconds))).ToArray();
        int Count(bool fast, bool foundOnly) => runs.Count(each => each.Beats >= LongRunBeats && each.Fast == fast && (!foundOnly || alarms.Any(each.Span.Overlaps)));
        return new SvtScore(
            run.Name, Count(true, false), Count(true, true), Count(false, false), Count(false, true), alarms.Count, alarms.Count(alarm => runs.Any(each => each.Span.Overlaps(alarm))));
    }

    public static SvtScore Sum(string name, IEnumerable<SvtScore> scores) => scores.Aggregate(new SvtScore(name, 0, 0, 0, 0, 0, 0), (a, b) => new SvtScore(
        name, a.Runs + b.Runs, a.RunsFound + b.RunsFound, a.SlowerRuns + b.SlowerRuns, a.SlowerRunsFound + b.SlowerRunsFound, a.Alarms + b.Alarms, a.CorrectAlarms + b.CorrectAlarms));

    private static List<List<double>> RunsIn(IReadOnlyList<Annotation> reference, double rateHz)
    {
        List<List<double>> runs = [[]];
        foreach (Annotation beat in reference.Where(mark => AnnotationCode.IsBeat(mark.Code)))
        {
            if (BeatCodes.ClassOf(beat.Code) == BeatClass.S)
            {
                runs[^1].Add(beat.Sample / rateHz);
            }
            else if (runs[^1].Count > 0)
            {
                runs.Add([]);
            }
        }

        return runs;
    }
}
