namespace EcgMonitor.Records.Signals;

internal static class Units
{
    /// <summary>Microvolts in one of this unit, or null if it is no voltage.</summary>
    public static double? Microvolts(string? unit) => unit?.Trim().ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u') switch
    {
        "nv" or "nanovolt" or "nanovolts" => 1e-3,
        "uv" or "microv" or "microvolt" or "microvolts" or "mikrovolt" or "мкв" => 1,
        "mv" or "millivolt" or "millivolts" or "мв" => 1e3,
        "v" or "volt" or "volts" => 1e6,
        _ => null,
    };
}
