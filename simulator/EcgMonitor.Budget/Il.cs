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
        MethodReference method => [method.DeclaringType, method.ReturnType],
        _ => [],
    };

    /// <summary>The type of the variable, argument or field that an instruction loads by value; null for other instructions.</summary>
    public static TypeReference? TypeLoaded(Instruction instruction, MethodDefinition method) => instruction.OpCode.Code switch
    {
        >= Code.Ldloc_0 and <= Code.Ldloc_3 => method.Body.Variables[instruction.OpCode.Code - Code.Ldloc_0].VariableType,
        Code.Ldloc_S => ((VariableReference)instruction.Operand).VariableType,
        Code.Ldarg_0 when method.HasThis => method.Body.ThisParameter.ParameterType,
        >= Code.Ldarg_0 and <= Code.Ldarg_3 => method.Parameters[instruction.OpCode.Code - Code.Ldarg_0 - (method.HasThis ? 1 : 0)].ParameterType,
        Code.Ldarg_S => ((ParameterReference)instruction.Operand).ParameterType,
        Code.Ldfld or Code.Ldsfld => ((FieldReference)instruction.Operand).FieldType,
        Code.Ldobj or Code.Ldelem_Any => (TypeReference)instruction.Operand,
        _ => null,
    };
}
