using Row = System.Runtime.Intrinsics.Vector256<float>;

namespace EcgMonitor.Review.Similar;

/// <summary>Filters for eight leads at once. None of them delays the signal.</summary>
internal static class RowFilters
{
    private const int SlopeReach = 6;

    /// <summary>A Butterworth high-pass of the second order, run forward and backward over the signal with its ends mirrored.</summary>
    public static Row[] HighPass(Row[] rows, double cyclesPerRow)
    {
        int margin = Math.Min(rows.Length, (int)(1.5 / cyclesPerRow));
        Row[] padded = [.. rows[..margin].Reverse(), .. rows, .. rows[^margin..].Reverse()];
        for (int pass = 0; pass < 2; pass++)
        {
            HighPassForward(padded, cyclesPerRow);
            Array.Reverse(padded);
        }

        return padded[margin..^margin];
    }

    /// <summary>The slope of the straight line through 13 rows, which at 500 Hz leaves little of mains hum, muscle noise and pacing spikes. Its scale is arbitrary.</summary>
    public static Row[] Slopes(Row[] rows)
    {
        var slopes = new Row[rows.Length];
        for (int i = SlopeReach; i < rows.Length - SlopeReach; i++)
        {
            for (int step = 1; step <= SlopeReach; step++)
            {
                slopes[i] += (rows[i + step] - rows[i - step]) * step;
            }
        }

        return slopes;
    }

    /// <summary>In state-variable form, which keeps its precision in floats at so low a corner.</summary>
    private static void HighPassForward(Row[] rows, double cyclesPerRow)
    {
        float step = (float)(2 * Math.Sin(Math.PI * cyclesPerRow));
        (Row offset, Row low, Row band) = (rows[0], Row.Zero, Row.Zero);
        foreach (ref Row row in rows.AsSpan())
        {
            low += band * step;
            row = row - offset - low - (band * MathF.Sqrt(2));
            band += row * step;
        }
    }
}
