using EcgMonitor.Analysis.Triage;
using EcgMonitor.Interpretation;

namespace EcgMonitor.Evaluation.TwelveLeads;

/// <summary>A sum of products with whole numbers, and a bias.</summary>
internal sealed record Neuron(int[] Weights, int Bias)
{
    public int Sum(int[] inputs) => Bias + System.Numerics.Tensors.TensorPrimitives.Dot<int>(Weights, inputs);
}

/// <summary>The fitted model in the device's integers. <paramref name="Thresholds"/> are log-odds, by the names that they get in the source.</summary>
internal sealed record TwelveLeadModel(WaveBases Bases, short[] Knees, Neuron[] Hidden, Neuron[] Outputs, IReadOnlyList<(string Name, int LogOdds)> Thresholds)
{
    // A hidden sum is shifted by the first, and an output's by the second. At the inputs' bounds no sum comes near the end of an int.
    public const int HiddenShiftBits = 6;
    public const int OutputShiftBits = 10;

    /// <summary>The largest weight of each hidden unit becomes this, which is the most that a short IL constant holds.</summary>
    private const double LargestWeight = sbyte.MaxValue;

    /// <summary>Folds the inputs' standardisation into the weights, and rounds them. A rectified unit's scale can be made good in the next layer.</summary>
    public static TwelveLeadModel Of(WaveBases bases, short[] knees, double[] means, double[] deviations, NetworkFitter fit)
    {
        int[] units = [.. Enumerable.Range(0, Network.HiddenUnits)];
        double[][] weights = [.. units.Select(unit => deviations.Select((deviation, input) => fit.InputWeight(unit, input) / deviation).ToArray())];
        double[] scales = [.. weights.Select(row => LargestWeight / row.Max(Math.Abs))];
        Neuron[] hidden = [.. units.Select(unit =>
        {
            int[] rounded = [.. weights[unit].Select(weight => Round(weight * scales[unit]))];
            return new Neuron(rounded, Round((fit.HiddenBias(unit) * scales[unit]) - rounded.Zip(means, (weight, mean) => weight * mean).Sum()));
        })];
        const double OutputScale = TwelveLeadReading.LogOddsScale << OutputShiftBits;
        Neuron[] outputs = [.. Enumerable.Range(0, Network.Outputs).Select(output => new Neuron(
            [.. units.Select(unit => Round(fit.OutputWeight(output, unit) * OutputScale * (1 << HiddenShiftBits) / scales[unit]))], Round(fit.OutputBias(output) * OutputScale)))];
        return new TwelveLeadModel(bases, knees, hidden, outputs, []);
    }

    /// <summary>What the generated code gives, by <see cref="Output"/>.</summary>
    public int[] LogOdds(MedianRecord median)
    {
        int[] inputs = median.Inputs(Bases);
        Network.Compress(inputs, Knees, 0, inputs.Length);
        int[] active = [.. Hidden.Select(unit => Math.Max(unit.Sum(inputs), 0) >> HiddenShiftBits)];
        return [.. Outputs.Select(output => output.Sum(active) >> OutputShiftBits)];
    }

    private static int Round(double value) => (int)Math.Round(value);
}
