namespace EcgMonitor.Budget.Metering;

/// <summary>What woven code calls. It is public only because the firmware's assemblies must reach it.</summary>
public static class Probe
{
    private static long _steps;
    private static bool _unmetered;

    internal static Meter Meter { get; set; } = null!;

    private static Meter? Active => _unmetered ? null : Meter;

    public static void Charge(int steps) => _steps += steps;

    public static void Enter(int routine) => Settled()?.Enter(routine);

    public static void Leave() => Settled()?.Leave();

    public static void Caught(int routine) => Settled()?.UnwindTo(routine);

    public static void EnterLibrary(int routine) => Settled()?.EnterLibrary(routine);

    public static void LeaveLibrary() => Settled()?.LeaveLibrary();

    public static void Allocate(int bytes) => Active?.Allocate(bytes);

    public static void AllocateArray(int length, int elementBytes) => Active?.Allocate(HeapSizes.OfArray(length, elementBytes));

    public static void Litter(int bytes) => Active?.Litter(bytes);

    /// <summary>Lets the simulator look at the firmware for nothing.</summary>
    internal static void Unmetered(Action? look)
    {
        _unmetered = true;
        try
        {
            look?.Invoke();
        }
        finally
        {
            _unmetered = false;
            _steps = 0;
        }
    }

    private static Meter? Settled()
    {
        Active?.Spend(_steps);
        _steps = 0;
        return Active;
    }
}
