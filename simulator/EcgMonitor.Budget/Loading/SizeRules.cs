using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Budget.Loading;

/// <summary>nanoCLR's file format has 16-bit offsets into its tables and 8-bit counts of members.</summary>
internal static class SizeRules
{
    private const int MostTableBytes = ushort.MaxValue;
    private const int MostOfAKind = byte.MaxValue;

    public static IEnumerable<LoadFault> Check(ModuleDefinition module) => Sizes(module)
        .Where(size => size.Count > size.Most)
        .Select(size => new LoadFault(LoadRule.Oversized, size.Place, $"{size.Count} {size.What}, where {size.Most} fit"));

    /// <summary>The size of the byte code once tokens and long branches have shrunk from four bytes to two.</summary>
    public static int CodeBytes(ModuleDefinition module) => Instructions(module).Sum(instruction => instruction.OpCode.OperandType switch
    {
        OperandType.InlineMethod or OperandType.InlineField or OperandType.InlineType or OperandType.InlineString or OperandType.InlineBrTarget
            => instruction.GetSize() - 2,
        OperandType.InlineSwitch => 2 + (2 * ((Instruction[])instruction.Operand).Length),
        _ => instruction.GetSize(),
    });

    private static IEnumerable<(string Place, string What, int Count, int Most)> Sizes(ModuleDefinition module)
    {
        TypeDefinition[] types = [.. module.GetTypes()];
        yield return (module.Name, "bytes of code", CodeBytes(module), MostTableBytes);
        yield return (module.Name, "bytes of array initialisers", types.SelectMany(type => type.Fields).Sum(field => field.InitialValue.Length), MostTableBytes);
        yield return (module.Name, "bytes of names and strings", Strings(module).Distinct().Sum(text => text.Length + 1), MostTableBytes);
        foreach (TypeDefinition type in types)
        {
            foreach ((_, int count) in type.Methods.CountBy(method => (method.IsStatic, method.IsVirtual)))
            {
                yield return (type.FullName, "methods of one kind", count, MostOfAKind);
            }

            foreach ((_, int count) in type.Fields.Where(field => !field.IsLiteral).CountBy(field => field.IsStatic))
            {
                yield return (type.FullName, "fields of one kind", count, MostOfAKind);
            }
        }

        foreach (MethodDefinition method in Il.Bodies(module))
        {
            yield return (Il.Name(method), "locals", method.Body.Variables.Count, MostOfAKind);
            foreach (Instruction[] cases in method.Body.Instructions.Select(instruction => instruction.Operand).OfType<Instruction[]>())
            {
                yield return (Il.Name(method), "cases in a switch", cases.Length, MostOfAKind);
            }
        }
    }

    private static IEnumerable<string> Strings(ModuleDefinition module) => module.GetTypes()
        .SelectMany(type => type.Methods.Concat<MemberReference>(type.Fields.Where(field => !field.IsLiteral)).Append(type))
        .Concat(module.GetMemberReferences())
        .Select(member => member.Name)
        .Concat(Instructions(module).Select(instruction => instruction.Operand).OfType<string>());

    private static IEnumerable<Instruction> Instructions(ModuleDefinition module) => Il.Bodies(module).SelectMany(method => method.Body.Instructions);
}
