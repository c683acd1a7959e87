using EcgMonitor.Analysis.Beats;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Training;

/// <summary>The gross figures of one set of records, with the shipped fit and with fits that never saw the patient.</summary>
internal sealed record ValidatedSet(string Data, int Records, BeatFigures Fitted, BeatFigures CrossValidated);

/// <summary>
/// Patient-wise cross-validation of the beat model. Each fold repeats the whole of <c>ecgmon train</c> without its patients,
/// and their records then go through the emulated chip and the firmware with that fit.
/// </summary>
internal static class CrossValidation
{
    public const int Folds = 5;

    // One of the noise stress test's levels.
    private const double NoiseSnrDb = 6;

    public static IReadOnlyList<ValidatedSet> Run(string dataFolder, Action<double> progress)
    {
        var trainingSet = TrainingSet.Load(dataFolder);
        List<string> patients = [.. trainingSet.Records.Select(signal => signal.Patient).Distinct()];
        int FoldOf(string patient) => patients.IndexOf(patient) % Folds;
        BeatFit[] fits = [.. Enumerable.Range(0, Folds).Select(fold =>
            BeatTrainer.Fit(trainingSet.Without(patient => FoldOf(patient) == fold), done => progress((fold + done) / (Folds + 1))))];

        ValidatedSet Score(string name, IEnumerable<string> records, Func<MemoryEcg, IReadOnlyList<Annotation>, MemoryEcg> alter)
        {
            BeatComparison[][] scores = [.. records.AsParallel().AsOrdered()
                .Select(record => (Record: record, Reference: AnnotationFile.Read(record + ".atr")))
                .Where(item => item.Reference.All(beat => beat.Code != AnnotationCode.Paced))
                .Select(item => Compare(alter(EcgFiles.Load(item.Record), item.Reference), item.Reference, new FittedBeatModel(), fits[FoldOf(TrainingSet.PatientOf(item.Record))]))];
            return new ValidatedSet(name, scores.Length, BeatFigures.Of([.. scores.Select(pair => pair[0])]), BeatFigures.Of([.. scores.Select(pair => pair[1])]));
        }

        static MemoryEcg FirstLead(MemoryEcg ecg, IReadOnlyList<Annotation> reference) => ecg with { LeadNames = [ecg.LeadNames[0]], Leads = [ecg.Leads[0]] };
        string mitdb = Path.Combine(dataFolder, "mitdb"), svdb = Path.Combine(dataFolder, "svdb");
        MemoryEcg motion = EcgFiles.Load(Path.Combine(dataFolder, "noise", "em"));
        return
        [
            Score("mitdb", EcgFiles.Expand(mitdb), (ecg, _) => ecg),
            Score("svdb", EcgFiles.Expand(svdb), (ecg, _) => ecg),
            Score("electrode motion at 6 dB", BeatEvaluation.Records(mitdb, NoiseStressTest.DefaultRecords), (ecg, reference) => NoiseMixer.Mix(ecg, reference, motion, NoiseSnrDb)),
            Score("mitdb, first lead", EcgFiles.Expand(mitdb), FirstLead),
            Score("svdb, first lead", EcgFiles.Expand(svdb), FirstLead),
        ];
    }

    private static BeatComparison[] Compare(MemoryEcg ecg, IReadOnlyList<Annotation> reference, params BeatModel[] models) =>
        [.. models.Select(model => BeatComparison.Of(reference, MonitorRun.Run(ecg.Open(), new RunOptions { OnStart = loop => loop.Analyzer.Beats.UseModel(model) })))];
}
