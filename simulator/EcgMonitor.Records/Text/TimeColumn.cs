using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Text;

/// <summary>
/// What a column of times tells: the usual step from row to row, and the longest step that is no gap, both in the
/// column's own unit. Even times come from the sampling clock. Uneven ones tell when rows arrived, often in bursts.
/// </summary>
internal sealed record TimeColumn(CsvColumn Column, double Period, double LongestStep, bool IsEven, double? RateHz)
{
    private const int Windows = 9;

    /// <summary>Returns null unless the values rise as times do.</summary>
    public static TimeColumn? Fit(CsvColumn column, IReadOnlyList<double> times)
    {
        double[] steps = [.. times.Zip(times.Skip(1), (before, after) => Step(column, before, after))];
        double rough = RoughPeriod(steps);
        if (!(rough > 0) || steps.Count(step => step < 0) > steps.Length * (column.IsTime ? 0.5 : 0))
        {
            return null;
        }

        double[] sorted = [.. steps.Order()];
        double median = sorted[sorted.Length / 2];

        // A late row is followed by early ones, which a gap is not. Rounded times can still halve a step.
        bool even = rough < 3 * median && steps.Count(step => step < 0.45 * median) <= steps.Length / 1000;
        double longest = even
            ? Math.Min(sorted[(int)(0.9 * (sorted.Length - 1))], 2 * median) + (0.6 * median)
            : Math.Clamp(1.5 * sorted[^Math.Min(sorted.Length, 2 + (sorted.Length / 2000))], 60 * rough, 1500 * rough);
        double[] usual = [.. steps.Where(step => Math.Abs(step) <= longest)];
        if (FittedPeriod(steps, longest) is not (> 0 and var period))
        {
            return null;
        }

        // Each run between gaps is timed to within the spread of the steps.
        double error = (usual.Max() - usual.Min()) * (1 + steps.Length - usual.Length) / usual.Sum();
        return new TimeColumn(column, period, longest, even, Tidy(1 / (period * SecondsPerUnit(column, period, times[0])), error));
    }

    /// <summary>The time from one row to the next. A clock without a date starts again at midnight.</summary>
    public static double Step(CsvColumn column, double before, double after) =>
        column.IsClock && after - before is < -TimeSpan.SecondsPerDay / 2 and > -TimeSpan.SecondsPerDay ? after - before + TimeSpan.SecondsPerDay : after - before;

    /// <summary>The rows that are missing in a step of this length.</summary>
    public double MissingRows(double step) => step > LongestStep ? Math.Round(step / Period) - 1 : 0;

    /// <summary>The median over some stretches of the file, which neither bursts nor a few gaps move.</summary>
    private static double RoughPeriod(double[] steps) => steps.Length == 0 ? 0
        : steps.Chunk(Math.Max(1, steps.Length / Windows)).Select(window => window.Average()).Where(mean => mean != 0).Order().ToArray() is [_, ..] means ? means[(means.Length - 1) / 2] : 0;

    /// <summary>The least-squares slope of time against row within the runs between gaps. Unlike the mean step, bursts do not bias it.</summary>
    private static double FittedPeriod(double[] steps, double longest)
    {
        (double weighted, double weights) = (0, 0);
        for (int start = 0, end; start < steps.Length; start = end + 1)
        {
            end = Array.FindIndex(steps, start, step => Math.Abs(step) > longest) is >= 0 and var gap ? gap : steps.Length;
            for (int i = start; i < end; i++)
            {
                double weight = (i - start + 1.0) * (end - i);
                (weighted, weights) = (weighted + (weight * steps[i]), weights + weight);
            }
        }

        return weighted / weights;
    }

    /// <summary>
    /// The stated unit, or else the one of s, ms, us and ns that gives an ECG's rate: only one can. Steps of exactly 1
    /// could be milliseconds or a count of rows, unless they count from 1970.
    /// </summary>
    private static double? SecondsPerUnit(CsvColumn column, double period, double first)
    {
        const double EpochMilliseconds = 1e11;
        double[] units = [1, 1e-3, 1e-6, 1e-9];
        return column.IsClock ? 1
            : Units.Seconds(column.Unit) is { } stated ? stated
            : column.IsIndex || (period == 1 && first < EpochMilliseconds) ? null
            : units.Select(unit => (double?)unit).FirstOrDefault(unit => 1 / (period * unit) >= 0.999 * Limits.MinRateHz);
    }

    /// <summary>A whole rate if the times allow it, since they are rounded and most rates are whole.</summary>
    private static double? Tidy(double? rateHz, double error) => rateHz is not { } rate ? null
        : Math.Abs(rate - Math.Round(rate)) <= rate * (error + 2e-6) ? Math.Round(rate) : Math.Round(rate, 4);
}
