using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>A reference VF episode, and the time to a VF or VT alarm: 0 if one was active already, null if none came before its end.</summary>
internal sealed record VfResponse(string Record, double StartS, double Seconds, double? DelayS);

/// <summary>A VF or asystole alarm that the reference labels do not bear out.</summary>
internal sealed record FalseAlarm(string Record, string Kind, double StartS);

/// <summary>The alarms of one record, or of many, against rhythm and beat labels.</summary>
internal sealed record RhythmScore(
    double Seconds,
    IReadOnlyList<VfResponse> LongEpisodes,
    Detection VfEpisodes,
    double VfSeconds,
    double VfAlarmSeconds,
    double VfOverlapSeconds,
    IReadOnlyList<FalseAlarm> FalseAlarms,
    IReadOnlyList<Condition> Raised,
    IReadOnlyList<Condition> Sounded)
{
    /// <summary>An episode of this length must raise an alarm within this time.</summary>
    public const double PromptSeconds = 10;

    /// <summary>A reference interval this close to the asystole limit bears the alarm out: EC57's match window at either end.</summary>
    private const double SlackSeconds = 0.3;

    public double Hours => Seconds / 3600;

    public int Prompt => LongEpisodes.Count(episode => episode.DelayS <= PromptSeconds);

    public double? PromptPercent => Percent(Prompt, LongEpisodes.Count);

    /// <summary>An episode with no alarm counts as the slowest. Null if those are half of all.</summary>
    public double? MedianDelayS => MathNet.Numerics.Statistics.Statistics.Median(LongEpisodes.Select(episode => episode.DelayS ?? double.PositiveInfinity))
        is var median && double.IsFinite(median) ? median : null;

    public double? VfDurationSensitivity => Percent(VfOverlapSeconds, VfSeconds);

    public double? VfDurationPredictivity => Percent(VfOverlapSeconds, VfAlarmSeconds);

    public double FalseAlarmsIn10Hours => 10 * FalseAlarms.Count / Hours;

    public static Batch<RhythmScore> Run(string folder, AlarmEvaluation evaluation, Action<double>? progress = null) =>
        Batch.Run(BeatEvaluation.Records(folder), record =>
        {
            IReadOnlyList<Annotation> reference = new BeatEvaluation { Input = evaluation.Input }.Reference(record);
            var nurse = new Nurse();
            return Of(evaluation.Run(record, nurse.OnSecond), reference) with { Sounded = nurse.Heard };
        }, progress);

    public static RhythmScore Of(RunResult run, IReadOnlyList<Annotation> reference)
    {
        List<Episode> truth = Episode.Fibrillation(reference, run.SampleRateHz, run.Seconds);
        List<Episode> alarms = [.. Episode.Of(run, ConditionMask.Vf).Select(alarm => alarm with { End = Math.Min(alarm.End, run.Seconds) })];
        List<Episode> answers = Episode.Of(run, ConditionMask.Vf | ConditionMask.Vt);
        List<Episode> wrong = [.. alarms.Where(alarm => !truth.Any(alarm.Overlaps))];
        int found = truth.Count(episode => alarms.Any(episode.Overlaps));
        return new RhythmScore(
            run.Seconds,
            [.. truth.Where(episode => episode.Seconds >= PromptSeconds).Select(episode => Respond(run.Name, episode, answers))],
            new Detection(found, truth.Count - found, alarms.Count - wrong.Count, wrong.Count),
            truth.Sum(episode => episode.Seconds),
            alarms.Sum(alarm => alarm.Seconds),
            truth.Sum(episode => alarms.Sum(episode.Overlap)),
            [
                .. wrong.Select(alarm => new FalseAlarm(run.Name, Condition.Vf.Name(), alarm.Start)),
                .. FalseAsystoles(run, reference, truth).Select(alarm => new FalseAlarm(run.Name, Condition.Asystole.Name(), alarm.Start)),
            ],
            [.. run.Alarms.Select(alarm => alarm.Kind)],
            []);
    }

    public static RhythmScore Sum(IReadOnlyList<RhythmScore> scores) => new(
        scores.Sum(score => score.Seconds),
        [.. scores.SelectMany(score => score.LongEpisodes)],
        scores.Aggregate(default(Detection), (sum, score) => sum + score.VfEpisodes),
        scores.Sum(score => score.VfSeconds),
        scores.Sum(score => score.VfAlarmSeconds),
        scores.Sum(score => score.VfOverlapSeconds),
        [.. scores.SelectMany(score => score.FalseAlarms)],
        [.. scores.SelectMany(score => score.Raised)],
        [.. scores.SelectMany(score => score.Sounded)]);

    private static VfResponse Respond(string record, Episode episode, List<Episode> answers) =>
        new(record, episode.Start, episode.Seconds, answers.Where(episode.Overlaps).Min(alarm => (double?)Math.Max(0, alarm.Start - episode.Start)));

    /// <summary>An alarm is true if the time that led to it touches a labelled asystole, or a long interval between labelled beats that is not VF.</summary>
    private static IEnumerable<Episode> FalseAsystoles(RunResult run, IReadOnlyList<Annotation> reference, List<Episode> fibrillation)
    {
        double limit = new AlarmLimits().AsystoleMs / 1000.0;
        double[] beats = [.. reference.Where(mark => AnnotationCode.IsBeat(mark.Code)).Select(beat => beat.Sample / run.SampleRateHz)];
        IEnumerable<Episode> intervals = beats.Length == 0 ? [] : beats.Prepend(0).Zip(beats.Append(run.Seconds), (from, to) => new Episode(from, to));
        Episode[] truth =
        [
            .. intervals.Where(interval => interval.Seconds >= limit - SlackSeconds),
            .. Episode.Rhythms(reference, ["(ASYS"], run.SampleRateHz, run.Seconds),
        ];
        return Episode.Of(run, ConditionMask.Asystole).Where(alarm =>
            !truth.Any((alarm with { Start = alarm.Start - limit }).Overlaps) || fibrillation.Any(episode => episode.Start < alarm.Start - limit && alarm.Start < episode.End));
    }

    private static double? Percent(double part, double whole) => whole > 0 ? 100 * part / whole : null;

    /// <summary>Notes what sounds, and acknowledges a latched alarm once its condition has ended, so that it does not drown the rest of the record.</summary>
    private sealed class Nurse
    {
        private int _read;

        public List<Condition> Heard { get; } = [];

        public void OnSecond(MonitorLoop loop, int second)
        {
            AlarmSystem alarms = loop.Alarms;
            for (; _read != alarms.Log.Next; _read++)
            {
                if (alarms.Log.Kinds[_read & EventLog.Mask] == (int)AlarmEvent.Sounded)
                {
                    Heard.AddRange(ConditionNames.In(alarms.Log.Values[_read & EventLog.Mask]));
                }
            }

            if (alarms.Latched != 0 && (alarms.Active & ConditionMask.High) == 0)
            {
                alarms.Acknowledge();
            }
        }
    }
}
