using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>A beat of a record: its row, and the intervals on either side in seconds.</summary>
internal sealed record RecordBeat(int Row, double BeforeSeconds, double AfterSeconds);

/// <summary>Finds a record's beats and groups them by shape. It shares nothing with the firmware, which it serves to test.</summary>
internal static class BeatSorter
{
    /// <summary>A beat needs this much signal on either side.</summary>
    public static readonly int MarginRows = Traces.Rows(0.7);

    private const double SameShape = 0.92;
    private const int MostGroups = 16;

    private static readonly int HalfQrsRows = Traces.Rows(0.08);
    private static readonly int ShiftRows = Traces.Rows(0.03);

    /// <summary>The peaks of the spatial velocity's energy that stand alone within 0.25 s, and reach a sixth of the usual peak.</summary>
    public static int[] Find(Vector256<float>[] rows)
    {
        float[] velocity = Traces.Velocity(rows);
        int reach = Traces.Rows(0.05), alone = Traces.Rows(0.25);
        float[] energy = new float[rows.Length];
        double sum = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            sum += (velocity[row] * velocity[row]) - (row > 2 * reach ? velocity[row - (2 * reach) - 1] * velocity[row - (2 * reach) - 1] : 0);
            energy[Math.Max(0, row - reach)] = (float)sum;
        }

        double threshold = Traces.Median(energy.Chunk(Traces.Rows(2)).Select(part => (double)part.Max())) / 6;
        List<int> beats = [];
        for (int row = 0; row < rows.Length; row++)
        {
            if (energy[row] > threshold && (beats.Count == 0 || row - beats[^1] > alone))
            {
                beats.Add(row);
            }
            else if (energy[row] > threshold && energy[row] > energy[beats[^1]])
            {
                beats[^1] = row;
            }
        }

        return [.. beats];
    }

    /// <summary>Groups of alike beats among the chosen ones, the largest first. The beats of a group are aligned with its first.</summary>
    public static List<RecordBeat>[] Group(Vector256<float>[] rows, int[] beats, Func<int, bool> chosen)
    {
        List<List<RecordBeat>> groups = [];
        for (int index = 1; index < beats.Length; index++)
        {
            int row = beats[index];
            if (row < MarginRows || row >= rows.Length - MarginRows || !chosen(index))
            {
                continue;
            }

            var beat = new RecordBeat(row, Traces.Seconds(row - beats[index - 1]), Traces.Seconds((index + 1 < beats.Length ? beats[index + 1] : rows.Length) - row));
            var (home, match) = groups.Select(group => (group, match: Match(rows, group[0].Row, row))).FirstOrDefault(each => each.match.Correlation >= SameShape);
            if (home is not null)
            {
                home.Add(beat with { Row = match.Row });
            }
            else if (groups.Count < MostGroups)
            {
                groups.Add([beat]);
            }
        }

        return [.. groups.OrderByDescending(group => group.Count)];
    }

    /// <summary>Where near <paramref name="row"/> the signal is most like the QRS at <paramref name="model"/>.</summary>
    public static (int Row, double Correlation) Match(Vector256<float>[] rows, int model, int row)
    {
        double At(int other) => Traces.Correlation(rows.AsSpan(model - HalfQrsRows, 2 * HalfQrsRows), rows.AsSpan(other - HalfQrsRows, 2 * HalfQrsRows));

        const int Stride = 3;
        int near = Stride * Traces.Peak((row - ShiftRows) / Stride, (row + ShiftRows) / Stride, step => At(step * Stride));
        int best = Traces.Peak(near - 1, near + 1, At);
        return (best, At(best));
    }
}
