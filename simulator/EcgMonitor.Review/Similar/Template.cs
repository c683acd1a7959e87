using System.Numerics.Tensors;

namespace EcgMonitor.Review.Similar;

/// <summary>A part of the beat that is compared by itself, and its weight in the distance.</summary>
/// <param name="FloorMicrovolts">A wave with a smaller deviation than this is mostly noise, and is not scaled up to full size.</param>
internal readonly record struct BeatPart(int Start, int Length, bool Slope, float FloorMicrovolts, float Weight);

/// <summary>A beat made ready for matching: in each of the twelve leads, each part has mean 0 and a length of about 1.</summary>
internal sealed class Template
{
    public const int Leads = 12;

    /// <summary>Samples of 2 ms that a template may be moved either way.</summary>
    public const int MostShift = 8;

    private const float SizeWeight = 2;
    private const float SizeFloorMicrovolts = 30;

    /// <summary>Room for the shift, half the smoothing and the slope.</summary>
    private const int Margin = MostShift + 5;

    private static readonly BeatPart Qrs = new(AverageBeat.Centre - 48, 96, Slope: true, FloorMicrovolts: 5, Weight: 4);

    /// <summary>
    /// The slope of the QRS tells most of whose heart it is, the whole QT half as much, and the P wave a quarter. Scaling each lead by
    /// itself forgives the changes of size that come with the electrodes' places, so the sizes are compared apart.
    /// </summary>
    private static readonly BeatPart[] Parts =
    [
        Qrs,
        new(AverageBeat.Qt.Start.Value, AverageBeat.Samples - AverageBeat.Qt.Start.Value, Slope: false, FloorMicrovolts: 20, Weight: 2),
        new(8, 96, Slope: false, FloorMicrovolts: 10, Weight: 1),
    ];

    private static readonly float TotalWeight = SizeWeight + Parts.Sum(part => part.Weight);

    /// <summary>Close to a Gaussian with a deviation of 4 ms.</summary>
    private static readonly float[] Smoothing = [0.0276f, 0.0663f, 0.1238f, 0.1802f, 0.2042f, 0.1802f, 0.1238f, 0.0663f, 0.0276f];

    private readonly float[] _waves = new float[Leads * Parts.Sum(part => part.Length)];
    private readonly float[] _logSizes = new float[Leads];

    public Template(AverageBeat beat, int shift = 0)
    {
        Span<float> smooth = stackalloc float[AverageBeat.Samples + 2];
        Span<float> waves = _waves;
        foreach ((int index, float[] lead) in beat.TwelveLeads().Index())
        {
            Smooth(lead, shift, smooth);
            _logSizes[index] = MathF.Log(TensorPrimitives.StdDev<float>(smooth.Slice(Qrs.Start + 1, Qrs.Length)) + SizeFloorMicrovolts);
            foreach (BeatPart part in Parts)
            {
                Cut(smooth, part, waves[..part.Length]);
                waves = waves[part.Length..];
            }
        }
    }

    /// <summary>
    /// A weighted mean over leads and parts. It is 0 for equal beats, and about 1 for beats with nothing in common. The leads' distances
    /// are summed unsquared, so that one misplaced electrode cannot outweigh the rest.
    /// </summary>
    public float Distance(Template other)
    {
        float sum = 0;
        for (int lead = 0, at = 0; lead < Leads; lead++)
        {
            sum += SizeWeight * Math.Abs(_logSizes[lead] - other._logSizes[lead]);
            foreach (BeatPart part in Parts)
            {
                sum += part.Weight * TensorPrimitives.Distance(_waves.AsSpan(at, part.Length), other._waves.AsSpan(at, part.Length));
                at += part.Length;
            }
        }

        return sum / (Leads * TotalWeight);
    }

    /// <summary>The smoothed and shifted lead, with one more sample at each end for the slope.</summary>
    private static void Smooth(float[] lead, int shift, Span<float> smooth)
    {
        Span<float> padded = stackalloc float[lead.Length + (2 * Margin)];
        padded[..Margin].Fill(lead[0]);
        lead.CopyTo(padded[Margin..]);
        padded[^Margin..].Fill(lead[^1]);
        smooth.Clear();
        for (int tap = 0; tap < Smoothing.Length; tap++)
        {
            TensorPrimitives.MultiplyAdd(padded.Slice(MostShift + shift + tap, smooth.Length), Smoothing[tap], smooth, smooth);
        }
    }

    private static void Cut(ReadOnlySpan<float> smooth, BeatPart part, Span<float> wave)
    {
        if (part.Slope)
        {
            TensorPrimitives.Subtract(smooth.Slice(part.Start + 2, part.Length), smooth.Slice(part.Start, part.Length), wave);
        }
        else
        {
            smooth.Slice(part.Start + 1, part.Length).CopyTo(wave);
        }

        TensorPrimitives.Subtract(wave, TensorPrimitives.Sum(wave) / wave.Length, wave);
        TensorPrimitives.Multiply(wave, 1 / MathF.Sqrt(TensorPrimitives.SumOfSquares(wave) + (wave.Length * part.FloorMicrovolts * part.FloorMicrovolts)), wave);
    }
}

/// <summary>The template match of one query: the least distance at any shift.</summary>
internal sealed class TemplateMatch(AverageBeat query)
{
    private readonly Template[] _shifted = [.. Enumerable.Range(-Template.MostShift, (2 * Template.MostShift) + 1).Select(shift => new Template(query, shift))];

    public float Distance(Template other) => _shifted.Min(shifted => shifted.Distance(other));
}
