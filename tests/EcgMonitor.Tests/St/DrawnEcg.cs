using EcgMonitor.Records;

namespace EcgMonitor.Tests.St;

/// <summary>An ECG of straight lines and half sines, whose bounds and ST segment are known exactly.</summary>
internal sealed record DrawnEcg(double Seconds)
{
    private const int RateHz = 500;

    public static string[] AllLeads { get; } = ["II", "V1", "I", "V2", "V3", "V4", "V5", "V6"];

    public string[] Leads { get; init; } = ["II"];

    public double Bpm { get; init; } = 75;

    public double QrsMs { get; init; } = 96;

    public double QtMs { get; init; } = 380;

    public double TMicrovolts { get; init; } = 300;

    /// <summary>The level at J + 60 ms, by the lead's name and the beat's time.</summary>
    public Func<string, double, double> St { get; init; } = (_, _) => 0;

    public double SlopeMicrovoltsPerSecond { get; init; }

    /// <summary>Wander or hum, by time.</summary>
    public Func<double, double> Added { get; init; } = _ => 0;

    public MemoryEcg Draw() => new("drawn", RateHz, Leads, [.. Leads.Select(lead => Enumerable.Range(0, (int)(Seconds * RateHz)).Select(at => (float)Sample(lead, (double)at / RateHz)).ToArray())]);

    private static double HalfSine(double ms, double from, double to) => ms > from && ms < to ? Math.Sin(Math.PI * (ms - from) / (to - from)) : 0;

    private double Sample(string lead, double seconds)
    {
        double sinceP = seconds % (60 / Bpm);
        double ms = (1000 * sinceP) - 150;
        double level = St(lead, seconds - sinceP);
        double Segment(double afterJMs) => level + (SlopeMicrovoltsPerSecond * (afterJMs - 60) / 1000);
        (double Ms, double Microvolts)[] corners =
            [(0, 0), (0.15 * QrsMs, -150), (0.45 * QrsMs, 1200), (0.8 * QrsMs, Segment(0) - 350), (QrsMs, Segment(0)), (QrsMs + 80, Segment(80)), (QtMs, 0)];
        double lines = corners.Zip(corners[1..]).Where(line => ms >= line.First.Ms && ms < line.Second.Ms)
            .Sum(line => double.Lerp(line.First.Microvolts, line.Second.Microvolts, (ms - line.First.Ms) / (line.Second.Ms - line.First.Ms)));
        return lines + (120 * HalfSine(ms, -150, -60)) + (TMicrovolts * HalfSine(ms, Math.Max(QrsMs + 80, QtMs - 180), QtMs)) + Added(seconds);
    }
}
