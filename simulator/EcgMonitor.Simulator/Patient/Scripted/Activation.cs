using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>One wave of the heart, beginning at <paramref name="Seconds"/>, with its body and its ST-T each stretched to a length of its own.</summary>
internal sealed record Activation(double Seconds, WaveShape Shape, double Gain, double BodySeconds, double TailSeconds = 0, double StMicrovolts = 0)
{
    /// <summary>Null for a wave that is no beat.</summary>
    public BeatKind? Kind { get; init; }

    public double EndSeconds => Seconds + BodySeconds + TailSeconds;

    /// <summary>Adds what of it falls in a block of frames.</summary>
    public void Draw(Span<Vector256<float>> frames, long firstFrame)
    {
        const double StRiseSeconds = 0.02;
        double ownTail = Shape.Seconds - Shape.BodySeconds;

        // A T wave that is squeezed also shrinks, or it would grow as steep as a QRS.
        double shrink = TailSeconds < ownTail ? 1 - Math.Sqrt(TailSeconds / ownTail) : 0;
        (double bodyPace, double perTailSecond) = (Shape.BodySeconds / BodySeconds, TailSeconds > 0 ? 1 / TailSeconds : 0);
        long last = Math.Min(firstFrame + frames.Length - 1, (long)(EndSeconds * Timing.FramesPerSecond));
        for (long frame = Math.Max(firstFrame, (long)Math.Ceiling(Seconds * Timing.FramesPerSecond)); frame <= last; frame++)
        {
            double afterBody = (frame * (1.0 / Timing.FramesPerSecond)) - Seconds - BodySeconds;
            double inTail = afterBody > 0 ? afterBody * perTailSecond : 0;
            Vector256<float> value = Shape.At(Shape.BodySeconds + (inTail > 0 ? inTail * ownTail : afterBody * bodyPace))
                * (float)(Gain * (1 - (shrink * Traces.Ease(3 * inTail))));
            if (StMicrovolts != 0)
            {
                value += BeatShapes.Injury * (float)(StMicrovolts * Traces.Ease(1 + (afterBody / StRiseSeconds)) * Traces.Ease(3 * (1 - inTail)));
            }

            frames[(int)(frame - firstFrame)] += value;
        }
    }
}
