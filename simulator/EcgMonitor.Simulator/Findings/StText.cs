using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Simulator;

/// <summary>The names of the twelve ST leads.</summary>
internal static class StText
{
    /// <summary>Each lead's name and its place in <see cref="StMonitor.LevelMicrovolts"/>, in the order of a 12-lead ECG.</summary>
    public static IReadOnlyList<(string Name, int Index)> Leads { get; } =
    [
        ("I", (int)Lead.I), ("II", (int)Lead.II), ("III", StLead.III), ("aVR", StLead.AVR), ("aVL", StLead.AVL), ("aVF", StLead.AVF),
        ("V1", (int)Lead.V1), ("V2", (int)Lead.V2), ("V3", (int)Lead.V3), ("V4", (int)Lead.V4), ("V5", (int)Lead.V5), ("V6", (int)Lead.V6),
    ];
}
