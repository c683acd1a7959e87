using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Evaluation.Beats;

namespace EcgMonitor.Evaluation.Training;

/// <summary>Fits the KLT basis and the two forests. Nothing of the shipped fit enters a new one.</summary>
internal sealed class BeatTrainer : ITrainer
{
    // The first round is steered by the reference labels, each later one by the fit before it.
    private const int Rounds = 3;

    // Of each lead, so that every patient counts alike in the basis.
    private const int BasisBeatsPerRecord = 20;

    public string Name => "beats";

    public int Order => 0;

    public GeneratedFile Train(string dataFolder, Action<double> progress) =>
        new("firmware/EcgMonitor.Analysis/Beats/FittedBeatModel.g.cs", BeatModelSource.Of(Fit(TrainingSet.Load(dataFolder), progress)));

    public static BeatFit Fit(TrainingSet trainingSet, Action<double> progress)
    {
        KltBasis basis = FitBasis(trainingSet.Records);
        BeatFit? fit = null;
        for (int round = 1; fit is null || round <= Rounds; round++)
        {
            // The first round only has to get the loop going, and the unaltered records are enough for that.
            TrainingRun[] runs = RunAll(fit is null ? trainingSet.Records.Where(signal => signal.MarksBeats) : trainingSet.Signals, basis, fit);
            fit = Fit(basis, [.. runs.SelectMany(run => run.QrsExamples)], [.. runs.SelectMany(run => run.VentricularExamples)]);
            progress((double)round / Rounds);
        }

        return fit;
    }

    private static TrainingRun[] RunAll(IEnumerable<LabelledSignal> signals, KltBasis basis, BeatModel? fit)
    {
        LabelledSignal[] all = [.. signals];
        var runs = new TrainingRun[all.Length];
        Parallel.For(0, all.Length, i => runs[i] = new TrainingRun(all[i], basis, fit));
        return runs;
    }

    private static BeatFit Fit(KltBasis basis, IReadOnlyList<Example> qrs, IReadOnlyList<Example> ventricular)
    {
        Task<Forest> first = Task.Run(() => ForestFitter.Fit(qrs, BeatForests.Qrs));
        Forest second = ForestFitter.Fit(ventricular, BeatForests.Ventricular);
        return new BeatFit(basis, first.Result, second);
    }

    /// <summary>As in the paper, from beats of the predominant rhythm at their labelled places.</summary>
    private static KltBasis FitBasis(IEnumerable<LabelledSignal> records) => KltBasis.Fit(records.Where(record => record is { Typed: true, MarksBeats: true })
        .AsParallel().AsOrdered().SelectMany(record => record.Leads.SelectMany(lead => NormalWindows(record, lead))));

    private static IEnumerable<double[]> NormalWindows(LabelledSignal record, float[] lead)
    {
        int[] filtered = FilteredLead.Of(lead, Mains.Either);
        long[] starts = [.. record.Beats.Where(beat => BeatCodes.ClassOf(beat.Code) == BeatClass.N)
            .Select(beat => beat.Sample + LeadSignal.FilteredDelayFrames - KltVector.WindowLeadFrames)
            .Where(start => start >= 0 && start + (KltVector.WindowSamples * KltVector.WindowStrideFrames) < filtered.Length)];
        return starts.Where((_, i) => i % Math.Max(1, starts.Length / BasisBeatsPerRecord) == 0)
            .Select(start => Enumerable.Range(0, KltVector.WindowSamples).Select(i => (double)filtered[start + (i * KltVector.WindowStrideFrames)]).ToArray());
    }
}
