using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Evaluation.Training;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using MathNet.Numerics.LinearAlgebra;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>Fits the weights of <see cref="VfScore"/> by logistic regression, on windows that the firmware's own code has measured.</summary>
internal sealed class VfTraining
{
    private const int Folds = 5;
    private const int Iterations = 12;
    private const double Ridge = 1;
    private const double WindowSeconds = 4.1;

    /// <summary>No lead counts for more windows of a class than this, so that long episodes do not outvote the other patients.</summary>
    private const int MostWindows = 100;

    /// <summary>The Creighton records do not label the tachycardia that often leads into VF.</summary>
    private const double UnlabelledLeadInSeconds = 10;

    private static readonly string[] Databases = ["cudb", "vfdb", "mitdb", "svdb", "challenge-2015", "noise"];

    /// <summary>The databases are short of slow and of fine VF, so each episode is also shown slower and smaller.</summary>
    private static readonly (double Speed, float Gain)[] VfVariants = [(0.7, 0.7f), (1.1, 0.3f)];

    /// <summary>The unannotated records are also shown at this speed, as the slow, wide beats of a dying heart that are not VF.</summary>
    private const double AgonalSpeed = 0.4;

    private readonly List<Window> _windows;

    private VfTraining(List<Window> windows) => _windows = windows;

    private sealed record Window(int Fold, bool IsVf, double Weight, double[] Logs);

    public static VfTraining Load(string dataFolder, Action<double>? progress = null)
    {
        HashSet<string> ventricular = [.. ChallengeScore.Read(Path.Combine(dataFolder, "challenge-2015"))
            .Where(alarm => alarm.IsTrue && alarm.Kind.StartsWith("ventricular", StringComparison.Ordinal)).Select(alarm => alarm.Name)];
        string[] records = [.. Databases.SelectMany(name => BeatEvaluation.Records(Path.Combine(dataFolder, name))).Where(path => !ventricular.Contains(Path.GetFileName(path)))];
        Batch<List<Window>> batch = Batch.Run(records, WindowsOf, progress);
        return batch.Errors.Count > 0 ? throw new InputException(batch.Errors[0]) : new VfTraining([.. batch.Results.SelectMany(windows => windows), .. NarrowTachycardias()]);
    }

    public short[] Fit() => Fit(_windows);

    /// <summary>For a record's name, weights that were fitted without that record.</summary>
    public Func<string, short[]> CrossValidated()
    {
        short[][] weights = [.. Enumerable.Range(0, Folds).Select(fold => Fit([.. _windows.Where(window => window.Fold != fold)]))];
        return name => weights[FoldOf(name)];
    }

    private static int FoldOf(string name) => name.Aggregate(0, (sum, letter) => (sum + letter) % Folds);

    private static List<Window> WindowsOf(string record)
    {
        MemoryEcg ecg = EcgFiles.Load(record);
        double seconds = ecg.Length / ecg.SampleRateHz;
        IReadOnlyList<Annotation> reference = File.Exists(record + ".atr") ? AnnotationFile.Read(record + ".atr") : [];
        List<Episode> vf = Episode.Fibrillation(reference, ecg.SampleRateHz, seconds);
        Episode[] doubtful = [.. Episode.Rhythms(reference, ["(VT", "(NOISE"], ecg.SampleRateHz, seconds), .. vf.Select(episode => episode with { Start = episode.Start - UnlabelledLeadInSeconds })];
        bool? Label(Episode window) => vf.Any(episode => episode.Overlap(window) > 0.85 * window.Seconds) ? true : doubtful.Any(window.Overlaps) ? null : false;

        List<Window> windows = [.. Measure(ecg, 1, Label)];
        foreach ((double speed, float gain) in vf.Count > 0 ? VfVariants : [])
        {
            MemoryEcg variant = ecg with { SampleRateHz = ecg.SampleRateHz * speed, Leads = [.. ecg.Leads.Select(lead => Array.ConvertAll(lead, value => value * gain))] };
            windows.AddRange(Measure(variant, 0.5, window => Label(new Episode(window.Start * speed, window.End * speed)) == true ? true : null));
        }

        if (reference.Count == 0)
        {
            windows.AddRange(Measure(ecg.Slice(0, 25) with { SampleRateHz = ecg.SampleRateHz * AgonalSpeed }, 0.5, _ => false));
        }

        return windows;
    }

