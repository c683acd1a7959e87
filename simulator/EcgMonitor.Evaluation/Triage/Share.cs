namespace EcgMonitor.Evaluation.Triage;

internal static class Share
{
    /// <summary>The share of the items that pass, to a tenth of a percent; null if there are none.</summary>
    public static double? Percent<T>(IEnumerable<T> items, Func<T, bool> passes) =>
        items.Average(item => (double?)(passes(item) ? 100 : 0)) is { } percent ? Math.Round(percent, 1) : null;
}
