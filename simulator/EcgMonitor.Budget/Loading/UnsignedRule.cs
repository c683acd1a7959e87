using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Budget.Loading;

/// <summary>
/// nanoCLR tags each value with its type and shifts, widens and takes remainders by the left operand's tag.
/// A cast that needs no instruction leaves the tag as it was, so an unsigned value must lose it at once.
/// </summary>
internal static class UnsignedRule
{
    private static readonly Code[] Retagging =
    [
        Code.Conv_I1, Code.Conv_U1, Code.Conv_I2, Code.Conv_U2, Code.Conv_I4, Code.Conv_I8, Code.Pop,
        Code.Stloc, Code.Stloc_S, Code.Stloc_0, Code.Stloc_1, Code.Stloc_2, Code.Stloc_3, Code.Stfld, Code.Stsfld,

        // This one is judged in its turn.
        Code.Conv_U8,

        // The value is the right operand of these, and the result takes the tag of the left.
        Code.Add, Code.Sub, Code.Mul, Code.Div, Code.Rem, Code.And, Code.Or, Code.Xor,
    ];

    /// <summary>Narrower unsigned types become an int when they are loaded.</summary>
    public static bool IsWideUnsigned(TypeReference type) => type.MetadataType is MetadataType.UInt32 or MetadataType.UInt64;

    public static IEnumerable<LoadFault> Check(MethodDefinition method) => method.Body.Instructions
        .Where(instruction => GivesUnsigned(instruction) && !Retagging.Contains(instruction.Next.OpCode.Code) && !IsLastArgument(instruction))
        .Select(instruction => new LoadFault(LoadRule.Unsigned, Il.Name(method), instruction.Operand is MemberReference member
            ? $"the result of {Il.Name(member)} stays unsigned; store it in a signed field, or cast it to a type of another width"
            : "a value is widened as unsigned; copy a byte into an int before it meets a long, and avoid constants from 2^31 to 2^32-1"));

    private static bool GivesUnsigned(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Conv_U4 or Code.Conv_U8 or Code.Ldelem_U4 or Code.Ldind_U4 => true,
        Code.Call or Code.Callvirt => IsWideUnsigned(((MethodReference)instruction.Operand).ReturnType),
        Code.Ldfld or Code.Ldsfld => IsWideUnsigned(((FieldReference)instruction.Operand).FieldType),
        _ => false,
    };

    private static bool IsLastArgument(Instruction instruction) =>
        instruction.Next.Operand is MethodReference { HasParameters: true } callee && IsWideUnsigned(callee.Parameters[^1].ParameterType);
}
