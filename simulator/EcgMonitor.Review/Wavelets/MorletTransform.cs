using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EcgMonitor.Review.Wavelets;

/// <summary>The continuous Morlet transform of a signal, scaled so that a sine of amplitude A has modulus A at its own frequency.</summary>
internal sealed class MorletTransform
{
    /// <summary>The wavelet's radians for each standard deviation of its envelope.</summary>
    private const double Omega0 = 6;

    private const int VoicesPerOctave = 16;
    private const double LowestHz = 0.2;
    private const double HighestHz = 10;

    /// <summary>The rows are analytic, so they need no more samples a second than the top of their band.</summary>
    private const double LeastColumnsPerSecond = 2 * HighestHz;

    private readonly Complex[] _spectrum;
    private readonly double _binHz;
    private readonly int _decimation;
    private readonly Lazy<Complex[]>[] _rows;

    public MorletTransform(ReadOnlySpan<float> signal, double sampleRateHz)
    {
        // Zeros keep the two ends from reaching each other at the lowest frequency.
        _spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(signal.Length + (3 * EdgeSeconds(LowestHz) * sampleRateHz)))];
        for (int i = 0; i < signal.Length; i++)
        {
            _spectrum[i] = signal[i];
        }

        Fourier.Forward(_spectrum, FourierOptions.NoScaling);
        _binHz = sampleRateHz / _spectrum.Length;
        _decimation = 1 << BitOperations.Log2((uint)(sampleRateHz / LeastColumnsPerSecond));
        ColumnsPerSecond = sampleRateHz / _decimation;
        Columns = signal.Length / _decimation;
        _rows = [.. FrequenciesHz.Select(hz => new Lazy<Complex[]>(() => Convolve(hz)))];
    }

    /// <summary>The frequency of each row, lowest first. One of them is 1 Hz.</summary>
    public static IReadOnlyList<double> FrequenciesHz { get; } =
        [.. Enumerable.Range(-4 * VoicesPerOctave, 8 * VoicesPerOctave).Select(k => Math.Pow(2, (double)k / VoicesPerOctave)).Where(hz => hz is >= LowestHz and <= HighestHz)];

    public double ColumnsPerSecond { get; }

    public int Columns { get; }

    /// <summary>The cone of influence: this near to an end, a step there still gives 1/e of its amplitude.</summary>
    public static double EdgeSeconds(double hz) => Math.Sqrt(2) * Omega0 / (2 * Math.PI * hz);

    public Complex[] Row(int row) => _rows[row].Value;

    private Complex[] Convolve(double hz)
    {
        var row = new Complex[_spectrum.Length / _decimation];
        for (int bin = 1; bin < Math.Min(row.Length, _spectrum.Length / 2); bin++)
        {
            double offset = Omega0 * ((bin * _binHz / hz) - 1);
            row[bin] = _spectrum[bin] * (2 * Math.Exp(-offset * offset / 2) / _spectrum.Length);
        }

        Fourier.Inverse(row, FourierOptions.NoScaling);
        return row[..Columns];
    }
}
