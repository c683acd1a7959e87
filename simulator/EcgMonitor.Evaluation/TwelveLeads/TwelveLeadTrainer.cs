using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Training;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Interpretation;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.TwelveLeads;

/// <summary>Fits the KLT bases, the network and its thresholds on folds 1 to 8 of PTB-XL.</summary>
internal sealed class TwelveLeadTrainer : ITrainer
{
    public const string SourcePath = "firmware/EcgMonitor.Interpretation/FittedModel.g.cs";

    /// <summary>The bases are fitted on every so-manieth ECG, and as many are also shown with their arms swapped.</summary>
    private const int SampleEvery = 4;

    /// <summary>An input's knee is this many times its mean size.</summary>
    private const double KneeFactor = 2;

    /// <summary>Odds of 7 to 1. The network learns the few real swaps in its own ECGs as unswapped, so no share of those gives a threshold.</summary>
    private const int ReversalLogOdds = 2 * TwelveLeadReading.LogOddsScale;

    /// <summary>Fewer ECGs leave the rarest findings with no example.</summary>
    private const int LeastEcgs = 1000;

    /// <summary>Statements that the network learns beside its outputs and then forgets. They give the hidden units more to go on than a class does.</summary>
    private static readonly string[][] Auxiliaries = [["IMI", "ILMI", "IPMI", "IPLMI"], ["ASMI", "AMI", "ALMI"], ["LAFB"], ["IRBBB"], ["1AVB"], ["LVH"]];

    /// <summary>
    /// Each threshold lets through this percentage of the ECGs that lack its output's statements. That share carries over to other ECGs
    /// better than a sensitivity would. They were chosen on folds 1 to 8 for the targets of docs/triage.md.
    /// </summary>
    private static readonly (string Name, Output Output, double FalsePercent)[] Thresholds =
    [
        ("Abnormal", Output.Abnormal, 11), ("Infarct", Output.Infarct, 6), ("StT", Output.StT, 7), ("Hypertrophy", Output.Hypertrophy, 3),
        ("Af", Output.Af, 2), ("Lbbb", Output.Lbbb, 0.9), ("Rbbb", Output.Rbbb, 1.4), ("PreExcitation", Output.PreExcitation, 0.05),
        ("Paced", Output.Paced, 0.1), ("AcuteInjury", Output.AcuteInjury, 1.5), ("PossibleInjury", Output.AcuteInjury, 27),
    ];

    public string Name => "twelve-leads";

    public static TwelveLeadModel Fit(IReadOnlyList<(DiagnosedEcg Ecg, MedianRecord Median)> ecgs)
    {
        MedianRecord[] sample = [.. ecgs.Where((_, index) => index % SampleEvery == 0).Select(each => each.Median)];
        var bases = WaveBases.Fit(sample);
        int[][] inputs = [.. ecgs.Select(each => each.Median).Concat(sample.Select(median => median.WithArmsSwapped())).Select(median => median.Inputs(bases))];
        double[] Means(Func<int[], int, double> value) => [.. Enumerable.Range(0, NetworkInput.Count).Select(at => inputs.Average(row => value(row, at)))];

        short[] knees = [.. Means((row, at) => Math.Abs(row[at])).Select(size => (short)Math.Clamp(Math.Round(KneeFactor * size), 1, short.MaxValue))];
        Array.ForEach(inputs, row => Network.Compress(row, knees, 0, row.Length));
        double[] means = Means((row, at) => row[at]);
        double[] deviations = [.. Means((row, at) => (row[at] - means[at]) * (row[at] - means[at])).Select(variance => Math.Max(Math.Sqrt(variance), 1))];
        Example[] examples = [.. inputs.Select((row, index) =>
            Label([.. row.Select((value, at) => (float)((value - means[at]) / deviations[at]))], index < ecgs.Count ? ecgs[index].Ecg : null))];

        var model = TwelveLeadModel.Of(bases, knees, means, deviations, NetworkFitter.Fit(examples));
        (DiagnosedEcg Ecg, int[] LogOdds)[] results = [.. ecgs.Select(each => (each.Ecg, model.LogOdds(each.Median)))];
        return model with
        {
            Thresholds = [.. Thresholds.Select(threshold =>
            {
                int[] negatives = [.. results.Where(each => !each.Ecg.Shows(threshold.Output)).Select(each => each.LogOdds[(int)threshold.Output]).OrderDescending()];
                return (threshold.Name, negatives[(int)(negatives.Length * threshold.FalsePercent / 100)]);
            }), ("LimbReversal", ReversalLogOdds)],
        };
    }

    public static IReadOnlyList<(DiagnosedEcg Ecg, MedianRecord Median)> Medians(DataFolder data)
    {
        IEnumerable<DiagnosedEcg> training = DiagnosedEcg.Read(data.Require(DiagnosedEcg.Database)).Where(ecg => ecg.Fold <= DiagnosedEcg.LastTrainingFold);
        (DiagnosedEcg, MedianRecord)[] medians = [.. data.Map(training, ecg =>
        {
            using IEcgSource source = EcgFiles.Open(ecg.Path);
            return (Ecg: ecg, Median: MedianRun.Of(source));
        }).Where(each => each.Median is not null).Select(each => (each.Ecg, each.Median!))];
        return data.Errors is [var error, ..] ? throw new InputException(error)
            : medians.Length < LeastEcgs ? throw new InputException($"{DiagnosedEcg.Database}: the fit needs {LeastEcgs} ECGs of folds 1 to 8, and there are {medians.Length}.")
            : medians;
    }

    public GeneratedFile Train(string dataFolder, Action<double> progress) => new(SourcePath, ModelSource.Of(Fit(Medians(new DataFolder(dataFolder) { Progress = progress }))));

    /// <summary>An ECG with swapped arms, given as null, teaches that output alone.</summary>
    private static Example Label(float[] inputs, DiagnosedEcg? ecg)
    {
        Output[] outputs = Enum.GetValues<Output>();
        bool[] shown = [.. outputs.Select(output => ecg?.Shows(output) ?? output == Output.LimbReversal), .. Auxiliaries.Select(statements => ecg?.Has(statements) ?? false)];
        return new Example(inputs, [.. shown.Select(yes => yes ? 1f : 0)], [.. shown.Select((_, at) => ecg is null && at != (int)Output.LimbReversal ? 0 : LossWeight((Output)at))]);
    }

    /// <summary>The verdict rests on the first, and the rare ones would otherwise get no hidden unit of their own.</summary>
    private static float LossWeight(Output output) => output switch
    {
        Output.Abnormal or Output.AcuteInjury or Output.LimbReversal => 2,
        Output.PreExcitation or Output.Paced => 4,
        _ => 1,
    };
}
