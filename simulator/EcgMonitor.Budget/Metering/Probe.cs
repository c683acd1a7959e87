namespace EcgMonitor.Budget.Metering;

/// <summary>What woven code calls. It is public only because the firmware's assemblies must reach it.</summary>
public static class Probe
{
    private static long _steps;

    internal static Meter Meter { get; set; } = null!;

    public static void Charge(int steps) => _steps += steps;

    public static void Enter(int routine) => Settled().Enter(routine);

    public static void Leave() => Settled().Leave();

    public static void Caught(int routine) => Settled().UnwindTo(routine);

    public static void EnterLibrary(int routine) => Settled().EnterLibrary(routine);

    public static void LeaveLibrary() => Settled().LeaveLibrary();

    public static void Allocate(int bytes) => Meter.Allocate(bytes);

    public static void AllocateArray(int length, int elementBytes) => Meter.Allocate(HeapSizes.OfArray(length, elementBytes));

    public static void Litter(int bytes) => Meter.Litter(bytes);

    private static Meter Settled()
    {
        Meter.Spend(_steps);
        _steps = 0;
        return Meter;
    }
}
