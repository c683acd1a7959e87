using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace EcgMonitor.Review.Wavelets;

/// <summary>A signal's modes, the fastest first, and what is left of it. Together they sum to the signal.</summary>
internal sealed record Decomposition(IReadOnlyList<float[]> Modes, float[] Residue);

/// <summary>
/// Complete ensemble empirical mode decomposition. Each mode is the mean first mode of an ensemble of copies of the residue so far, each
/// with its own noise: white noise for the first mode, and that noise's k-th mode for mode k + 1. Each noise is used with both signs.
/// </summary>
internal static class Ceemd
{
    public const int DefaultSeed = 1;

    private const int NoisePairs = 25;

    /// <summary>The white noise's standard deviation, against that of the residue that it is added to.</summary>
    private const float NoiseLevel = 0.2f;

    /// <summary>The signal without its first two modes, as in the paper.</summary>
    public static float[] Denoise(float[] signal, int seed = DefaultSeed) => Decompose(signal, seed, maxModes: 2).Residue;

    public static Decomposition Decompose(float[] signal, int seed = DefaultSeed, int maxModes = 20)
    {
        var sifter = new Sifter(signal.Length);
        var normal = new Normal(new Random(seed));
        float[][] noises = [.. Enumerable.Range(0, NoisePairs).Select(_ => signal.Select(_ => (float)normal.Sample()).ToArray())];
        float[] residue = [.. signal];
        List<float[]> modes = [];
        while (modes.Count < maxModes && sifter.Oscillates(residue))
        {
            float[] mode = new float[signal.Length];
            foreach (float[] noise in noises)
            {
                AddMember(sifter, residue, modes.Count == 0 ? noise : TakeMode(sifter, noise), mode);
            }

            TensorPrimitives.Subtract(residue, mode, residue);
            modes.Add(mode);
        }

        return new Decomposition(modes, residue);
    }

    /// <summary>Removes the noise's fastest mode from it, and returns that mode.</summary>
    private static float[] TakeMode(Sifter sifter, float[] noise)
    {
        float[] mode = [.. noise];
        sifter.ToFirstMode(mode);
        TensorPrimitives.Subtract(noise, mode, noise);
        return mode;
    }

    private static void AddMember(Sifter sifter, float[] residue, float[] noise, float[] mean)
    {
        float gain = NoiseLevel * TensorPrimitives.StdDev<float>(residue);
        float[] member = new float[residue.Length];
        foreach (int sign in (ReadOnlySpan<int>)[1, -1])
        {
            TensorPrimitives.MultiplyAdd(noise, sign * gain, residue, member);
            sifter.ToFirstMode(member);
            TensorPrimitives.MultiplyAdd(member, 0.5f / NoisePairs, mean, mean);
        }
    }
}