    /// <summary>The databases have no narrow rhythm above 200 bpm. These belong to no patient, and so to no fold.</summary>
    private static IEnumerable<Window> NarrowTachycardias() =>
        from bpm in Enumerable.Range(0, 12).Select(step => 175 + (12 * step))
        from shape in new[] { (Millivolts: 0.6, Ms: 60), (Millivolts: 1.5, Ms: 85), (Millivolts: 3, Ms: 105) }
        from window in Measure(new Ec13Signal(bpm, shape.Millivolts, shape.Ms) { Seconds = 10 }.ToEcg(), 1, _ => false)
        select window with { Fold = -1 };

    private static IEnumerable<Window> Measure(MemoryEcg ecg, double weight, Func<Episode, bool?> label) =>
        from lead in LeadStream.ReadAll(ecg.Open())
        where lead.AsSpan().ContainsAnyExcept(0)
        from alike in Features(lead).GroupBy(window => label(new Episode(window.EndSeconds - WindowSeconds, window.EndSeconds)))
        where alike.Key is not null
        let share = Math.Min(1, (double)MostWindows / alike.Count())
        from window in alike
        select new Window(FoldOf(ecg.Name), alike.Key == true, weight * share, window.Logs);

    private static IEnumerable<(double EndSeconds, double[] Logs)> Features(float[] lead)
    {
        int[] filtered = FilteredLead.Of(lead, Mains.Either), wide = FilteredLead.Of(lead, Mains.Either, rings => rings.Wide);
        var signal = new LeadSignal { Lead = Lead.II, SteadyBlocks = LeadSignal.Frames / Timing.BlockFrames };
        var waveform = new LeadWaveform(signal);
        for (int frame = 0; frame < filtered.Length; frame++)
        {
            signal.Filtered[frame & LeadSignal.Mask] = filtered[frame];
            signal.Wide[frame & LeadSignal.Mask] = wide[frame];
            if (frame > 0 && frame % LeadWaveform.SegmentFrames == 0 && waveform.Add(frame - LeadWaveform.SegmentFrames, frame + 1) && waveform.Summarise())
            {
                yield return ((double)frame / Timing.FramesPerSecond, [.. waveform.Features.Select(feature => VfScore.Log2Q8(feature) / 256.0), 1]);
            }
        }
    }

    /// <summary>Newton's method. The last weight is the constant, which the ridge leaves alone.</summary>
    private static short[] Fit(List<Window> windows)
    {
        const int Size = LeadWaveform.FeatureCount + 1;
        if (!windows.Any(window => window.IsVf))
        {
            throw new InputException("The training records hold no VF.");
        }

        Vector<double> weights = Vector<double>.Build.Dense(Size);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] now = weights.ToArray();
            double[] slope = [.. now.Select((weight, i) => i < Size - 1 ? -Ridge * weight : 0)];
            double[] curvature = [.. Enumerable.Range(0, Size * Size).Select(at => at % (Size + 1) == 0 && at < (Size * Size) - 1 ? Ridge : 0)];
            foreach (Window window in windows)
            {
                Accumulate(window, now, slope, curvature);
            }

            weights += Matrix<double>.Build.Dense(Size, Size, curvature).Solve(Vector<double>.Build.Dense(slope));
        }

        return [.. weights.Select(weight => checked((short)Math.Round(weight * VfScore.One)))];
    }

    private static void Accumulate(Window window, double[] weights, double[] slope, double[] curvature)
    {
        double[] x = window.Logs;
        double chance = 1 / (1 + Math.Exp(-x.Zip(weights, (a, b) => a * b).Sum()));
        for (int i = 0; i < x.Length; i++)
        {
            slope[i] += window.Weight * ((window.IsVf ? 1 : 0) - chance) * x[i];
            double row = window.Weight * chance * (1 - chance) * x[i];
            for (int j = 0; j < x.Length; j++)
            {
                curvature[(i * x.Length) + j] += row * x[j];
            }
        }
    }
}
