using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;

namespace EcgMonitor.Review.Report;

/// <summary>Which alarms get a strip when a long recording has too many for all.</summary>
internal static class StripChoice
{
    /// <summary>A high-priority kind gets this many strips for each one of another kind.</summary>
    private const int HighPriorityShare = 4;

    /// <summary>The kinds take turns, the most urgent first. Each gives its first and its longest episode, then others spread over time.</summary>
    public static HashSet<AlarmEpisode> Choose(RunResult run, int most)
    {
        IGrouping<Condition, AlarmEpisode>[] kinds = [.. ByUrgency(run.Alarms)];
        Dictionary<Condition, int> shares = kinds
            .SelectMany(kind => kind.Select((_, nth) => (kind.Key, Turn: kind.Key.Priority() == Priority.High ? (nth + HighPriorityShare - 1) / HighPriorityShare : nth)))
            .OrderBy(one => one.Turn).Take(most).CountBy(one => one.Key).ToDictionary();
        return [.. kinds.SelectMany(kind =>
        {
            int share = shares.GetValueOrDefault(kind.Key);
            AlarmEpisode[] leading = [.. new[] { kind.First(), kind.MaxBy(run.Duration)! }.Distinct().Take(share)];
            return leading.Concat(Spread.Evenly([.. kind.Except(leading)], share - leading.Length));
        })];
    }

    public static IEnumerable<IGrouping<Condition, AlarmEpisode>> ByUrgency(IEnumerable<AlarmEpisode> alarms) =>
        alarms.GroupBy(alarm => alarm.Kind).OrderByDescending(kind => kind.Key.Priority()).ThenBy(kind => kind.Key.Place());

    /// <summary>In seconds. An alarm that had not ended counts to the end of the recording.</summary>
    public static double Duration(this RunResult run, AlarmEpisode alarm) => Math.Max(0, (alarm.EndSeconds ?? run.Seconds) - alarm.StartSeconds);
}

internal static class Spread
{
    /// <summary>Up to <paramref name="most"/> of the items, evenly spaced, the last among them.</summary>
    public static IEnumerable<T> Evenly<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most ? items : Enumerable.Range(1, most).Select(i => items[(int)((long)i * items.Count / most) - 1]);
}
