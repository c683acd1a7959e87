using System.Runtime.Intrinsics;
using Row = System.Runtime.Intrinsics.Vector256<float>;

namespace EcgMonitor.Review.Similar;

/// <summary>Centres a mean beat on its QRS, levels it on its PR segment, and stretches its ST-T to 60 bpm. Lengths are samples of 2 ms.</summary>
internal static class RateCorrection
{
    /// <summary>Hodges: QTc = QT + 1.75 ms for each beat a minute above 60.</summary>
    private const double HodgesMsPerBpm = 1.75;

    /// <summary>
    /// The corrected time from the end of the QRS to the end of the T wave: a QTc of 400 ms less a QRS of 90 ms. It is assumed and
    /// not measured, for the stretch hardly depends on it, and one wrong end of T would spoil a beat.
    /// </summary>
    private const double UsualJtMs = 310;

    /// <summary>The straight line of Hodges would leave no ST-T at all by 240 bpm.</summary>
    private const double LeastShare = 0.4;

    /// <summary>The QRS lasts while the leads' joint slope is above this share of its peak, or returns to it within <see cref="QuietRows"/>.</summary>
    private const float QrsSlopeShare = 0.08f;

    private const int QuietRows = 5;
    private const int QrsReach = 60;

    /// <summary>The length of the ST-T at this rate, as a share of its length at 60 bpm.</summary>
    public static double StShare(double heartRateBpm) => Math.Max(LeastShare, 1 - (HodgesMsPerBpm * (heartRateBpm - 60) / UsualJtMs));

    public static AverageBeat Apply(Row[] mean, int mark, double heartRateBpm)
    {
        float[] speeds = [.. RowFilters.Slopes(mean).Select(slope => MathF.Sqrt(Vector256.Dot(slope, slope)))];
        double centre = Middle(speeds, (int)Middle(speeds, mark));
        int onset = Edge(speeds, (int)centre, -1);
        double end = Edge(speeds, (int)centre, 1) - centre;
        Row level = mean[(onset - QuietRows)..(onset + QuietRows)].Aggregate((a, b) => a + b) / (2 * QuietRows);

        Row At(double time)
        {
            double at = Math.Clamp(centre + (time <= end ? time : end + ((time - end) * StShare(heartRateBpm))), 0, mean.Length - 2);
            return Vector256.Lerp(mean[(int)at], mean[(int)at + 1], Vector256.Create((float)(at - (int)at))) - level;
        }

        // Whole microvolts, as the library keeps them, so that an ECG is at distance 0 from its stored self.
        Row[] rows = [.. Enumerable.Range(-AverageBeat.Centre, AverageBeat.Samples).Select(time => At(time))];
        return new AverageBeat(
            [.. AverageBeat.Leads.SelectMany(lead => rows.Select(row => Math.Clamp(MathF.Round(row[(int)lead]), short.MinValue, short.MaxValue)))], heartRateBpm);
    }

    /// <summary>The centre of the slope's energy, which unlike a peak does not jump between R and S.</summary>
    private static double Middle(float[] speeds, int near)
    {
        int[] rows = [.. Enumerable.Range(near - QrsReach, (2 * QrsReach) + 1)];
        double energy = rows.Sum(row => Math.Pow(speeds[row], 2));
        return energy > 0 ? rows.Sum(row => row * Math.Pow(speeds[row], 2)) / energy : near;
    }

    private static int Edge(float[] speeds, int centre, int direction)
    {
        float limit = QrsSlopeShare * speeds[(centre - QrsReach)..(centre + QrsReach)].Max();
        bool Quiet(int row) => Enumerable.Range(0, QuietRows).All(step => speeds[row + (direction * step)] <= limit);
        return Enumerable.Range(2 * QuietRows, QrsReach - (2 * QuietRows)).Select(distance => centre + (direction * distance)).FirstOrDefault(Quiet, centre + (direction * QrsReach));
    }
}
