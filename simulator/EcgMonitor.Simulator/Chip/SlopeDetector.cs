using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>
/// What the board's pace detector would make of each channel: a high-pass filter, a window comparator and a pulse stretcher.
/// It sees the input at the input's own rate, straight from sample to sample. A test holds its figures to hardware/spice/pace-detector.cir.
/// </summary>
internal sealed class SlopeDetector
{
    public const double HighPassSeconds = 100e-6;

    /// <summary>The comparators' threshold, referred to the electrodes.</summary>
    public const float ThresholdMicrovolts = 1000;

    /// <summary>The share of a sudden step that is left after the input filter and the amplifiers have slowed it.</summary>
    public const float StepShare = 0.72f;

    public const double StretchSeconds = 0.0066;

    /// <summary>A source's samples show a fast stretch, filtered, for this long. The stretch itself is the truth there.</summary>
    private const double FilteredSeconds = 4.0 / Timing.FramesPerSecond;

    private readonly double _rowSeconds;
    private readonly IEnumerator<Corner[]> _stretches;
    private readonly Queue<(double Seconds, int Channels)> _crossings = new();
    private readonly double[] _highUntil = new double[Vector256<float>.Count];
    private Corner[]? _stretch;
    private Vector256<float> _lastRow = Vector256.Create(float.NaN);
    private Vector256<float> _filtered;
    private long _rows;
    private double _stretchEnd = double.NegativeInfinity;
    private double _anyHighUntil;

    public SlopeDetector(IEcgSource source)
    {
        _rowSeconds = 1 / source.SampleRateHz;
        _stretches = ((source as IFastSignal)?.FastStretches ?? []).GetEnumerator();
        _stretch = _stretches.MoveNext() ? _stretches.Current : null;
    }

    /// <summary>No detector is high, and none will be for the rows that have been added.</summary>
    public bool Idle { get; private set; } = true;

    /// <summary>Takes the input's next rows. A value that is NaN has no slope.</summary>
    public void Add(ReadOnlySpan<Vector256<float>> rows)
    {
        (float decay, float gain) = Response(_rowSeconds);
        (Vector256<float> last, Vector256<float> filtered) = (_lastRow, _filtered);
        for (int row = 0; row < rows.Length; row++)
        {
            filtered = (filtered * decay) + ((rows[row] - last) * gain);
            filtered &= Vector256.Equals(filtered, filtered);
            last = rows[row];
            if (Beyond(filtered) is not 0 and int channels)
            {
                double seconds = (_rows + row) * _rowSeconds;
                AddStretchesUpTo(seconds);
                Cross(seconds, seconds > _stretchEnd + FilteredSeconds ? channels : 0);
            }
        }

        (_lastRow, _filtered) = (last, filtered);
        _rows += rows.Length;
        AddStretchesUpTo(_rows * _rowSeconds);
    }

    /// <summary>A mask of the channels whose detector is high. Times never go back.</summary>
    public int HighAt(double seconds)
    {
        while (_crossings.TryPeek(out (double Seconds, int Channels) next) && next.Seconds <= seconds)
        {
            _crossings.Dequeue();
            _anyHighUntil = next.Seconds + StretchSeconds;
            for (int left = next.Channels; left != 0; left &= left - 1)
            {
                _highUntil[int.TrailingZeroCount(left)] = _anyHighUntil;
            }
        }

        int high = 0;
        for (int channel = 0; seconds < _anyHighUntil && channel < _highUntil.Length; channel++)
        {
            high |= seconds < _highUntil[channel] ? 1 << channel : 0;
        }

        Idle = high == 0 && _crossings.Count == 0;
        return high;
    }

    /// <summary>Over a straight piece of this length: what is left of the filter's output, and the share of the input's change that is added.</summary>
    private static (float Decay, float Gain) Response(double seconds)
    {
        double constants = seconds / HighPassSeconds;
        double decay = Math.Exp(-constants);

        // A tiny decay would make the products subnormal, which is slow.
        return (decay < 1e-6 ? 0 : (float)decay, Math.Min(StepShare, (float)((1 - decay) / constants)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Beyond(Vector256<float> filtered) => (int)Vector256.GreaterThan(Vector256.Abs(filtered), Vector256.Create(ThresholdMicrovolts)).ExtractMostSignificantBits();

    private void AddStretchesUpTo(double seconds)
    {
        for (; _stretch is { } corners && corners[0].Seconds <= seconds; _stretch = _stretches.MoveNext() ? _stretches.Current : null)
        {
            Vector256<float> filtered = default;
            for (int at = 1; at < corners.Length; at++)
            {
                (float decay, float gain) = Response(corners[at].Seconds - corners[at - 1].Seconds);
                filtered = (filtered * decay) + ((corners[at].Microvolts - corners[at - 1].Microvolts) * gain);
                Cross(corners[at].Seconds, Beyond(filtered));
            }

            _stretchEnd = corners[^1].Seconds;
        }
    }

    private void Cross(double seconds, int channels)
    {
        if (channels != 0)
        {
            _crossings.Enqueue((seconds, channels));
            Idle = false;
        }
    }
}
