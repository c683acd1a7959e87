using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>Pictures of the ten-second stretches of a record that hold the most errors.</summary>
internal static class WorstStretches
{
    public const double Seconds = 10;

    /// <summary>What is shown before the first error, and after the last that is counted.</summary>
    private const double MarginSeconds = 1.5;

    /// <summary>Stretches that share no error, the worst first.</summary>
    public static IReadOnlyList<(double StartSeconds, int Errors)> Find(IEnumerable<BeatPair> pairs, double sampleRateHz, int count)
    {
        List<double> errors = [.. pairs.Where(pair => pair.IsError).Select(pair => pair.Sample / sampleRateHz).Order()];
        List<(double, int)> stretches = [];
        while (stretches.Count < count && errors.Count > 0)
        {
            int Following(int first) => errors.Skip(first).TakeWhile(time => time <= errors[first] + Seconds - (2 * MarginSeconds)).Count();
            double start = Math.Max(0, errors[Enumerable.Range(0, errors.Count).MaxBy(Following)] - MarginSeconds);
            stretches.Add((start, errors.RemoveAll(time => time >= start && time <= start + Seconds)));
        }

        return stretches;
    }

    /// <summary>Writes NAME.svg into the folder, if the record has any error.</summary>
    public static void Save(string folder, string name, MemoryEcg ecg, IReadOnlyList<BeatPair> pairs, int count)
    {
        Svg[] strips = [.. Find(pairs, ecg.SampleRateHz, count).Select(stretch => Draw(name, ecg, pairs, stretch.StartSeconds, stretch.Errors))];
        if (strips.Length > 0)
        {
            AtomicFile.WriteText(Path.Combine(folder, name + ".svg"), Svg.Stack($"The worst stretches of {name}", strips).ToString());
        }
    }

    private static Svg Draw(string name, MemoryEcg ecg, IReadOnlyList<BeatPair> pairs, double start, int errors)
    {
        StripLabel Label(BeatPair pair, BeatClass beatClass, int row) => new(
            (pair.Sample / ecg.SampleRateHz) - start, beatClass >= BeatClass.O ? "–" : beatClass.ToString(), pair.IsError ? Colours.Red : Colours.Ink, row);

        return new EcgStrip($"{name} at {EcgStrip.Clock(start)}: {errors} {(errors == 1 ? "error" : "errors")}", ecg.Slice(start, Seconds))
        {
            StartSeconds = start,
            RowNames = ["reference", "monitor"],
            Labels = [.. pairs.SelectMany(pair => new[] { Label(pair, pair.Reference, 0), Label(pair, pair.Test, 1) })],
        }.Draw();
    }
}
