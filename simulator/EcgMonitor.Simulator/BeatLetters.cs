using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

internal static class BeatLetters
{
    /// <summary>N, S, V, Q or P.</summary>
    public static string Letter(this BeatKind kind) => "NSVQP".Substring((int)kind, 1);
}
