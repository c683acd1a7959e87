using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;

namespace EcgMonitor.Budget.Metering;

/// <summary>Weaves calls of the <see cref="Probe"/> into assemblies, so that they count what nanoCLR would spend on them.</summary>
/// <param name="folder">Where the assemblies lie.</param>
/// <param name="assemblies">Our own code. A call of anything else is a library call.</param>
internal sealed class Weaver(string folder, IReadOnlyList<string> assemblies)
{
    private readonly List<Routine> _routines = [];

    /// <summary>Woven code names a routine by its place in this list.</summary>
    public IReadOnlyList<Routine> Routines => _routines;

    /// <summary>The heap that static fields take, apart from what they point to.</summary>
    public int StaticBytes { get; private set; }

    public MemoryStream Weave(string assembly)
    {
        using var resolver = new FolderResolver(folder);
        using ModuleDefinition module = ModuleDefinition.ReadModule(
            Path.Combine(folder, assembly + ".dll"), new ReaderParameters { AssemblyResolver = resolver, InMemory = true });
        StaticBytes += HeapSizes.OfStatics(module);
        foreach (MethodDefinition method in Il.Bodies(module))
        {
            Weave(method);
        }

        var woven = new MemoryStream();
        module.Write(woven);
        woven.Position = 0;
        return woven;
    }

    private void Weave(MethodDefinition method)
    {
        MethodBody body = method.Body;
        int routine = Add(new Routine(Il.Name(method), Routine.StageOf(method.DeclaringType.Namespace), Routine.RoleOf(Il.Name(method))));
        List<Instruction> woven =
        [
            .. Call(method, nameof(Probe.Enter), routine),
            .. Call(method, nameof(Probe.Charge), InstructionCosts.OfLocals(method)),
            .. body.Variables.SelectMany(local => Copy(local.VariableType, method)),
        ];

        // All is priced first, since prices depend on the short forms that weaving cannot keep.
        Dictionary<Instruction, int> charges = Charges(method);
        (Instruction Original, Instruction[] Before, Instruction[] After)[] plan =
        [
            .. body.Instructions.Select(instruction => (
                instruction,
                Before(instruction, method, routine, charges.GetValueOrDefault(instruction)),
                IsLibraryCall(instruction) ? Call(method, nameof(Probe.LeaveLibrary)) : [])),
        ];
        body.SimplifyMacros();
        foreach ((Instruction original, Instruction[] before, Instruction[] after) in plan)
        {
            woven.AddRange(before.Length == 0 ? [original, .. after] : [original, .. before, MoveOut(original), .. after]);
        }

        body.Instructions.Clear();
        woven.ForEach(body.Instructions.Add);
        body.OptimizeMacros();
    }

    private Instruction[] Before(Instruction instruction, MethodDefinition method, int routine, int steps)
    {
        List<Instruction> code = [];
        if (method.Body.ExceptionHandlers.Any(handler => handler.HandlerStart == instruction))
        {
            code.AddRange(Call(method, nameof(Probe.Caught), routine));
        }

        if (steps > 0)
        {
            code.AddRange(Call(method, nameof(Probe.Charge), steps));
        }

        code.AddRange(Allocation(instruction, method));

        // Nothing may come between a prefix and its call.
        Instruction call = instruction.OpCode.OpCodeType == OpCodeType.Prefix ? instruction.Next : instruction;
        if (IsLibraryCall(call) && instruction.Previous?.OpCode.OpCodeType != OpCodeType.Prefix)
        {
            var callee = (MethodReference)call.Operand;
            var site = new Routine(Il.Name(callee), Stage.Acquisition, Routine.RoleOfLibraryCall(Il.Name(method), Il.Name(callee)), LibraryPrice.Of(callee));
            code.AddRange(Call(method, nameof(Probe.EnterLibrary), Add(site)));
        }

        return instruction.OpCode == OpCodes.Ret ? [.. code, .. Call(method, nameof(Probe.Leave))] : [.. code];
    }

    /// <summary>The steps of each straight run of instructions, by its first. A call ends a run, so that the clock is right inside it.</summary>
    private Dictionary<Instruction, int> Charges(MethodDefinition method)
    {
        HashSet<Instruction> targets =
        [
            .. method.Body.Instructions.SelectMany(instruction => instruction.Operand as Instruction[] ?? (instruction.Operand is Instruction one ? [one] : [])),
        ];
        Dictionary<Instruction, int> charges = [];
        Instruction first = null!;
        foreach (Instruction instruction in method.Body.Instructions)
        {
            if (targets.Contains(instruction) || instruction.Previous?.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Meta))
            {
                first = instruction;
            }

            charges[first] = charges.GetValueOrDefault(first) + (IsLibraryCall(instruction) ? 0 : InstructionCosts.Of(instruction, method));
        }

        return charges;
    }

    private Instruction[] Allocation(Instruction instruction, MethodDefinition method) => instruction.OpCode.Code switch
    {
        Code.Newarr => [Instruction.Create(OpCodes.Dup), .. Call(method, nameof(Probe.AllocateArray), HeapSizes.OfElement((TypeReference)instruction.Operand))],
        Code.Newobj when IsLibraryCall(instruction) && ((MethodReference)instruction.Operand).DeclaringType.IsValueType => [],
        Code.Newobj => Call(method, nameof(Probe.Allocate), HeapSizes.OfObject(((MethodReference)instruction.Operand).DeclaringType)),
        Code.Box or Code.Ldstr or Code.Ldftn or Code.Ldvirtftn => Call(method, nameof(Probe.Allocate), 2 * HeapSizes.BlockBytes),
        _ => Copy(Il.TypeLoaded(instruction, method), method),
    };

    /// <summary>The copies of a library's struct are the price of using that library; those of our own structs are our allocations.</summary>
    private Instruction[] Copy(TypeReference? type, MethodDefinition method) => type is not null && HeapSizes.IsStruct(type)
        ? Call(method, IsOurs(type) ? nameof(Probe.Allocate) : nameof(Probe.Litter), HeapSizes.OfObject(type))
        : [];

    private bool IsLibraryCall(Instruction instruction) =>
        instruction is { OpCode.FlowControl: FlowControl.Call, Operand: MethodReference callee } && !IsOurs(callee.DeclaringType);

    private bool IsOurs(TypeReference type) => type.Scope is ModuleDefinition || assemblies.Contains(type.Scope.Name);

    private int Add(Routine routine)
    {
        _routines.Add(routine);
        return _routines.Count - 1;
    }

    private static Instruction[] Call(MethodDefinition from, string probe, params int[] arguments) =>
    [
        .. arguments.Select(argument => Instruction.Create(OpCodes.Ldc_I4, argument)),
        Instruction.Create(OpCodes.Call, from.Module.ImportReference(typeof(Probe).GetMethod(probe))),
    ];

    /// <summary>Leaves a nop in the instruction's place, where branches and handlers still point.</summary>
    private static Instruction MoveOut(Instruction original)
    {
        Instruction moved = Instruction.Create(OpCodes.Nop);
        (moved.OpCode, moved.Operand, original.OpCode, original.Operand) = (original.OpCode, original.Operand, OpCodes.Nop, null);
        return moved;
    }
}
