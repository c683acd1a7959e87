using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Evaluation.Atrial;

internal sealed record AfSample(int[] Features, bool IsAf, double Weight);

/// <summary>Fits the network of <see cref="AfScore"/> by Adam on all samples at once, from a seeded start. The parameters have the table's order.</summary>
internal static class AfNetworkFitter
{
    private const int Inputs = AfFeature.Count;
    private const int PerUnit = Inputs + 2;
    private const int Size = (AfScore.HiddenUnits * PerUnit) + 1;
    private const int Steps = 600;
    private const double LearningRate = 0.05;
    private const double WeightDecay = 5e-4;

    public static short[] Fit(AfSample[] samples)
    {
        double[] means = [.. Enumerable.Range(0, Inputs).Select(i => samples.Average(sample => sample.Features[i]))];
        double[] spreads = [.. means.Select((mean, i) => Math.Sqrt(samples.Average(sample => (sample.Features[i] - mean) * (sample.Features[i] - mean))) + 1)];
        double[][] inputs = [.. samples.Select(sample => sample.Features.Select((value, i) => (value - means[i]) / spreads[i]).ToArray())];
        double total = samples.Sum(sample => sample.Weight);

        // Half of the units begin by speaking for AF, and half against.
        var random = new Random(1);
        double[] fit = [.. Enumerable.Range(0, Size).Select(at => at % PerUnit == PerUnit - 1 ? (at / PerUnit % 2) - 0.5 : 0.4 * (random.NextDouble() - 0.5))];
        double[] momentum = new double[Size], energy = new double[Size];
        for (int step = 1; step <= Steps; step++)
        {
            double[] slope = [.. fit.Select((value, at) => at % PerUnit == Inputs || at == Size - 1 ? 0 : WeightDecay * value)];
            for (int n = 0; n < samples.Length; n++)
            {
                AddSlope(fit, inputs[n], samples[n].IsAf, samples[n].Weight / total, slope);
            }

            double rate = LearningRate * (Steps + 1 - step) / Steps;
            for (int at = 0; at < Size; at++)
            {
                momentum[at] += 0.1 * (slope[at] - momentum[at]);
                energy[at] += 0.01 * ((slope[at] * slope[at]) - energy[at]);
                fit[at] -= rate * momentum[at] / (1 - Math.Pow(0.9, step)) / (Math.Sqrt(energy[at] / (1 - Math.Pow(0.99, step))) + 1e-8);
            }
        }

        return ForRawFeatures(fit, means, spreads);
    }

    private static void AddSlope(double[] fit, double[] input, bool isAf, double weight, double[] slope)
    {
        Span<double> activations = stackalloc double[AfScore.HiddenUnits];
        double score = fit[^1];
        for (int unit = 0, at = 0; unit < activations.Length; unit++, at += PerUnit)
        {
            double sum = fit[at + Inputs];
            for (int i = 0; i < Inputs; i++)
            {
                sum += fit[at + i] * input[i];
            }

            activations[unit] = Math.Max(sum, 0);
            score += activations[unit] * fit[at + Inputs + 1];
        }

        double error = weight * ((1 / (1 + Math.Exp(-score))) - (isAf ? 1 : 0));
        slope[^1] += error;
        for (int unit = 0, at = 0; unit < activations.Length; unit++, at += PerUnit)
        {
            double back = activations[unit] > 0 ? error * fit[at + Inputs + 1] : 0;
            slope[at + Inputs + 1] += error * activations[unit];
            slope[at + Inputs] += back;
            for (int i = 0; i < Inputs; i++)
            {
                slope[at + i] += back * input[i];
            }
        }
    }

    /// <summary>Folds the inputs' means and spreads into the weights. The constants make up for the rounding of the others.</summary>
    private static short[] ForRawFeatures(double[] fit, double[] means, double[] spreads)
    {
        double[] raw = [.. fit.Select(value => value * AfScore.One)];
        for (int at = 0; at < Size - 1; at += PerUnit)
        {
            for (int i = 0; i < Inputs; i++)
            {
                raw[at + i] = Math.Round(raw[at + i] * AfFeature.One / spreads[i]);
                raw[at + Inputs] -= raw[at + i] * means[i] / AfFeature.One;
            }
        }

        return [.. raw.Select(value => checked((short)Math.Round(value)))];
    }
}
