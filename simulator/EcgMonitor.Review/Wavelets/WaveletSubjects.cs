using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Wavelets;

internal enum SubjectGroup
{
    Normal,
    Arrhythmic,

    /// <summary>A minute of the arrhythmia database with nothing in it but normal beats in sinus rhythm.</summary>
    Control,
}

/// <summary>The first minute of a record. Rate and variation (deviation over mean) are of the reference labels' RR intervals.</summary>
internal sealed record WaveletSubject(SubjectGroup Group, WaveletStrip Strip, double HeartRateBpm, double RrVariation);

/// <summary>Chooses the strips of the wavelet experiment, by their reference labels alone.</summary>
internal static class WaveletSubjects
{
    private const int ArrhythmicRecords = 15;
    private const int FewestInGroup = 3;

    /// <summary>
    /// Normal: the records that qtdb took from the Normal Sinus Rhythm database. Arrhythmic: the unpaced records of mitdb
    /// with the most ectopic beats in their first minute.
    /// </summary>
    public static IReadOnlyList<WaveletSubject> Load(string dataFolder, bool withControls = true, Action<double>? progress = null)
    {
        Minute[] mitdb = [.. Records(dataFolder, "mitdb").Select(Minute.Read).Where(minute => !minute.Paced)];
        Minute[] normal = [.. Records(dataFolder, "qtdb").Where(path => Path.GetFileName(path) is ['s', 'e', 'l', '1', _, _, _, _]).Select(Minute.Read)];
        Minute[] arrhythmic = [.. mitdb.Where(minute => minute.Ectopics > 0).OrderByDescending(minute => minute.Ectopics).Take(ArrhythmicRecords)];
        if (Math.Min(normal.Length, arrhythmic.Length) < FewestInGroup)
        {
            throw new InputException($"{dataFolder}: the experiment needs at least {FewestInGroup} normal-sinus records in qtdb and as many arrhythmic ones in mitdb.");
        }

        (Minute Minute, SubjectGroup Group)[] chosen =
        [
            .. normal.Select(minute => (minute, SubjectGroup.Normal)),
            .. arrhythmic.Select(minute => (minute, SubjectGroup.Arrhythmic)),
            .. mitdb.Where(minute => withControls && minute.OnlySinus).Select(minute => (minute, SubjectGroup.Control)),
        ];
        Batch<WaveletSubject> subjects = Batch.Run(chosen, choice => choice.Minute.ToSubject(choice.Group), progress);
        return subjects.Errors.Count == 0 ? subjects.Results : throw new InputException(subjects.Errors[0]);
    }

    private static IReadOnlyList<string> Records(string dataFolder, string database) => Directory.Exists(Path.Combine(dataFolder, database))
        ? EcgFiles.Expand(Path.Combine(dataFolder, database))
        : throw new InputException($"{dataFolder}: has no folder '{database}'. Name the folder that holds qtdb and mitdb.");

    private sealed record Minute(string Path, double RateHz, Annotation[] Labels, bool Paced)
    {
        public int Ectopics => Labels.Count(label => BeatCodes.ClassOf(label.Code) is BeatClass.S or BeatClass.V or BeatClass.F);

        public bool OnlySinus => Labels.All(label => label.Code == AnnotationCode.Rhythm ? label.Aux == "(N" : label.Code == AnnotationCode.Normal || !AnnotationCode.IsBeat(label.Code));

        public static Minute Read(string path)
        {
            using IEcgSource source = EcgFiles.Open(path);
            IReadOnlyList<Annotation> labels = new BeatEvaluation().Reference(path);
            return new Minute(
                path, source.SampleRateHz, [.. labels.TakeWhile(label => label.Sample < WaveletStrip.Seconds * source.SampleRateHz)],
                labels.Any(label => label.Code == AnnotationCode.Paced));
        }

        public WaveletSubject ToSubject(SubjectGroup group)
        {
            double[] beats = [.. Labels.Where(label => AnnotationCode.IsBeat(label.Code)).Select(label => label.Sample / RateHz)];
            double[] intervals = [.. beats.Zip(beats.Skip(1), (before, after) => after - before)];
            if (intervals.Length < 2)
            {
                throw new InputException($"{Path}: the first minute has too few labelled beats.");
            }

            using IEcgSource source = EcgFiles.Open(Path);
            WaveletStrip strip = WaveletStrip.Of(ChannelRows.Excerpt(source, 0, WaveletStrip.Seconds));
            return new WaveletSubject(group, strip, 60 / intervals.Mean(), intervals.StandardDeviation() / intervals.Mean());
        }
    }
}
