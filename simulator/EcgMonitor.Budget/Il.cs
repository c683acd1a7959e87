using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Budget;

/// <summary>Small questions about compiled code.</summary>
internal static class Il
{
    /// <summary>As in <c>Analyzer.Add</c>.</summary>
    public static string Name(MemberReference member) => $"{member.DeclaringType.Name}.{member.Name}";

    public static IEnumerable<MethodDefinition> Bodies(ModuleDefinition module) =>
        module.GetTypes().SelectMany(type => type.Methods).Where(method => method.HasBody);

    /// <summary>The types that a method takes and gives.</summary>
    public static IEnumerable<TypeReference> Signature(MethodReference method) =>
        method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType);

    public static IEnumerable<TypeReference> TypesNamed(Instruction instruction) => instruction.Operand switch
    {
        TypeReference type => [type],
        FieldReference field => [field.DeclaringType, field.FieldType],
        MethodReference method => Signature(method).Append(method.DeclaringType),
        _ => [],
    };
}
