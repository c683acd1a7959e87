using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Budget.Loading;

/// <summary>
/// A getter costs the interpreter four times as much as a field, so the firmware shows much of its state in fields.
/// This rule stands in for their private setters: only the class that declares a field may store it or take its address.
/// </summary>
internal static class OwnershipRule
{
    /// <summary>Plain data records, each with the other classes that fill it in.</summary>
    public static readonly IReadOnlyDictionary<string, string[]> Writers = new Dictionary<string, string[]>
    {
        ["Beat"] = ["BeatLabeller"],
        ["BeatDetails"] = ["Contour", "DetailMeter"],
        ["Candidate"] = ["QrsDetector", "CandidateMeter", "FeatureSet"],
        ["CandidateLead"] = ["QrsDetector", "CandidateMeter"],
        ["DeviceHealth"] = ["FrontEnd", "MonitorLoop"],

        // The device tests' stand-in for the chip.
        ["PaperChip"] = ["DriverTests"],
    };

    public static IEnumerable<LoadFault> Check(MethodDefinition method) => ForeignWrites(method)
        .Where(field => !Writers.GetValueOrDefault(field.DeclaringType.Name, []).Contains(Outermost(method.DeclaringType).Name))
        .Select(field => new LoadFault(LoadRule.ForeignWrite, Il.Name(method), $"writes {Il.Name(field)}; let that class do it in a method"));

    /// <summary>The fields of other classes that a method stores, or could store through their address.</summary>
    public static IEnumerable<FieldReference> ForeignWrites(MethodDefinition method) => method.Body.Instructions
        .Where(instruction => instruction.OpCode.Code is Code.Stfld or Code.Stsfld or Code.Ldflda or Code.Ldsflda)
        .Select(instruction => (FieldReference)instruction.Operand)
        .Where(field => Outermost(field.DeclaringType).FullName != Outermost(method.DeclaringType).FullName);

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is { } outer ? Outermost(outer) : type;
}
