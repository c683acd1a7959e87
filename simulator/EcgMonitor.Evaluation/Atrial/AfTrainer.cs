using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Training;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Atrial;

/// <summary>Fits the weights of <see cref="AfScore"/> to features that the firmware has measured through the emulated chip.</summary>
internal sealed class AfTrainer : ITrainer
{
    private const int SampleEverySeconds = 3;

    /// <summary>Of the resting ECGs with a plain rhythm, which teach little, one in so many is used.</summary>
    private const int PlainOneIn = 5;

    // A strip weighs as much as four resting ECGs, being three times as long and rarer. A normal one weighs more, since false alarms there matter most.
    private const double StripWeight = 4;
    private const double NormalStripWeight = 8;

    // Intervals alone must have a score too. They come from afdb, and from each other sample shown again without its waveform.
    private const int AfdbEveryBeats = 100;
    private const double AfdbWeight = 0.5;
    private const double IntervalsOnlyWeight = 0.05;

    /// <summary>The drawn rhythms together, against all AF.</summary>
    private const double PatternedWeight = 0.3;

    /// <summary>The finding's threshold passes this share of the other resting ECGs. The target allows 2 %; the rest is a margin for unseen ones.</summary>
    private const double FalseFindingShare = 0.014;

    /// <summary>The rhythms that are most like AF.</summary>
    private static readonly string[] Mimics = ["SARRH", "PAC", "PVC", "AFLT", "SVARR", "BIGU", "TRIGU", "PSVT", "SVTAC", "PACE"];

    public string Name => "af";

    public GeneratedFile Train(string dataFolder, Action<double> progress)
    {
        (short[] weights, int findingScore) = Fit(new DataFolder(dataFolder) { Progress = progress });
        return new GeneratedFile(
            "firmware/EcgMonitor.Analysis/Rhythm/AfTable.g.cs",
            $$"""
            // Written by `ecgmon train --only af`; do not edit. Fitted to PhysioNet's PTB-XL, folds 1 to 8 (Wagner et al. 2020),
            // and the design shares of challenge-2017 (Clifford et al. 2017) and afdb (Moody and Mark 1983).
            namespace EcgMonitor.Analysis.Rhythm
            {
                /// <summary>The fitted weights of <see cref="AfScore"/>, and the score from which AF is a finding.</summary>
                internal static class AfTable
                {
                    public const int FindingScore = {{findingScore}};

                    public static readonly short[] Weights =
                    {
                        {{string.Join("\n            ", weights.Chunk(AfFeature.Count + 2).Select(unit => string.Join(", ", unit) + ","))}}
                    };
                }
            }

            """);
    }

    public static (short[] Weights, int FindingScore) Fit(DataFolder data)
    {
        static bool IsPlain(DiagnosedEcg ecg) => !ecg.IsAf() && !ecg.Has(Mimics);

        var strips = data.Map(AfRecords.Strips(data).Where(strip => !strip.HeldOut), strip => (Strip: strip, Samples: Measure(strip.Path, SampleEverySeconds)));
        var resting = data.Map(
            AfRecords.Resting(data).Where((ecg, index) => ecg.Fold < AfRecords.ReportedFold && (!IsPlain(ecg) || index % PlainOneIn == 0)),
            ecg => (Ecg: ecg, Features: Measure(ecg.Path, TriageRun.ShortestSeconds).LastOrDefault()));
        var intervals = data.Map(AfRecords.BeatTimes(data).Where(record => !AfRecords.IsHeldOut(record)), MeasureIntervals);
        if (data.Errors is [string error, ..])
        {
            throw new InputException(error);
        }

        // Flutter is neither: the strips' labels often count it as AF, and PTB-XL's do not.
        AfSample[] samples =
        [
            .. strips.SelectMany(each => each.Samples.Select(features =>
                new AfSample(features, each.Strip.IsAf, (each.Strip.Label == "N" ? NormalStripWeight : StripWeight) / each.Samples.Count))),
            .. resting.Where(each => each.Features is not null && (each.Ecg.IsAf() || !each.Ecg.Has("AFLT"))).Select(each => new AfSample(each.Features!, each.Ecg.IsAf(), 1)),
        ];
        if (samples.DistinctBy(sample => sample.IsAf).Count() < 2)
        {
            throw new InputException("The training records must hold both AF and other rhythms.");
        }

        AfSample[] patterned = PatternedRhythms.Like(samples.Where(sample => sample.IsAf), PatternedWeight);
        short[] weights = AfNetworkFitter.Fit([.. samples, .. patterned, .. samples.Select(WithoutWaveform), .. intervals.SelectMany(record => record)]);
        int[] otherScores =
        [
            .. resting.Where(each => !each.Ecg.IsAf())
                .SelectMany(each => Enumerable.Repeat(each.Features is null ? AfDetector.NoScore : AfScore.Of(each.Features, weights), IsPlain(each.Ecg) ? PlainOneIn : 1))
                .OrderDescending(),
        ];
        return (weights, otherScores[(int)(FalseFindingShare * otherScores.Length)] + 1);
    }

    private static AfSample WithoutWaveform(AfSample sample) =>
        new([.. sample.Features.Select((value, at) => at < AfFeature.WaveformSeen ? value : 0)], sample.IsAf, IntervalsOnlyWeight * sample.Weight);

    private static AfSample[] MeasureIntervals(string record)
    {
        List<(double Seconds, int[] Features)> samples = [];
        int beats = 0;
        var episodes = AfEpisodes.OfIntervals(record, (seconds, af) =>
        {
            beats++;
            if (beats % AfdbEveryBeats == 0 && af.HasScore)
            {
                samples.Add((seconds, [.. af.Features]));
            }
        });
        return [.. samples.Select(sample => new AfSample(sample.Features, episodes.Labelled.Any(af => af.Start <= sample.Seconds && sample.Seconds < af.End), AfdbWeight))];
    }

    private static List<int[]> Measure(string record, int everySeconds)
    {
        List<int[]> samples = [];
        using IEcgSource source = EcgFiles.Open(record);
        MonitorRun.Run(source, new RunOptions
        {
            OnSecond = (loop, second) =>
            {
                AfDetector af = loop.Analyzer.Rhythm.Af;
                if (second % everySeconds == 0 && af.HasScore)
                {
                    samples.Add([.. af.Features]);
                }
            },
        });
        return samples;
    }
}
