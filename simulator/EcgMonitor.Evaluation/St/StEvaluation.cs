using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.St;

/// <summary><paramref name="Records"/> are the European ST-T excerpts; <paramref name="SinusRecords"/> should have neither episodes nor alarms.</summary>
internal sealed record StReport(IReadOnlyList<ShiftScore> KnownShift, Detection Episodes, IReadOnlyList<StEpisodes> Records, IReadOnlyList<StEpisodes> SinusRecords);

/// <summary>Scores the ST level on the QT Database.</summary>
internal static class StEvaluation
{
    public static IReadOnlyList<string> SinusRecords(DataFolder data) => Named(data, "sel16", "sel17");

    public static IReadOnlyList<string> IschaemicRecords(DataFolder data) => Named(data, "sele");

    public static StReport Run(DataFolder data)
    {
        (IReadOnlyList<string> sinus, IReadOnlyList<string> ischaemic) = (SinusRecords(data), IschaemicRecords(data));
        if (sinus.Count + ischaemic.Count == 0)
        {
            throw new InputException($"{data.Require("qtdb")}: there is no record named sele*, sel16* or sel17*.");
        }

        IReadOnlyList<StEpisodes> records = data.Map(ischaemic, StEpisodes.Of);
        return new StReport(KnownShift.Run(data, sinus), Total(records), records, data.Map(sinus, StEpisodes.Of));
    }

    public static Detection Total(IEnumerable<StEpisodes> records) => records.Aggregate(
        default(Detection), (sum, record) => sum + new Detection(record.Hits, record.Reference.Count - record.Hits, record.Correct, record.Found.Count - record.Correct));

    private static string[] Named(DataFolder data, params string[] prefixes) =>
        [.. EcgFiles.Expand(data.Require("qtdb")).Where(record => prefixes.Any(prefix => Path.GetFileName(record).StartsWith(prefix, StringComparison.Ordinal)))];
}
