using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>Arithmetic on stretches of eight channels at <see cref="WaveShape.RateHz"/>.</summary>
internal static class Traces
{
    public static int Rows(double seconds) => (int)Math.Round(seconds * WaveShape.RateHz);

    public static double Seconds(double rows) => rows / WaveShape.RateHz;

    public static float Length(Vector256<float> row) => MathF.Sqrt(Vector256.Dot(row, row));

    /// <summary>The rows from <paramref name="first"/> to <paramref name="last"/>, less the line that joins those two, and eased in and out: no step and no corner.</summary>
    public static Vector256<float>[] Cut(Vector256<float>[] rows, int first, int last, double easeSeconds = 0.012)
    {
        var cut = new Vector256<float>[last - first + 1];
        for (int row = 0; row < cut.Length; row++)
        {
            Vector256<float> line = rows[first] + ((rows[last] - rows[first]) * (row / (cut.Length - 1f)));
            cut[row] = (rows[first + row] - line) * Ease(Seconds(Math.Min(row, cut.Length - 1 - row)) / easeSeconds);
        }

        return cut;
    }

    /// <summary>Rises smoothly from 0 at 0 to 1 at 1, and stays there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Ease(double share) => share <= 0 ? 0 : share >= 1 ? 1 : (float)(share * share * (3 - (2 * share)));

    /// <summary>The mean over <paramref name="reachSeconds"/> either side of each row.</summary>
    public static Vector256<float>[] Smooth(Vector256<float>[] rows, double reachSeconds)
    {
        int reach = Rows(reachSeconds);
        var smooth = new Vector256<float>[rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            Vector256<float> sum = default;
            for (int at = row - reach; at <= row + reach; at++)
            {
                sum += rows[Math.Clamp(at, 0, rows.Length - 1)];
            }

            smooth[row] = sum / ((2 * reach) + 1);
        }

        return smooth;
    }

    /// <summary>The spatial velocity: how far all leads together move in 12 ms.</summary>
    public static float[] Velocity(Vector256<float>[] rows)
    {
        int reach = Rows(0.006);
        float[] velocity = new float[rows.Length];
        for (int row = reach; row < rows.Length - reach; row++)
        {
            velocity[row] = Length(rows[row + reach] - rows[row - reach]);
        }

        return velocity;
    }

    /// <summary>The correlation of two stretches of one length over all leads, each lead less its mean.</summary>
    public static double Correlation(ReadOnlySpan<Vector256<float>> first, ReadOnlySpan<Vector256<float>> second)
    {
        Vector256<float> a = default, b = default, aa = default, bb = default, ab = default;
        for (int row = 0; row < first.Length; row++)
        {
            (Vector256<float> x, Vector256<float> y) = (first[row] - first[0], second[row] - second[0]);
            (a, b, aa, bb, ab) = (a + x, b + y, aa + (x * x), bb + (y * y), ab + (x * y));
        }

        double spread = (double)Vector256.Sum(aa - (a * a / first.Length)) * Vector256.Sum(bb - (b * b / first.Length));
        return spread > 0 ? Vector256.Sum(ab - (a * b / first.Length)) / Math.Sqrt(spread) : 0;
    }

    /// <summary>The place of the largest value from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public static int Peak(int first, int last, Func<int, double> value) => Enumerable.Range(first, Math.Max(1, last - first + 1)).MaxBy(value);

    public static double Median(IEnumerable<double> values) => values.Order().ToArray() is [_, ..] sorted ? sorted[sorted.Length / 2] : double.NaN;
}
