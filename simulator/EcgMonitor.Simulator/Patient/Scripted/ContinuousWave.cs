using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>The part of a passage that is no train of beats: fibrillation, flutter waves, torsades or a calibration wave. All are drawn.</summary>
internal sealed class ContinuousWave(Passage passage, double startSeconds, Ramp microvolts, int seed)
{
    /// <summary>The heart's waves come and go over this time. Calibration waves do so at once.</summary>
    private const double FadeSeconds = 0.15;

    /// <summary>Torsades turns half-way round its axis in so many beats.</summary>
    private const double BeatsPerTwist = 9;

    private const double PulseSeconds = 0.06;

    /// <summary>Three directions of the ventricles' wavefronts. Together they have the size 1 in lead II.</summary>
    private static readonly Vector256<float>[] Fronts =
        [BeatShapes.Fibrillation.First * 0.9f, BeatShapes.Fibrillation.Second * 0.9f, BeatShapes.Leads(0.5f, -0.34f, 0.4f, 0.3f, -0.4f, -0.3f, 0.3f, 0.4f)];

    private static readonly Vector256<float> Atrial = BeatShapes.Atrial / BeatShapes.Atrial[(int)Lead.II];

    private readonly Wavelet[] _wavelets = [.. Enumerable.Range(0, Fronts.Length).Select(front => new Wavelet(new Random(seed + front)))];
    private double _turns;

    private bool IsCalibration => passage.Rhythm >= RhythmKind.Square;

    /// <summary>Adds what of it falls in a block of frames. Blocks must come in order.</summary>
    public void Draw(Span<Vector256<float>> frames, long firstFrame)
    {
        double end = startSeconds + passage.Seconds + (IsCalibration ? 0 : FadeSeconds);
        long stop = Math.Min(firstFrame + frames.Length, (long)Math.Round(end * Timing.FramesPerSecond));
        Ramp bpm = passage.Rhythm is RhythmKind.Af or RhythmKind.Flutter ? passage.AtrialRate : passage.Rate;
        for (long frame = Math.Max(firstFrame, (long)Math.Round(startSeconds * Timing.FramesPerSecond)); frame < stop; frame++)
        {
            double seconds = (double)frame / Timing.FramesPerSecond;
            double share = (seconds - startSeconds) / passage.Seconds;
            double step = bpm.At(share) / 60 / Timing.FramesPerSecond;
            float fade = IsCalibration ? 1 : Traces.Ease(Math.Min(seconds - startSeconds, end - seconds) / FadeSeconds);
            frames[(int)(frame - firstFrame)] += Next(step) * (float)(fade * microvolts.At(share));
            _turns += step;
        }
    }

    /// <summary>A sine with some of its second harmonic, which makes one slope the steeper.</summary>
    private static double Skewed(double turns) => 0.46 * (Sines.At(turns) + (0.22 * Sines.At(2 * turns)));

    /// <summary>The wave with a size of 1 from peak to peak in lead II.</summary>
    private Vector256<float> Next(double step)
    {
        double phase = Sines.Phase(_turns + 1e-9);
        return passage.Rhythm switch
        {
            RhythmKind.Af => Atrial * _wavelets[0].Next(step),
            RhythmKind.Flutter => Atrial * (0.5f - (phase < 0.7 ? Traces.Ease(phase / 0.7) : Traces.Ease((1 - phase) / 0.3))),
            RhythmKind.Torsades => (Fronts[0] * (float)(Skewed(_turns) * Sines.At(0.25 + (_turns / (2 * BeatsPerTwist))) / 0.9))
                + (Fronts[1] * (float)(Skewed(_turns + 0.2) * Sines.At(_turns / (2 * BeatsPerTwist)))),
            RhythmKind.Square => Vector256.Create(phase < 0.5 ? 0.5f : -0.5f),
            RhythmKind.Sine => Vector256.Create(Sines.At(phase) / 2),
            RhythmKind.Triangle => Vector256.Create((float)(0.5 - Math.Abs((2 * phase) - 1))),
            RhythmKind.Pulse => Vector256.Create(phase < step * PulseSeconds * Timing.FramesPerSecond ? 1f : 0),
            _ => (Fronts[0] * _wavelets[0].Next(step)) + (Fronts[1] * _wavelets[1].Next(1.07 * step)) + (Fronts[2] * _wavelets[2].Next(0.88 * step)),
        };
    }

    /// <summary>A wave of fibrillation: each cycle has a length of its own, and the size waxes and wanes about 1.</summary>
    private sealed class Wavelet(Random random)
    {
        private double _turns = random.NextDouble();
        private double _pace = 1;
        private double _size = 1;
        private double _nextSize = 1;

        public float Next(double step)
        {
            if ((_turns += step * _pace) >= 1)
            {
                _turns--;
                _pace = 0.78 + (0.44 * random.NextDouble());
                (_size, _nextSize) = (_nextSize, 1 + (0.6 * (_nextSize - 1)) + (0.9 * (random.NextDouble() - 0.5)));
            }

            return (float)(Skewed(_turns) * (_size + ((_nextSize - _size) * _turns)));
        }
    }
}
