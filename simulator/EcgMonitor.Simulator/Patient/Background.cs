using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>All of the synthetic signal that is not a beat: fibrillation, breathing, mains, motion and muscle.</summary>
internal sealed class Background(Random random, double rateHz)
{
    private const double VfMicrovolts = 480;
    private const double AfMicrovolts = 45;
    private const double FadeSeconds = 0.15;
    private const double MotionHz = 3;
    private const int NoiseRows = 1 << 12;

    /// <summary>Noise reaches each lead in another measure.</summary>
    public static readonly Vector256<float> Pickup = BeatShapes.Leads(0.7f, 1, 0.6f, -0.8f, 0.9f, 0.5f, -0.7f, 0.8f);

    /// <summary>Rows of white noise with a standard deviation of 1, to draw from.</summary>
    private static readonly Vector256<float>[] WhiteRows = MakeWhite();

    private readonly float _fade = (float)(1 - Math.Exp(-1 / (FadeSeconds * rateHz)));
    private readonly float _motionStep = (float)(2 * Math.Sin(Math.PI * MotionHz / rateHz));
    private Vector256<float> _motion;
    private Vector256<float> _motionIntegral;
    private double _wander;
    private double _vf;
    private double _af;

    /// <summary>White noise with a standard deviation of 1, another on each channel.</summary>
    public static Vector256<float> White(Random random) => WhiteRows[random.Next(NoiseRows)];

    /// <summary>One step of a state-variable filter with a Q of 1.</summary>
    public static void BandPass(Vector256<float> input, float step, ref Vector256<float> output, ref Vector256<float> integral)
    {
        integral += output * step;
        output += (input - integral - output) * step;
    }

    public Vector256<float> Next(Scene scene, double seconds)
    {
        _wander += (scene.WanderMicrovolts - _wander) * _fade;
        Vector256<float> sum = (White(random) * (float)scene.MuscleMicrovolts) + (Pickup * (float)(_wander * Sine(Heart.BreathsPerSecond, seconds)));
        if (scene.MainsMicrovolts != 0)
        {
            sum += Pickup * (float)(scene.MainsMicrovolts * Sine(scene.MainsHz, seconds));
        }

        return sum + Motion(scene) + Fibrillation(scene, seconds);
    }

    private static double Sine(double hertz, double seconds, double turns = 0) => double.SinPi(2 * ((hertz * seconds) + turns));

    private static Vector256<float>[] MakeWhite()
    {
        var random = new Random(1);
        float[] values = new float[NoiseRows * Vector256<float>.Count];
        for (int i = 0; i < values.Length / 2; i++)
        {
            values[i] = (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble()));
            values[i + (values.Length / 2)] = -values[i];
        }

        return [.. Enumerable.Range(0, NoiseRows).Select(row => Vector256.Create(values, row * Vector256<float>.Count))];
    }

    /// <summary>White noise through a broad band-pass, scaled to keep the asked size.</summary>
    private Vector256<float> Motion(Scene scene)
    {
        if (scene.MotionMicrovolts == 0 && Vector256.LessThanAll(Vector256.Abs(_motion) + Vector256.Abs(_motionIntegral), Vector256.Create(0.01f)))
        {
            return default;
        }

        BandPass(White(random) * (float)(scene.MotionMicrovolts * Math.Sqrt(2 / _motionStep)), _motionStep, ref _motion, ref _motionIntegral);
        return _motion;
    }

    /// <summary>Waves whose rate, size and direction all wander, on periods that never line up.</summary>
    private Vector256<float> Fibrillation(Scene scene, double t)
    {
        _vf += ((scene.Rhythm == HeartRhythm.Vf ? VfMicrovolts * scene.Gain : 0) - _vf) * _fade;
        _af += ((scene.Rhythm == HeartRhythm.AtrialFibrillation ? AfMicrovolts * scene.Gain : 0) - _af) * _fade;
        (_vf, _af) = (Math.Abs(_vf) < 0.01 ? 0 : _vf, Math.Abs(_af) < 0.01 ? 0 : _af);
        if (_vf == 0 && _af == 0)
        {
            return default;
        }

        double drift = (0.3 * Sine(0.37, t)) + (0.12 * Sine(0.93, t));
        double first = ((1 + (0.4 * Sine(0.43, t))) * Sine(5.1, t, drift)) + (0.3 * Sine(7.3, t, -drift)) + (0.2 * Sine(3.4, t));
        double second = ((1 + (0.4 * Sine(0.29, t))) * Sine(5.3, t, 0.25 + drift)) + (0.3 * Sine(6.7, t, -drift));
        return (BeatShapes.Fibrillation.First * (float)(_vf * first)) + (BeatShapes.Fibrillation.Second * (float)(_vf * second))
            + (BeatShapes.Atrial * (float)(_af * Sine(6.4, t, 2 * drift)));
    }
}
