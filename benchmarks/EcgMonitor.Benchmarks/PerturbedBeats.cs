using System.Numerics.Tensors;
using EcgMonitor.Records;
using EcgMonitor.Review;
using EcgMonitor.Review.Similar;

namespace EcgMonitor.Benchmarks;

/// <summary>
/// As many average beats as a benchmark wants, made from the real ones of a folder. Small changes would leave tight clusters, which flatter
/// a tree, so each is a blend of two real beats, with a gain for each lead and another for the T wave.
/// </summary>
internal sealed class PerturbedBeats
{
    private const int TWaveStart = AverageBeat.Centre + 50;

    private readonly AverageBeat[] _real;

    public PerturbedBeats(string folder)
    {
        var beats = Outcome.OfEach(InputList.Expand([folder]), new InputOptions(), (0, BeatAverager.LongestSeconds), ecg => BeatAverager.Of(ecg));
        _real = [.. beats.Select(beat => beat.Result ?? throw new InputException(beat.Error!))];
    }

    public AverageBeat Make(int seed)
    {
        var random = new Random(seed);
        float Between(float low, float high) => float.Lerp(low, high, random.NextSingle());

        (AverageBeat main, AverageBeat other) = (_real[random.Next(_real.Length)], _real[random.Next(_real.Length)]);
        float[] microvolts = new float[main.Microvolts.Length];
        TensorPrimitives.Multiply(other.Microvolts, Between(0, 0.5f), microvolts);
        TensorPrimitives.MultiplyAdd(main.Microvolts, Between(0.5f, 1), microvolts, microvolts);
        float tWaveGain = Between(0.7f, 1.3f);
        for (int start = 0; start < microvolts.Length; start += AverageBeat.Samples)
        {
            Span<float> lead = microvolts.AsSpan(start, AverageBeat.Samples);
            TensorPrimitives.Multiply(lead, Between(0.7f, 1.3f), lead);
            TensorPrimitives.Multiply(lead[TWaveStart..], tWaveGain, lead[TWaveStart..]);
        }

        return main with { Microvolts = microvolts };
    }
}
