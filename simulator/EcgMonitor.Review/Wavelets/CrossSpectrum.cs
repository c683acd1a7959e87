using System.Numerics;

namespace EcgMonitor.Review.Wavelets;

/// <summary>The mean modulus of a cross-spectrum, and its phase-difference index: 1 for a steady phase difference, near 0 for a drifting one.</summary>
internal readonly record struct BandFeatures(double Magnitude, double Index);

/// <summary>The wavelet cross-spectrum of two signals of one length. Its phase is positive where the first one leads.</summary>
internal sealed class CrossSpectrum(MorletTransform signal, MorletTransform template)
{
    /// <summary>The band in which the paper found its difference.</summary>
    public const double BandLowHz = 0.9;

    public const double BandHighHz = 1.1;

    public double Seconds => signal.Columns / signal.ColumnsPerSecond;

    public Complex[] Row(int row) => [.. signal.Row(row).Zip(template.Row(row), (a, b) => a * Complex.Conjugate(b))];

    /// <summary>The features of one frequency, away from the ends. The index is the length of the mean unit vector of the phase.</summary>
    public BandFeatures At(int row)
    {
        int edge = (int)Math.Ceiling(MorletTransform.EdgeSeconds(MorletTransform.FrequenciesHz[row]) * signal.ColumnsPerSecond);
        Complex[] inside = Row(row)[edge..^edge];
        Complex directions = inside.Where(value => value != Complex.Zero).Aggregate(Complex.Zero, (sum, value) => sum + (value / value.Magnitude));
        return new BandFeatures(inside.Average(value => value.Magnitude), Math.Min(1, directions.Magnitude / inside.Length));
    }

    /// <summary>The means over the frequencies of the band.</summary>
    public BandFeatures Band()
    {
        BandFeatures[] rows = [.. MorletTransform.FrequenciesHz.Index().Where(row => row.Item is >= BandLowHz and <= BandHighHz).Select(row => At(row.Index))];
        return new BandFeatures(rows.Average(row => row.Magnitude), rows.Average(row => row.Index));
    }
}
