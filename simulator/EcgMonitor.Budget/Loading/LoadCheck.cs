using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Budget.Loading;

/// <summary>Finds what the C# compiler accepts and nanoCLR does not, and state that is written by other than its owner.</summary>
internal static class LoadCheck
{
    // nanoCLR's interpreter has no case for these.
    private static readonly Code[] Unsupported =
    [
        Code.Localloc, Code.Cpblk, Code.Initblk, Code.Calli, Code.Jmp, Code.Arglist,
        Code.Ckfinite, Code.Mkrefany, Code.Refanytype, Code.Refanyval, Code.Readonly,
    ];

    private static readonly Code[] Floating = [Code.Ldc_R4, Code.Ldc_R8, Code.Conv_R4, Code.Conv_R8, Code.Conv_R_Un];

    /// <summary>Checks an assembly whose references lie beside it.</summary>
    public static IReadOnlyList<LoadFault> Run(string path)
    {
        using var resolver = new FolderResolver(Path.GetDirectoryName(path)!);
        using ModuleDefinition module = ModuleDefinition.ReadModule(path, new ReaderParameters { AssemblyResolver = resolver });
        return Run(module);
    }

    public static IReadOnlyList<LoadFault> Run(ModuleDefinition module) =>
        [.. module.GetTypes().SelectMany(CheckType).Concat(SizeRules.Check(module)).Distinct()];

    private static IEnumerable<LoadFault> CheckType(TypeDefinition type)
    {
        if (type.HasGenericParameters)
        {
            return [new LoadFault(LoadRule.Generics, type.FullName, "a generic type")];
        }

        return type.Interfaces.Select(i => i.InterfaceType).Append(type.BaseType).OfType<TypeReference>().SelectMany(used => CheckUse(used, type.FullName))
            .Concat(type.Fields.Where(field => !field.IsLiteral).SelectMany(field => CheckStorage(field.FieldType, Il.Name(field))))
            .Concat(type.Methods.SelectMany(CheckMethod));
    }

    private static IEnumerable<LoadFault> CheckMethod(MethodDefinition method)
    {
        string place = Il.Name(method);
        List<LoadFault> faults = [.. Il.Signature(method).SelectMany(type => CheckStorage(type, place))];
        if (method.HasGenericParameters)
        {
            faults.Add(new LoadFault(LoadRule.Generics, place, "a generic method"));
        }

        if (!method.HasBody)
        {
            return faults;
        }

        if (method.DeclaringType.IsInterface)
        {
            faults.Add(new LoadFault(LoadRule.DefaultInterfaceMethod, place, "an interface method with a body"));
        }

        faults.AddRange(method.Body.Variables.SelectMany(local => CheckStorage(local.VariableType, place)));
        faults.AddRange(method.Body.Instructions.SelectMany(instruction => CheckInstruction(instruction, place)));
        faults.AddRange(UnsignedRule.Check(method));
        faults.AddRange(OwnershipRule.Check(method));
        faults.AddRange(ForeignStatics(method).Select(field =>
            new LoadFault(LoadRule.StaticInitialiser, place, $"reads {Il.Name(field)}, which may still be 0: initialisers run in no useful order")));
        return faults;
    }

    private static IEnumerable<LoadFault> CheckInstruction(Instruction instruction, string place)
    {
        Code code = instruction.OpCode.Code;
        if (Unsupported.Contains(code))
        {
            yield return new LoadFault(LoadRule.UnsupportedInstruction, place, code == Code.Localloc ? "stackalloc" : instruction.OpCode.Name);
        }
        else if (Floating.Contains(code) && !IsConstantForLibrary(instruction))
        {
            yield return new LoadFault(LoadRule.FloatingPoint, place, "floating-point arithmetic");
        }
        else if (instruction.OpCode.Name.Contains(".ovf", StringComparison.Ordinal))
        {
            yield return new LoadFault(LoadRule.CheckedArithmetic, place, "checked arithmetic wraps on nanoCLR");
        }
        else if (code is Code.Box or Code.Constrained && ((TypeReference)instruction.Operand).Resolve() is { IsEnum: true } boxed)
        {
            yield return new LoadFault(LoadRule.EnumName, place, $"{boxed.Name} as an object prints its number on nanoCLR; cast it to int");
        }
        else if (instruction.Operand is GenericInstanceMethod generic)
        {
            yield return new LoadFault(LoadRule.Generics, place, $"calls {Il.Name(generic)}");
        }

        foreach (LoadFault fault in Il.TypesNamed(instruction).SelectMany(type => CheckUse(type, place)))
        {
            yield return fault;
        }
    }

    /// <summary>Such as the duty cycle of a PWM channel. Nothing is computed with it here.</summary>
    private static bool IsConstantForLibrary(Instruction instruction) =>
        instruction is { OpCode.Code: Code.Ldc_R4 or Code.Ldc_R8, Next.Operand: MethodReference { DeclaringType.Scope: AssemblyNameReference } };

    /// <summary>A library may take or give an unsigned value, but our own fields, locals and parameters hold none.</summary>
    private static IEnumerable<LoadFault> CheckStorage(TypeReference type, string place) => UnsignedRule.IsWideUnsigned(type.GetElementType())
        ? CheckUse(type, place).Append(new LoadFault(LoadRule.Unsigned, place, $"holds a {type.Name}, which stays unsigned through a cast"))
        : CheckUse(type, place);

    private static IEnumerable<LoadFault> CheckUse(TypeReference type, string place) => type switch
    {
        GenericInstanceType => [new LoadFault(LoadRule.Generics, place, $"uses {type.Name}")],
        ArrayType { IsVector: false } => [new LoadFault(LoadRule.MultiDimensionalArray, place, $"uses {type.Name}")],
        TypeSpecification wrapper => CheckUse(wrapper.ElementType, place),
        { MetadataType: MetadataType.Single or MetadataType.Double } => [new LoadFault(LoadRule.FloatingPoint, place, $"uses {type.Name}")],
        _ => [],
    };

    /// <summary>The static fields of other classes that a static initialiser reads, itself or through what it calls.</summary>
    private static IEnumerable<FieldReference> ForeignStatics(MethodDefinition initialiser)
    {
        if (!initialiser.IsConstructor || !initialiser.IsStatic)
        {
            yield break;
        }

        HashSet<MethodDefinition> seen = [initialiser];
        var pending = new Queue<MethodDefinition>(seen);
        while (pending.TryDequeue(out MethodDefinition? method))
        {
            foreach (Instruction instruction in method.Body.Instructions)
            {
                if (instruction is { OpCode.Code: Code.Ldsfld or Code.Ldsflda, Operand: FieldReference field }
                    && field.DeclaringType.FullName != initialiser.DeclaringType.FullName)
                {
                    yield return field;
                }
                else if (instruction.Operand is MethodReference called && called.Resolve() is { HasBody: true } callee && seen.Add(callee))
                {
                    pending.Enqueue(callee);
                }
            }
        }
    }
}
