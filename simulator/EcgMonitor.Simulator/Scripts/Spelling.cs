using System.Text.Json;

namespace EcgMonitor.Simulator;

/// <summary>How a scenario file spells the members of an enum: in snake case, such as <c>new_patient</c>.</summary>
internal static class Spelling
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
