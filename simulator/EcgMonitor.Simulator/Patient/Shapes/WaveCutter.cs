using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>Averages alike beats, and cuts the P wave and the QRS-T out of the average. Its thresholds were chosen by looking at plots of the results.</summary>
internal sealed class WaveCutter
{
    /// <summary>Smaller than this, a P wave cannot be told from what averaging leaves of the noise.</summary>
    private const double SmallestPMicrovolts = 50;

    /// <summary>The beat's row in the average.</summary>
    private static readonly int Middle = Traces.Rows(0.4);
    private static readonly int AverageRows = Traces.Rows(1);

    private readonly Vector256<float>[] _record;
    private readonly IReadOnlyList<RecordBeat> _beats;
    private readonly Vector256<float>[] _average = new Vector256<float>[AverageRows];
    private readonly Vector256<float>[] _smooth;
    private readonly int _qrsEnd;

    public WaveCutter(Vector256<float>[] record, IReadOnlyList<RecordBeat> beats)
    {
        (_record, _beats) = (record, beats);
        foreach (RecordBeat beat in beats)
        {
            for (int row = 0; row < AverageRows; row++)
            {
                _average[row] += record[beat.Row - Middle + row] / beats.Count;
            }
        }

        _smooth = Traces.Smooth(_average, 0.01);
        float[] velocity = Traces.Velocity(_average);
        int steepest = Traces.Peak(Middle - Traces.Rows(0.06), Middle + Traces.Rows(0.06), row => velocity[row]);
        double floor = velocity.Order().ElementAt(AverageRows / 4);
        QrsStart = Edge(velocity, steepest, -1, floor + (0.07 * (velocity[steepest] - floor)));
        _qrsEnd = Edge(velocity, steepest, 1, floor + (0.14 * (velocity[steepest] - floor)));
    }

    /// <summary>Rows from a beat's own row back to the start of its QRS.</summary>
    public int LeadRows => Middle - QrsStart;

    private int QrsStart { get; }

    /// <summary>The QRS-T, which ends before the next beat's P wave, or before a premature beat. <paramref name="cycleSeconds"/> is the patient's usual interval.</summary>
    public WaveShape Complex(double cycleSeconds)
    {
        int earliest = _qrsEnd + Traces.Rows(0.14);
        double after = Traces.Median(_beats.Select(beat => beat.AfterSeconds));
        double room = Math.Min(after - (after < 0.85 * cycleSeconds ? 0.06 : 0.18), Traces.Seconds(_qrsEnd - QrsStart) + (0.42 * Math.Sqrt(cycleSeconds)));
        int latest = Math.Min(Math.Max(QrsStart + Traces.Rows(room), earliest), AverageRows - 1);

        // The T wave ends at the corner after its peak: the point farthest under the line from the peak to the latest end.
        double Height(int row) => Traces.Length(_smooth[row] - _smooth[latest]);
        int peak = Traces.Peak(_qrsEnd + Traces.Rows(0.06), latest - Traces.Rows(0.04), Height);
        int corner = Traces.Peak(peak, latest, row => (Height(peak) * (latest - row) / (latest - peak)) - Height(row));
        int end = Math.Clamp(corner + Traces.Rows(0.03), earliest, latest);

        // A lone beat's noise would repeat with every copy, so the slow part is taken smoothed.
        Vector256<float>[] rows = [.. _average.Select((row, at) => row + ((_smooth[at] - row) * Traces.Ease(Traces.Seconds(at - _qrsEnd) / 0.04)))];
        return new WaveShape(Traces.Cut(rows, QrsStart, end), Traces.Seconds(_qrsEnd - QrsStart), cycleSeconds);
    }

    /// <summary>The P wave and the PR interval, or null if the beats do not agree on one.</summary>
    public (WaveShape Wave, double PrSeconds)? PWave(WaveShape complex)
    {
        int last = QrsStart - Traces.Rows(0.012);
        int first = Math.Max(0, QrsStart - Traces.Rows(Math.Min(0.28, complex.CycleSeconds - complex.Seconds)));
        if (last - first < Traces.Rows(0.12))
        {
            return null;
        }

        // The wave is the stretch of 0.12 s that stands out most from the line between its ends. A sinus P wave is upright
        // in lead II, which tells it from the trough between it and the T wave.
        int width = Traces.Rows(0.12);
        int start = last - width - (2 * Traces.Peak(0, (last - width - first) / 2, back => Prominence(Traces.Cut(_smooth, last - width - (2 * back), last - (2 * back)))));

        // A margin takes in the feet of a wide wave, whose sides would otherwise be made steeper than they are.
        (int from, int to) = (Math.Max(first, start - Traces.Rows(0.016)), Math.Min(last + Traces.Rows(0.006), start + width + Traces.Rows(0.016)));
        var wave = new WaveShape(Traces.Cut(Traces.Smooth(_average, 0.004), from, to, easeSeconds: 0.02), Traces.Seconds(to - from), complex.CycleSeconds);
        double agreement = Traces.Median(_beats.Select(beat => Traces.Correlation(Traces.Cut(_record, beat.Row - Middle + from, beat.Row - Middle + to), wave.Rows)));

        // A peak close to either end is the edge of the T wave or of the QRS.
        int peak = Traces.Peak(0, to - from, row => Traces.Length(wave.Rows[row]));
        bool isCentred = Math.Min(peak, to - from - peak) >= Traces.Rows(0.032);
        return agreement >= 0.75 && isCentred && Prominence(wave.Rows) > 0 && wave.SizeIn(LeadMask.All) >= SmallestPMicrovolts ? (wave, Traces.Seconds(QrsStart - from)) : null;
    }

    private static double Prominence(Vector256<float>[] wave) => wave.Sum(row => row[(int)Lead.II]) < 0 ? 0 : wave.Sum(row => Vector256.Dot(row, row));

    /// <summary>Walks from the steepest point until the velocity has been under the threshold for 20 ms, or for 0.15 s at most.</summary>
    private static int Edge(float[] velocity, int steepest, int direction, double threshold)
    {
        int edge = steepest;
        for (int row = steepest; Math.Abs(row - edge) < Traces.Rows(0.02) && Math.Abs(row - steepest) < Traces.Rows(0.15); row += direction)
        {
            edge = velocity[row] >= threshold ? row : edge;
        }

        return edge + direction;
    }
}
