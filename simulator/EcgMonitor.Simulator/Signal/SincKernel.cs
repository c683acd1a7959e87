using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>
/// A Kaiser-windowed sinc, tabulated for fractional positions. In terms of the lower of the two rates it is flat
/// to 0.35 and 70 dB down from 0.56. It is symmetric, so it delays nothing.
/// </summary>
internal sealed class SincKernel
{
    private const double Cutoff = 0.45;
    private const double HalfWidth = 11;
    private const double KaiserBeta = 7;

    /// <summary>Positions for each period of the lower rate: at 250 Hz, a sample is taken within 2 us of its time.</summary>
    private const int Resolution = 1024;
    private const int MaxCached = 32;

    private static readonly ConcurrentDictionary<double, SincKernel> Cache = new();

    private readonly float[] _weights;
    private readonly int _phases;

    private SincKernel(double inputRowsPerOutput)
    {
        double stretch = Math.Max(1, inputRowsPerOutput);
        Taps = (int)Math.Ceiling(HalfWidth * stretch / 2) * 4;
        _phases = (int)Math.Ceiling(Resolution / stretch);
        _weights = new float[(_phases + 1) * Taps];
        double[] exact = new double[Taps];
        for (int phase = 0; phase <= _phases; phase++)
        {
            double sum = 0;
            for (int tap = 0; tap < Taps; tap++)
            {
                sum += exact[tap] = Weight((tap - RowsBefore - ((double)phase / _phases)) / stretch);
            }

            // Each phase sums to 1, or an electrode offset would turn into a ripple.
            for (int tap = 0; tap < Taps; tap++)
            {
                _weights[(phase * Taps) + tap] = (float)(exact[tap] / sum);
            }
        }
    }

    /// <summary>A multiple of 4.</summary>
    public int Taps { get; }

    /// <summary>How many of the taps lie before the row at or just before the position.</summary>
    public int RowsBefore => (Taps / 2) - 1;

    public static SincKernel For(double inputRowsPerOutput) =>
        Cache.Count < MaxCached ? Cache.GetOrAdd(inputRowsPerOutput, ratio => new SincKernel(ratio)) : new SincKernel(inputRowsPerOutput);

    /// <summary>The signal at <paramref name="fraction"/> of a row after row <see cref="RowsBefore"/>. The order of the sums is fixed, so every machine gets the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Interpolate(ReadOnlySpan<Vector256<float>> rows, double fraction)
    {
        int taps = Taps;
        ref float weight = ref MemoryMarshal.GetReference(_weights.AsSpan((int)((fraction * _phases) + 0.5) * taps, taps));
        ref Vector256<float> row = ref MemoryMarshal.GetReference(rows[..taps]);
        Vector256<float> a = default, b = default, c = default, d = default;
        for (nint tap = 0; tap < taps; tap += 4)
        {
            a += Unsafe.Add(ref row, tap) * Unsafe.Add(ref weight, tap);
            b += Unsafe.Add(ref row, tap + 1) * Unsafe.Add(ref weight, tap + 1);
            c += Unsafe.Add(ref row, tap + 2) * Unsafe.Add(ref weight, tap + 2);
            d += Unsafe.Add(ref row, tap + 3) * Unsafe.Add(ref weight, tap + 3);
        }

        return a + b + (c + d);
    }

    private static double Weight(double periods)
    {
        double edge = periods / HalfWidth;
        double angle = 2 * Math.PI * Cutoff * periods;
        return Math.Abs(edge) >= 1 ? 0 : (angle == 0 ? 1 : Math.Sin(angle) / angle) * BesselI0(KaiserBeta * Math.Sqrt(1 - (edge * edge)));
    }

    private static double BesselI0(double x)
    {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-9 * sum; k++)
        {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }

        return sum;
    }
}
