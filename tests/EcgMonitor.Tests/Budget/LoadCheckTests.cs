using EcgMonitor.Budget;
using EcgMonitor.Budget.Loading;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Tests.Budget;

public class LoadCheckTests
{
    private static readonly Lazy<IReadOnlyList<LoadFault>> Traps = new(() => LoadCheck.Run(DeviceBuild.PathOf("NanoSamples")));

    [Theory]
    [MemberData(nameof(DeviceBuild.Assemblies), MemberType = typeof(DeviceBuild))]
    public void The_firmware_passes(string assembly)
    {
        IReadOnlyList<LoadFault> faults = LoadCheck.Run(DeviceBuild.PathOf(assembly));

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [MemberData(nameof(DeviceBuild.Assemblies), MemberType = typeof(DeviceBuild))]
    public void The_firmware_was_compiled_against_the_core_library_of_nanoFramework(string assembly)
    {
        using var module = ModuleDefinition.ReadModule(DeviceBuild.PathOf(assembly));

        var core = Assert.IsType<AssemblyNameReference>(module.TypeSystem.CoreLibrary);
        Assert.Equal(("mscorlib", new Version(1, 17, 11, 0)), (core.Name, core.Version));
    }

    [Theory]
    [InlineData("GenericType`1", "Generics")]
    [InlineData("GenericMethod", "Generics")]
    [InlineData("GenericDelegate", "Generics")]
    [InlineData("GenericCall", "Generics")]
    [InlineData("Matrix", "MultiDimensionalArray")]
    [InlineData("StackAlloc", "UnsupportedInstruction")]
    [InlineData("IDefaultMethod", "DefaultInterfaceMethod")]
    [InlineData("UnsignedField", "Unsigned")]
    [InlineData("UnsignedElement", "Unsigned")]
    [InlineData("UnsignedResult", "Unsigned")]
    [InlineData("ByteTimesLong", "Unsigned")]
    [InlineData("LargeLongConstant", "Unsigned")]
    [InlineData("CheckedSum", "CheckedArithmetic")]
    [InlineData("ForeignStatic", "StaticInitialiser")]
    [InlineData("ForeignStaticInACall", "StaticInitialiser")]
    [InlineData("FloatingPoint", "FloatingPoint")]
    [InlineData("EnumName", "EnumName")]
    [InlineData("ForeignStore", "ForeignWrite")]
    [InlineData("ForeignStaticStore", "ForeignWrite")]
    [InlineData("ForeignAddress", "ForeignWrite")]
    public void Each_trap_trips_its_rule(string type, string rule) => Assert.Contains(rule, FaultsOf(type).Select(fault => fault.Rule.ToString()));

    [Fact]
    public void Code_that_only_looks_like_a_trap_passes() => Assert.Empty(FaultsOf("Harmless").Concat(FaultsOf("Owner")));

    [Fact]
    public void Each_writer_of_a_data_record_still_writes_it()
    {
        static string[] Writes(string assembly)
        {
            using var module = ModuleDefinition.ReadModule(DeviceBuild.PathOf(assembly));
            return [.. Il.Bodies(module).SelectMany(method => OwnershipRule.ForeignWrites(method).Select(field => $"{method.DeclaringType.Name} writes {field.DeclaringType.Name}"))];
        }

        Assert.Empty(OwnershipRule.Writers.SelectMany(record => record.Value.Select(writer => $"{writer} writes {record.Key}")).Except(DeviceBuild.Names.SelectMany(Writes)));
    }

    [Theory]
    [InlineData("bytes of code", 65_535)]
    [InlineData("bytes of array initialisers", 65_535)]
    [InlineData("bytes of names and strings", 65_500)]
    [InlineData("methods of one kind", 255)]
    [InlineData("fields of one kind", 255)]
    [InlineData("locals", 255)]
    [InlineData("cases in a switch", 255)]
    public void What_just_fits_passes_and_more_does_not(string what, int fits)
    {
        Assert.Empty(CheckModuleWith(what, fits));

        LoadFault fault = Assert.Single(CheckModuleWith(what, fits > 255 ? 65_536 : 256));
        Assert.Equal(LoadRule.Oversized, fault.Rule);
        Assert.Contains(what, fault.Detail);
    }

    private static IEnumerable<LoadFault> FaultsOf(string type) => Traps.Value.Where(fault => fault.Place.Split('.').Contains(type));

    private static IReadOnlyList<LoadFault> CheckModuleWith(string what, int count)
    {
        using var module = ModuleDefinition.CreateModule("Big", ModuleKind.Dll);
        TypeReference integer = module.TypeSystem.Int32;
        var type = new TypeDefinition("", "T", TypeAttributes.Class);
        var method = new MethodDefinition("M", MethodAttributes.Static, integer);
        module.Types.Add(type);
        type.Methods.Add(method);
        ILProcessor il = method.Body.GetILProcessor();
        (int times, Action add) = what switch
        {
            "bytes of code" => (count, () => il.Emit(OpCodes.Nop)),
            "bytes of array initialisers" => (1, () => type.Fields.Add(new FieldDefinition("F", FieldAttributes.Static, integer) { InitialValue = new byte[count] })),
            "bytes of names and strings" => (1, () => il.Emit(OpCodes.Ldstr, new string('x', count))),
            "methods of one kind" => (count, () => type.Methods.Add(new MethodDefinition("N", MethodAttributes.Public, integer))),
            "fields of one kind" => (count, () => type.Fields.Add(new FieldDefinition("F", FieldAttributes.Public, integer))),
            "locals" => (count, () => method.Body.Variables.Add(new VariableDefinition(integer))),
            _ => (1, (Action)(() => il.Emit(OpCodes.Switch, new Instruction[count]))),
        };
        for (int i = 0; i < times; i++)
        {
            add();
        }

        return LoadCheck.Run(module);
    }
}
