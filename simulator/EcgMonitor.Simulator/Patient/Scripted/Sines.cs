using System.Runtime.CompilerServices;

namespace EcgMonitor.Simulator;

/// <summary>A sine from a table, within 5e-6. The library's would take most of the time that a scenario needs.</summary>
internal static class Sines
{
    private const int Steps = 1024;

    private static readonly float[] Table = [.. Enumerable.Range(0, Steps + 2).Select(step => (float)double.SinPi(2.0 * step / Steps))];

    /// <summary>What is left over from whole turns.</summary>
    public static double Phase(double turns) => turns - Math.Floor(turns);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float At(double turns)
    {
        double position = Phase(turns) * Steps;
        int step = (int)position;
        return Table[step] + ((Table[step + 1] - Table[step]) * (float)(position - step));
    }
}
