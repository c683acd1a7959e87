using System.Runtime.Intrinsics;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>Takes a patient's P wave, normal beat and ventricular beat from a record, by its reference annotations if it has any.</summary>
internal static class RecordShapes
{
    /// <summary>No more of a record is read.</summary>
    public const int LongestSeconds = 300;

    /// <summary>The textbook's least width of a ventricular beat.</summary>
    private const double WideSeconds = 0.12;

    /// <summary>What measured wider in the databases was noise, or had its T wave taken for QRS.</summary>
    private const double WidestSeconds = 0.24;

    private const int FewestNormalBeats = 3;

    /// <summary>Averaging more gains nothing, and blurs a shape that drifts.</summary>
    private const int MostBeats = 40;

    /// <exception cref="InputException">The record cannot be read, or has no beat that repeats.</exception>
    public static PatientShapes Read(string path) =>
        TryRead(path) ?? throw new InputException($"{path}: no shapes can be taken from it, for its first {LongestSeconds} s do not hold {FewestNormalBeats} beats that are alike.");

    /// <summary>Null if the record has no beat that repeats.</summary>
    public static PatientShapes? TryRead(string path)
    {
        using IEcgSource source = EcgFiles.Open(path);
        var stream = new LeadStream(source, WaveShape.RateHz);
        Vector256<float>[] rows = ReadStart(stream, source);
        Annotation[] labels = Labels(path, source, rows.Length);
        int[] beats = labels.Length > 0 ? [.. labels.Select(label => (int)label.Sample)] : BeatSorter.Find(rows);
        List<RecordBeat>[] Groups(Func<int, bool> isWanted) => BeatSorter.Group(rows, beats, index => labels.Length == 0 || isWanted(labels[index].Code));

        // In bigeminy the ventricular beats are as many as the normal ones, but come early.
        List<RecordBeat>[] groups = Groups(code => code is AnnotationCode.Normal or AnnotationCode.LeftBundleBranchBlock or AnnotationCode.RightBundleBranchBlock);
        if (groups.Where(group => group.Count >= FewestNormalBeats && 2 * group.Count >= groups[0].Count).MaxBy(Before) is not { } normal)
        {
            return null;
        }

        // In bigeminy each normal beat ends a pause, and the mean interval is the sinus node's.
        double cycle = Math.Clamp(Math.Min(Before(normal), Traces.Seconds(beats[^1] - beats[0]) / (beats.Length - 1)), 0.3, 1.5);

        // An early beat would lie in the T wave of the average.
        List<RecordBeat> undisturbed = [.. normal.Where(beat => beat.AfterSeconds > 0.85 * cycle && beat.BeforeSeconds > 0.85 * cycle)];
        var cutter = new WaveCutter(rows, [.. (undisturbed.Count >= FewestNormalBeats ? undisturbed : normal).Take(MostBeats)]);
        WaveShape complex = cutter.Complex(cycle);
        (WaveShape Wave, double PrSeconds)? p = cutter.PWave(complex);

        List<RecordBeat>[] ectopic = labels.Length > 0 ? Groups(code => code == AnnotationCode.Pvc)
            : [.. groups.Where(group => Before(group) < 0.9 * cycle && BeatSorter.Match(rows, normal[0].Row, group[0].Row).Correlation < 0.8)];
        Subtract(rows, complex, normal.Select(beat => beat.Row - cutter.LeadRows));
        WaveShape? ventricular = ectopic.Select(group => new WaveCutter(rows, [.. group.Take(MostBeats)]).Complex(cycle)).FirstOrDefault(IsVentricular);
        return new PatientShapes(stream.Map.FittedLeads, complex, p?.Wave, p?.PrSeconds ?? PatientShapes.Drawn.PrSeconds, ventricular);

        bool IsVentricular(WaveShape shape) => shape.BodySeconds is >= WideSeconds and <= WidestSeconds && shape.SizeIn(LeadMask.All) >= complex.SizeIn(LeadMask.All) / 2;
    }

    private static double Before(List<RecordBeat> group) => Traces.Median(group.Select(beat => beat.BeforeSeconds));

    private static Vector256<float>[] ReadStart(LeadStream stream, IEcgSource source)
    {
        var rows = new Vector256<float>[Traces.Rows(Math.Min(LongestSeconds, (source.Length / source.SampleRateHz) ?? LongestSeconds))];
        byte[] missing = new byte[rows.Length];
        int count = 0;
        for (int read; (read = stream.Read(rows.AsSpan(count), missing)) > 0;)
        {
            count += read;
        }

        return count == rows.Length ? rows : rows[..count];
    }

    /// <summary>The beats of NAME.atr, timed in rows.</summary>
    private static Annotation[] Labels(string path, IEcgSource source, int rows) =>
        EcgFiles.HeaderOf(path) is { } header && Path.ChangeExtension(header, ".atr") is var file && File.Exists(file)
            ? [.. AnnotationFile.Read(file, source).Where(label => AnnotationCode.IsBeat(label.Code))
                .Select(label => label with { Sample = (long)(label.Sample / source.SampleRateHz * WaveShape.RateHz) }).Where(label => label.Sample < rows)]
            : [];

    /// <summary>Takes the normal beats away, for a premature beat begins on the T wave of one.</summary>
    private static void Subtract(Vector256<float>[] rows, WaveShape complex, IEnumerable<int> starts)
    {
        foreach (int start in starts)
        {
            for (int row = 0; row < complex.Rows.Length; row++)
            {
                rows[start + row] -= complex.Rows[row];
            }
        }
    }
}
