using System.Numerics.Tensors;

namespace EcgMonitor.Review.Similar;

/// <summary>The paper's short description of a beat: the level-4 wavelet approximations of the QT interval in X, Y and Z, end to end.</summary>
internal static class FeatureVector
{
    public const int Length = 48;

    private const int Levels = 4;

    /// <summary>Kors's regression matrix. Its columns are <see cref="AverageBeat.Leads"/>.</summary>
    private static readonly float[][] Kors =
    [
        [0.38f, -0.07f, -0.13f, 0.05f, -0.01f, 0.14f, 0.06f, 0.54f],
        [-0.07f, 0.93f, 0.06f, -0.02f, -0.05f, 0.06f, -0.17f, 0.13f],
        [0.11f, -0.23f, -0.43f, -0.06f, -0.14f, -0.20f, -0.11f, 0.31f],
    ];

    /// <summary>The scaling filter of the symlet with four vanishing moments. The paper names no wavelet; this one is smooth and nearly symmetric.</summary>
    private static readonly float[] Symlet4 = [-0.0757657f, -0.0296355f, 0.4976187f, 0.8037388f, 0.2978578f, -0.0992195f, -0.0126040f, 0.0322231f];

    public static float[] Of(AverageBeat beat) => [.. FrankLeads(beat.Microvolts).SelectMany(axis => Approximation(axis[AverageBeat.Qt]))];

    /// <summary>X, Y and Z from the eight leads, which are of one length and lie one after the other.</summary>
    public static float[][] FrankLeads(float[] leads) => [.. Kors.Select(weights =>
    {
        float[] axis = new float[leads.Length / weights.Length];
        for (int lead = 0; lead < weights.Length; lead++)
        {
            TensorPrimitives.MultiplyAdd(leads.AsSpan(lead * axis.Length, axis.Length), weights[lead], axis, axis);
        }

        return axis;
    })];

    /// <summary>One coefficient for 16 samples. Beyond its ends the signal is taken to keep its value.</summary>
    public static float[] Approximation(float[] signal)
    {
        const int MainTap = 3;
        for (int level = 0; level < Levels; level++)
        {
            float[] half = new float[signal.Length / 2];
            for (int i = 0; i < half.Length; i++)
            {
                for (int tap = 0; tap < Symlet4.Length; tap++)
                {
                    half[i] += Symlet4[tap] * signal[Math.Clamp((2 * i) + 1 + tap - MainTap, 0, signal.Length - 1)];
                }
            }

            signal = half;
        }

        return signal;
    }
}
