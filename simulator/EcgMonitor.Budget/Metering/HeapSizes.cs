using Mono.Cecil;

namespace EcgMonitor.Budget.Metering;

/// <summary>Sizes on the heap of a 32-bit nanoCLR, which hands out blocks of 12 bytes and gives every field a whole one.</summary>
internal static class HeapSizes
{
    public const int BlockBytes = 12;

    // CLR_RT_HeapBlock_Array: a block, the length and four bytes of type.
    private const int ArrayHeaderBytes = BlockBytes + 8;

    /// <summary>A struct lives on the heap too, and each load makes a copy there. The two time types fit in a block.</summary>
    public static bool IsStruct(TypeReference type) =>
        type is { IsValueType: true, IsPrimitive: false, Name: not (nameof(TimeSpan) or nameof(DateTime)) } && !type.Resolve().IsEnum;

    public static int OfObject(TypeReference type)
    {
        int bytes = BlockBytes;
        for (TypeDefinition? level = type.Resolve(); level is not null; level = level.BaseType?.Resolve())
        {
            bytes += level.Fields.Where(field => !field.IsStatic).Sum(field => OfSlot(field.FieldType));
        }

        return bytes;
    }

    public static int OfStatics(ModuleDefinition module) => module.GetTypes().SelectMany(type => type.Fields)
        .Where(field => field is { IsStatic: true, IsLiteral: false }).Sum(field => field.InitialValue.Length > 0 ? BlockBytes : OfSlot(field.FieldType));

    public static int OfArray(int length, int elementBytes) => (ArrayHeaderBytes + (length * elementBytes) + BlockBytes - 1) / BlockBytes * BlockBytes;

    public static int OfElement(TypeReference type) => type.MetadataType switch
    {
        MetadataType.Boolean or MetadataType.Byte or MetadataType.SByte => 1,
        MetadataType.Char or MetadataType.Int16 or MetadataType.UInt16 => 2,
        MetadataType.Int32 or MetadataType.UInt32 => 4,
        MetadataType.Int64 or MetadataType.UInt64 => 8,
        MetadataType.ValueType when type.Resolve() is { IsEnum: true } values => OfElement(values.Fields.First(field => !field.IsStatic).FieldType),
        _ => OfSlot(type),
    };

    private static int OfSlot(TypeReference type) => BlockBytes + (IsStruct(type) ? OfObject(type) : 0);
}
