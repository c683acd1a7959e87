using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Budget.Metering;

/// <summary>
/// What nanoCLR spends on each IL instruction, in steps. A step is one machine instruction of the interpreter's
/// x86-64 release build (nf-interpreter a3e8139a1), counted by callgrind over 40 repeats of the IL instruction.
/// </summary>
internal static class InstructionCosts
{
    /// <summary>A unit is half of a ldloc and a stloc.</summary>
    public const int StepsPerUnit = 29;

    private const int StaticCall = 402;

    // The interpreter spares some small instance methods a stack frame, and 130 steps. The meter never counts on it.
    private const int InstanceCall = 441;
    private const int VirtualCall = 524;
    private const int NewObject = 330;
    private const int StructCopy = 813;

    // A load first asks whether a reference is a struct that it must copy.
    private const int ReferenceLoad = 5;

    // A branch with a 16-bit offset.
    private const int LongBranch = 5;

    /// <summary>The price of a call holds that of its return, but not the callee's locals or body.</summary>
    public static int Of(Instruction instruction, MethodDefinition method) => Plain(instruction) + Il.TypeLoaded(instruction, method) switch
    {
        null => 0,
        { IsValueType: false } => ReferenceLoad,
        var type => HeapSizes.IsStruct(type) ? StructCopy : 0,
    };

    /// <summary>Each call sets up all of the method's locals, from their signature.</summary>
    public static int OfLocals(MethodDefinition method) => !method.Body.HasVariables ? 0 : 49 + method.Body.Variables.Sum(local => local.VariableType switch
    {
        { IsPrimitive: true } => 35,
        ArrayType or ByReferenceType => 41,
        { IsValueType: false } => 47,
        var type => HeapSizes.IsStruct(type) ? 660 : 73,
    });

    private static int Plain(Instruction instruction) => instruction.OpCode.Code switch
    {
        Code.Nop or Code.Constrained => 11,
        Code.Pop => 12,
        Code.Ldnull or Code.Not => 16,
        >= Code.Ldc_I4_M1 and <= Code.Ldc_I4_S => 17,
        Code.Ldc_I4 => 32,
        Code.Ldc_I8 => 52,
        Code.Dup => 20,
        >= Code.Ldloc_0 and <= Code.Ldloc_3 or Code.Ldarg_0 => 30,
        >= Code.Ldarg_1 and <= Code.Ldarg_3 => 33,
        Code.Ldloc_S or Code.Ldarg_S => 35,
        >= Code.Stloc_0 and <= Code.Stloc_3 or Code.Stloc_S or Code.Starg_S => 28,
        Code.Ldloca_S or Code.Ldarga_S => 23,

        Code.And or Code.Or or Code.Xor => 18,
        Code.Neg => 28,
        Code.Shl or Code.Shr or Code.Shr_Un => 30,
        Code.Add or Code.Sub or Code.Mul => 32,
        Code.Div or Code.Div_Un or Code.Rem or Code.Rem_Un => 48,
        >= Code.Conv_I1 and <= Code.Conv_U8 or Code.Conv_U1 or Code.Conv_U2 or Code.Conv_I or Code.Conv_U => 50,
        >= Code.Ceq and <= Code.Clt_Un => 85,

        Code.Br_S => 30,
        Code.Br => 30 + LongBranch,
        Code.Brfalse_S or Code.Brtrue_S => 48,
        Code.Brfalse or Code.Brtrue => 48 + LongBranch,
        >= Code.Beq_S and <= Code.Blt_Un_S => 87,
        >= Code.Beq and <= Code.Blt_Un => 87 + LongBranch,
        Code.Switch => 22,
        Code.Leave or Code.Leave_S or Code.Endfinally or Code.Endfilter => 233,

        Code.Ldfld => 113,
        Code.Ldflda or Code.Ldsflda => 100,
        Code.Stfld => 106,
        Code.Ldsfld => 119,
        Code.Stsfld => 111,
        Code.Ldlen => 31,
        Code.Ldelema => 47,
        >= Code.Ldelem_I1 and <= Code.Ldelem_U2 => 93,
        >= Code.Ldelem_I4 and <= Code.Ldelem_R8 => 86,
        Code.Ldelem_Ref => 96,
        Code.Stelem_I1 or Code.Stelem_I2 => 108,
        >= Code.Stelem_I and <= Code.Stelem_R8 => 104,
        Code.Stelem_Ref => 530,
        >= Code.Ldind_I1 and <= Code.Ldind_Ref => 60,
        >= Code.Stind_Ref and <= Code.Stind_R8 => 80,

        Code.Ldstr => 207,
        Code.Newarr => 387,
        Code.Newobj => NewObject + InstanceCall,
        Code.Call or Code.Callvirt => OfCall(instruction),
        Code.Ret => 0,

        // Casts, boxes, tokens, throws and the like were not measured. None belongs in the loop.
        _ => StructCopy,
    };

    private static int OfCall(Instruction call)
    {
        var callee = (MethodReference)call.Operand;
        return !callee.HasThis ? StaticCall : call.OpCode == OpCodes.Callvirt && callee.Resolve().IsVirtual ? VirtualCall : InstanceCall;
    }
}
