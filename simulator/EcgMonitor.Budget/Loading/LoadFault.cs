namespace EcgMonitor.Budget.Loading;

/// <summary>A kind of code that compiles, and then fails on nanoCLR or gives another result than on the desktop, or that no reviewer could follow.</summary>
internal enum LoadRule
{
    Generics,
    MultiDimensionalArray,
    DefaultInterfaceMethod,
    UnsupportedInstruction,
    Unsigned,
    CheckedArithmetic,
    EnumName,
    FloatingPoint,
    StaticInitialiser,
    Oversized,
    ForeignWrite,
}

/// <summary><paramref name="Place"/> is the member, type or assembly that breaks the rule.</summary>
internal sealed record LoadFault(LoadRule Rule, string Place, string Detail)
{
    public override string ToString() => $"{Place}: {Detail} ({Rule})";
}
