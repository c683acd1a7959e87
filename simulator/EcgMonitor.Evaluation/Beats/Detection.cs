namespace EcgMonitor.Evaluation.Beats;

/// <summary>
/// How well one kind of event was detected: <paramref name="Found"/> of the reference's events were reported, and
/// <paramref name="Correct"/> of the reported ones were there. The two differ only for runs. Figures are percent, null without events.
/// </summary>
internal readonly record struct Detection(int Found, int Missed, int Correct, int False)
{
    public double? Sensitivity => Percent(Found, Missed);

    public double? Predictivity => Percent(Correct, False);

    public static Detection operator +(Detection a, Detection b) => new(a.Found + b.Found, a.Missed + b.Missed, a.Correct + b.Correct, a.False + b.False);

    private static double? Percent(int right, int wrong) => right + wrong == 0 ? null : 100.0 * right / (right + wrong);
}
