namespace EcgMonitor.Evaluation.TwelveLeads;

internal static class Roc
{
    /// <summary>The chance that a positive scores higher than a negative, with ties as halves, to three places. Null without both kinds.</summary>
    public static double? Area<T>(IEnumerable<T> items, Func<T, double> score, Func<T, bool> isPositive)
    {
        (double wins, long positives, long negatives) = (0, 0, 0);
        foreach (IGrouping<double, T> tied in items.GroupBy(score).OrderBy(group => group.Key))
        {
            int yes = tied.Count(isPositive), no = tied.Count() - yes;
            wins += yes * (negatives + (no / 2.0));
            positives += yes;
            negatives += no;
        }

        return positives == 0 || negatives == 0 ? null : Math.Round(wins / (positives * negatives), 3);
    }
}
