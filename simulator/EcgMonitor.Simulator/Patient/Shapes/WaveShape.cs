using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>
/// A P wave or a QRS-T on the eight channels, in microvolts. It begins and ends at 0. Its first <paramref name="BodySeconds"/> are
/// the P wave or the QRS, and the rest is the ST-T as it is in a cycle of <paramref name="CycleSeconds"/>.
/// </summary>
internal sealed record WaveShape(Vector256<float>[] Rows, double BodySeconds, double CycleSeconds)
{
    public const int RateHz = 500;

    public double Seconds => (Rows.Length - 1.0) / RateHz;

    /// <summary>The P wave or the QRS from its lowest to its highest point, by channel.</summary>
    public Vector256<float> Sizes { get; } = PeakToPeak(Rows.AsSpan(0, Math.Min(Rows.Length, (int)(BodySeconds * RateHz) + 1)));

    /// <summary>The largest of <see cref="Sizes"/> among a mask of leads.</summary>
    public double SizeIn(int leads)
    {
        float largest = 0;
        for (int lead = 0; lead < Vector256<float>.Count; lead++)
        {
            largest = ((leads >> lead) & 1) != 0 ? Math.Max(largest, Sizes[lead]) : largest;
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> At(double seconds)
    {
        double position = seconds * RateHz;
        int row = (int)position;
        return position < 0 || row >= Rows.Length - 1 ? default : Rows[row] + ((Rows[row + 1] - Rows[row]) * (float)(position - row));
    }

    private static Vector256<float> PeakToPeak(ReadOnlySpan<Vector256<float>> rows)
    {
        Vector256<float> low = default, high = default;
        foreach (Vector256<float> row in rows)
        {
            (low, high) = (Vector256.Min(low, row), Vector256.Max(high, row));
        }

        return high - low;
    }
}

/// <summary>One patient's waves. <paramref name="PrSeconds"/> runs from the P wave's start to the QRS's. A record may lack P waves or ventricular beats.</summary>
internal sealed record PatientShapes(int Leads, WaveShape Normal, WaveShape? P, double PrSeconds, WaveShape? Ventricular)
{
    /// <summary>The textbook adult of <see cref="BeatShapes"/>.</summary>
    public static PatientShapes Drawn { get; } = Draw();

    private static PatientShapes Draw()
    {
        const double Cycle = 60.0 / 72;
        Wave[] conducted = [.. BeatShapes.Conducted(Cycle, 1, 0)];
        return new PatientShapes(
            LeadMask.All, Sample(conducted[1..], -0.046, 0.046, 0.37), Sample(conducted[..1], -0.225, -0.11, -0.11), 0.18, Sample([.. BeatShapes.Ectopic(Cycle)], -0.08, 0.08, 0.4));

        static WaveShape Sample(Wave[] waves, double start, double bodyEnd, double end)
        {
            Vector256<float>[] rows =
            [
                .. Enumerable.Range(0, (int)((end - start) * WaveShape.RateHz) + 1)
                    .Select(row => waves.Aggregate(Vector256<float>.Zero, (sum, wave) => sum + (wave.Microvolts * (float)wave.Height(start + ((double)row / WaveShape.RateHz) - wave.PeakSeconds)))),
            ];
            return new WaveShape(Traces.Cut(rows, 0, rows.Length - 1), bodyEnd - start, Cycle);
        }
    }
}
