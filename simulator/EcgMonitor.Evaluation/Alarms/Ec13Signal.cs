using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>The test signal of AAMI EC13: a triangular QRS complex and, if asked for, a half-sine T wave of 180 ms that ends a QT of 350 ms.</summary>
internal sealed record Ec13Signal(double Bpm, double Millivolts = 1, double WidthMs = 100, double TMillivolts = 0)
{
    public const double FirstBeatSeconds = 0.5;

    private const double RateHz = 1000;
    private const double TMs = 180;
    private const double QtMs = 350;

    public double Seconds { get; init; } = 40;

    /// <summary>The rate changes to <see cref="LaterBpm"/> with the first beat from this time on.</summary>
    public double StepSeconds { get; init; } = double.PositiveInfinity;

    public double LaterBpm { get; init; }

    public IEnumerable<double> Onsets()
    {
        for (double onset = FirstBeatSeconds; onset < Seconds; onset += 60 / (onset < StepSeconds ? Bpm : LaterBpm))
        {
            yield return onset;
        }
    }

    public MemoryEcg ToEcg()
    {
        float[] lead = new float[(int)(Seconds * RateHz)];
        foreach (double onset in Onsets())
        {
            for (int i = (int)Math.Ceiling(onset * RateHz); i < Math.Min(lead.Length, (onset + (QtMs / 1000)) * RateHz); i++)
            {
                double ms = 1000 * ((i / RateHz) - onset);
                double qrs = Math.Max(0, 1 - Math.Abs((2 * ms / WidthMs) - 1));
                double t = ms > QtMs - TMs ? Math.Sin(Math.PI * (QtMs - ms) / TMs) : 0;
                lead[i] += (float)(1000 * ((Millivolts * qrs) + (TMillivolts * t)));
            }
        }

        return new MemoryEcg("ec13", RateHz, ["II"], [lead]);
    }
}
