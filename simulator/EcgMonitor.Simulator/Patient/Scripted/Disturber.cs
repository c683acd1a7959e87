using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>Plays one <see cref="Disturbance"/> onto blocks of frames.</summary>
internal sealed class Disturber
{
    private readonly Disturbance _disturbance;
    private readonly Random _random;
    private readonly Vector256<float> _chosen;
    private readonly float _microvolts;
    private readonly double _turnsPerFrame;
    private readonly float _motionStep;
    private readonly long _first, _stop, _frames, _period;
    private Vector256<float> _last;
    private Vector256<float> _integral;

    public Disturber(Disturbance disturbance, int seed)
    {
        static long? Frames(double? seconds) => seconds is { } given ? (long)Math.Round(given * Timing.FramesPerSecond) : null;

        (_disturbance, _random) = (disturbance, new Random(seed));
        _chosen = Vector256.GreaterThan(LeadMask.Weights(disturbance.Leads ?? LeadMask.All), Vector256<float>.Zero);
        _microvolts = (float)(disturbance.Microvolts ?? disturbance.Kind switch { DisturbanceKind.Step => 2000, DisturbanceKind.Muscle => 100, _ => 300 });
        _turnsPerFrame = (disturbance.Hertz ?? disturbance.Kind switch { DisturbanceKind.Mains => 50, DisturbanceKind.Motion => 3, _ => Heart.BreathsPerSecond }) / Timing.FramesPerSecond;
        _motionStep = (float)(2 * double.SinPi(_turnsPerFrame));
        _first = Frames(disturbance.FromSeconds)!.Value;
        _frames = Math.Max(1, Frames(disturbance.Seconds) ?? int.MaxValue);
        _period = Math.Max(1, Frames(disturbance.EverySeconds) ?? long.MaxValue);
        _stop = disturbance.EverySeconds is null ? _first + _frames : Frames(disturbance.UntilSeconds) ?? long.MaxValue;
    }

    public void Apply(Span<Vector256<float>> frames, long firstFrame)
    {
        long stop = Math.Min(firstFrame + frames.Length, _stop);
        long frame = Math.Max(firstFrame, _first);
        for (long into = (frame - _first) % _period; frame < stop; frame++, into = into + 1 == _period ? 0 : into + 1)
        {
            if (into < _frames)
            {
                ref Vector256<float> value = ref frames[(int)(frame - firstFrame)];
                value = Vector256.ConditionalSelect(_chosen, Spoil(value, into), value);
            }
        }
    }

    private Vector256<float> Spoil(Vector256<float> value, long framesInto) => _disturbance.Kind switch
    {
        DisturbanceKind.White => value + (Background.White(_random) * _microvolts),
        DisturbanceKind.Muscle => value + (Muscle(framesInto) * _microvolts),
        DisturbanceKind.Motion => value + (Motion() * (_microvolts * Fade(framesInto))),
        DisturbanceKind.Mains or DisturbanceKind.Wander => value + (Background.Pickup * (_microvolts * Fade(framesInto) * Sines.At(framesInto * _turnsPerFrame))),
        DisturbanceKind.Step => value + Vector256.Create(_microvolts),
        DisturbanceKind.Clip => Vector256.Create(EcgElectrodes.OutOfRangeMicrovolts),
        DisturbanceKind.Flat => default,
        _ => Vector256.Create(float.NaN),
    };

    /// <summary>Slow noise ends over 0.1 s, for a step is another disturbance.</summary>
    private float Fade(long framesInto) => Traces.Ease((_frames - framesInto) / (0.1 * Timing.FramesPerSecond));

    /// <summary>White noise less its slow part, in bursts about a second apart.</summary>
    private Vector256<float> Muscle(long framesInto)
    {
        Vector256<float> white = Background.White(_random);
        _last += (white - _last) * 0.3f;
        return (white - _last) * (float)(1.2 * (1 + (0.6 * Sines.At(0.85 * framesInto / Timing.FramesPerSecond))));
    }

    private Vector256<float> Motion()
    {
        Background.BandPass(Background.White(_random) * MathF.Sqrt(2 / _motionStep), _motionStep, ref _last, ref _integral);
        return _last;
    }
}
