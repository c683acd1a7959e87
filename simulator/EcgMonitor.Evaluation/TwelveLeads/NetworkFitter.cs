using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EcgMonitor.Interpretation;

namespace EcgMonitor.Evaluation.TwelveLeads;

/// <summary>Standardised inputs, and for each output its target and its weight in the loss.</summary>
internal sealed record Example(float[] Inputs, float[] Targets, float[] LossWeights);

/// <summary>
/// Fits one hidden layer by Adam on the cross-entropy, with weight decay and noise on the inputs. It has one thread, seeded numbers and
/// vectors of a fixed width without fused products, so that every machine gives the same weights.
/// </summary>
internal sealed class NetworkFitter
{
    private const int Hidden = Network.HiddenUnits;
    private const int Lanes = 8;

    // Chosen on folds 7 and 8 of PTB-XL after fitting on 1 to 6. The AUC changes by about 0.001 when any of them is halved.
    private const int Epochs = 50;
    private const int BatchSize = 128;
    private const float LearningRate = 0.004f;
    private const float WeightDecay = 0.1f;
    private const float InputNoise = 0.25f;
    private const int WarmUpSteps = 50;
    private const float MeanRate = 0.1f;
    private const float SquareRate = 0.01f;

    /// <summary>The noise is cut from one long table at a random place.</summary>
    private const int NoiseValues = 1 << 16;

    private readonly int _inputs;
    private readonly int _outputs;
    private readonly Random _random = new(1);

    // A row of hidden units for each input, then their biases, then a row for each output, then the outputs' biases.
    private readonly float[] _weights, _gradient, _mean, _square;
    private readonly float[] _noise, _noisy;
    private readonly float[] _active = new float[Hidden], _error = new float[Hidden];

    private NetworkFitter(IReadOnlyList<Example> examples)
    {
        (_inputs, _outputs) = (examples[0].Inputs.Length, examples[0].Targets.Length);
        _weights = [.. Enumerable.Range(0, OutputBiasesAt + _outputs).Select(at => Gaussian() * (at < HiddenBiasesAt ? 0.7f / MathF.Sqrt(_inputs) : 0.1f))];
        (_gradient, _mean, _square) = (new float[_weights.Length], new float[_weights.Length], new float[_weights.Length]);
        _noise = [.. Enumerable.Range(0, NoiseValues + _inputs).Select(_ => Gaussian() * InputNoise)];
        _noisy = new float[_inputs + 1];
        _noisy[_inputs] = 1;
        for (int output = 0; output < _outputs; output++)
        {
            int positives = examples.Count(example => example.Targets[output] > 0);
            _weights[OutputBiasesAt + output] = (float)Math.Log((positives + 1.0) / (examples.Count - positives + 1));
        }
    }

    private int HiddenBiasesAt => _inputs * Hidden;

    private int OutputRowsAt => HiddenBiasesAt + Hidden;

    private int OutputBiasesAt => OutputRowsAt + (_outputs * Hidden);

    public static NetworkFitter Fit(IReadOnlyList<Example> examples)
    {
        var fitter = new NetworkFitter(examples);
        Example[] order = [.. examples];
        (int step, int steps) = (0, Epochs * (order.Length / BatchSize));
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            fitter._random.Shuffle(order);
            for (int start = 0; start + BatchSize <= order.Length; start += BatchSize)
            {
                foreach (Example example in order.AsSpan(start, BatchSize))
                {
                    fitter.AddGradient(example);
                }

                fitter.Descend(++step, steps);
            }
        }

        return fitter;
    }

    public float InputWeight(int unit, int input) => _weights[(input * Hidden) + unit];

    public float HiddenBias(int unit) => _weights[HiddenBiasesAt + unit];

    public float OutputWeight(int output, int unit) => _weights[OutputRowsAt + (output * Hidden) + unit];

    public float OutputBias(int output) => _weights[OutputBiasesAt + output];

    private static Span<Vector256<float>> Vectors(float[] values) => MemoryMarshal.Cast<float, Vector256<float>>(values.AsSpan());

    /// <summary>Adds a multiple of one row of hidden units to another.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private static void AddRow(Span<Vector256<float>> sum, int sumRow, Span<Vector256<float>> rows, int row, float factor)
    {
        for (int i = 0; i < Hidden / Lanes; i++)
        {
            sum[(sumRow * (Hidden / Lanes)) + i] += rows[(row * (Hidden / Lanes)) + i] * factor;
        }
    }

    /// <summary>The sum of twelve uniform numbers, which needs no function whose last bit could differ.</summary>
    private float Gaussian() => (float)(Enumerable.Range(0, 12).Sum(_ => _random.NextDouble()) - 6);

    private void AddGradient(Example example)
    {
        Span<Vector256<float>> weights = Vectors(_weights), gradient = Vectors(_gradient), active = Vectors(_active), error = Vectors(_error);
        float[] inputs = _noisy;
        System.Numerics.Tensors.TensorPrimitives.Add(example.Inputs, _noise.AsSpan(_random.Next(NoiseValues), _inputs), inputs);
        active.Clear();
        error.Clear();
        for (int input = 0; input < inputs.Length; input++)
        {
            AddRow(active, 0, weights, input, inputs[input]);
        }

        System.Numerics.Tensors.TensorPrimitives.Max(_active, 0, _active);
        for (int output = 0; output < _outputs; output++)
        {
            int row = inputs.Length + output;
            float logOdds = _weights[OutputBiasesAt + output];
            for (int unit = 0; unit < Hidden; unit++)
            {
                logOdds += _active[unit] * _weights[(row * Hidden) + unit];
            }

            float miss = ((float)(1 / (1 + Math.Exp(-logOdds))) - example.Targets[output]) * example.LossWeights[output];
            _gradient[OutputBiasesAt + output] += miss;
            AddRow(gradient, row, active, 0, miss);
            AddRow(error, 0, weights, row, miss);
        }

        for (int i = 0; i < error.Length; i++)
        {
            error[i] &= Vector256.GreaterThan(active[i], Vector256<float>.Zero);
        }

        for (int input = 0; input < inputs.Length; input++)
        {
            AddRow(gradient, input, error, 0, inputs[input]);
        }
    }

    /// <summary>The rate rises over the first steps and then falls evenly to nothing.</summary>
    private void Descend(int step, int steps)
    {
        float rate = LearningRate * Math.Min(1, (float)step / WarmUpSteps) * (1 - ((float)step / steps));
        float unbias = (float)(1 / (1 - Math.Pow(1 - SquareRate, step)));
        for (int at = 0; at < _weights.Length; at++)
        {
            float gradient = _gradient[at];
            _mean[at] += MeanRate * (gradient - _mean[at]);
            _square[at] += SquareRate * ((gradient * gradient) - _square[at]);
            float decay = at < OutputBiasesAt ? WeightDecay * _weights[at] : 0;
            _weights[at] -= rate * ((_mean[at] / (MathF.Sqrt(_square[at] * unbias) + 1e-6f)) + decay);
        }

        Array.Clear(_gradient);
    }
}
