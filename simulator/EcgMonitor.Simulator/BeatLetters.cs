using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

internal static class BeatLetters
{
    /// <summary>N, S, V or Q.</summary>
    public static string Letter(this BeatKind kind) => "NSVQ".Substring((int)kind, 1);
}
