using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Evaluation.St;

/// <summary>Each record counts as one beat: its median interval by the marks, against the device's at its end.</summary>
internal sealed record IntervalScore(string Setting, ErrorSpread Pr, ErrorSpread QrsWidth, ErrorSpread Qt);

/// <summary>Scores the intervals that the device shows on every second record of LUDB. The constants were chosen on the others.</summary>
internal static class IntervalEvaluation
{
    public static IReadOnlyList<IntervalScore> Run(DataFolder data)
    {
        string[] records = [.. data.Records("ludb").Order(StringComparer.Ordinal).Where((_, index) => index % 2 == 1)];
        return records.Length == 0 ? [] : [Score(data, "12 leads", records, null, ".ii", ".i"), Score(data, "Lead II alone", records, ["ii"], ".ii")];
    }

    private static IntervalScore Score(DataFolder data, string setting, string[] records, string[]? leads, params string[] extensions)
    {
        IReadOnlyList<(WaveMarks[] Marks, StripWaves Found)> strips = data.Map(records, record =>
        {
            MemoryEcg ecg = EcgFiles.Load(record, new InputOptions(Leads: leads));
            return (WaveMarks.Read(ecg.SampleRateHz, [.. extensions.Select(extension => record + extension)]), StripWaves.Of(ecg.Open()));
        });
        ErrorSpread Spread(Func<WaveMarks, double?> marked, Func<StripWaves, double?> found) => ErrorSpread.Of(strips.Select(strip =>
            (strip.Marks.Select(marked).OfType<double>().ToArray() is { Length: > 0 } values ? values.Median() : (double?)null, found(strip.Found))));

        return new IntervalScore(
            setting, Spread(b => b.OnsetMs - b.POnsetMs, s => s.Measured.PrMs), Spread(b => b.JMs - b.OnsetMs, s => s.Measured.QrsMs), Spread(b => b.TEndMs - b.OnsetMs, s => s.Measured.QtMs));
    }
}
