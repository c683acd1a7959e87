using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Alarms;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Atrial;

/// <summary>The labelled AF of one long record, and when <c>af</c> was active.</summary>
internal sealed record AfEpisodes(string Record, double Seconds, List<Episode> Labelled, List<Episode> Alarms)
{
    private const double AfdbRateHz = 250;

    public static List<Episode> LabelledIn(IReadOnlyList<Annotation> reference, double rateHz, double seconds) => Episode.Rhythms(reference, ["(AFIB"], rateHz, seconds);

    /// <summary>Gives the firmware's detector the beat times of a record of afdb, with no leads and every beat called normal.</summary>
    public static AfEpisodes OfIntervals(string record, Action<double, AfDetector>? onBeat = null)
    {
        var detector = new AfDetector(new LeadSignal(), new LeadSignal());
        var beat = new Beat();
        List<Episode> alarms = [];
        double seconds = 0;
        foreach (Annotation mark in AnnotationFile.Read(record + ".qrs").Where(mark => AnnotationCode.IsBeat(mark.Code)))
        {
            bool wasActive = detector.Conditions != 0;
            int frame = (int)Math.Round(mark.Sample / AfdbRateHz * Timing.FramesPerSecond);
            beat.RrFrames = seconds == 0 ? 0 : Math.Max(0, frame - beat.Frame);
            beat.Frame = frame;
            seconds = mark.Sample / AfdbRateHz;
            detector.OnBeat(beat);
            while (detector.Step(frame))
            {
            }

            onBeat?.Invoke(seconds, detector);
            if (wasActive)
            {
                alarms[^1] = alarms[^1] with { End = seconds };
            }
            else if (detector.Conditions != 0)
            {
                alarms.Add(new Episode(seconds, seconds));
            }
        }

        return new AfEpisodes(record, seconds, LabelledIn(AnnotationFile.Read(record + ".atr"), AfdbRateHz, seconds), alarms);
    }
}

/// <summary>Gross figures over records. An episode counts if the two overlap at all, and flutter is not AF. A long episode lasts a minute or more.</summary>
internal sealed record EpisodeScore(
    string Records, double Hours, Detection Episodes, double? LongEpisodeSensitivity, double? DurationSensitivity, double? DurationPredictivity, double? MedianDelayS)
{
    private const double LongSeconds = 60;

    public static EpisodeScore Of(string name, IReadOnlyList<AfEpisodes> records)
    {
        var labelled = records.SelectMany(record => record.Labelled.Select(episode => (episode.Start, episode.Seconds, Alarms: record.Alarms.FindAll(episode.Overlaps)))).ToArray();
        bool[] correct = [.. records.SelectMany(record => record.Alarms.Select(alarm => record.Labelled.Any(alarm.Overlaps)))];
        double both = records.Sum(record => record.Labelled.Sum(episode => record.Alarms.Sum(episode.Overlap)));
        double? OfAll(double seconds) => seconds > 0 ? 100 * both / seconds : null;

        // The delay is that of the episodes which began with no alarm up.
        double[] delays = [.. labelled.Where(each => each.Alarms.Count > 0).Select(each => each.Alarms[0].Start - each.Start).Where(delay => delay > 0)];
        int found = labelled.Count(each => each.Alarms.Count > 0);
        return new EpisodeScore(
            name,
            records.Sum(record => record.Seconds) / 3600,
            new Detection(found, labelled.Length - found, correct.Count(each => each), correct.Count(each => !each)),
            Triage.Share.Percent(labelled.Where(each => each.Seconds >= LongSeconds), each => each.Alarms.Count > 0),
            OfAll(labelled.Sum(each => each.Seconds)),
            OfAll(records.Sum(record => record.Alarms.Sum(alarm => alarm.Seconds))),
            delays.Length > 0 ? MathNet.Numerics.Statistics.Statistics.Median(delays) : null);
    }
}
