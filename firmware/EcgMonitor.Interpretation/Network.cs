using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// Runs the fitted network, one hidden layer of rectified units, a slice at a time. Its weights are constants in generated code,
    /// where a product costs a sixth of one in a loop and no heap.
    /// </summary>
    internal sealed class Network
    {
        public const int HiddenUnits = 32;
        public const int Outputs = (int)Output.LimbReversal + 1;

        /// <summary>A compressed input lies between this and its negative.</summary>
        public const int FullInput = 256;

        private const int CompressSlices = 4;
        private const int InputsPerSlice = (NetworkInput.Count + CompressSlices - 1) / CompressSlices;

        /// <summary>Log-odds beyond 8 are certainty.</summary>
        private const int SureLogOdds = (8 * TwelveLeadReading.LogOddsScale) - 1;
        private const int LogOddsPerStep = TwelveLeadReading.LogOddsScale / 2;

        /// <summary>The logistic function at log-odds of 0, 0.5, 1 and so on, in parts of <see cref="TwelveLeadReading.FullScore"/>.</summary>
        private static readonly short[] Logistic = { 5000, 6225, 7311, 8176, 8808, 9241, 9526, 9707, 9820, 9890, 9933, 9959, 9975, 9985, 9991, 9994, 9997 };

        /// <summary>By <see cref="Output"/>, times <see cref="TwelveLeadReading.LogOddsScale"/>.</summary>
        public readonly int[] LogOdds = new int[Outputs];

        private readonly int[] _inputs;
        private readonly int[] _hidden;
        private int _slice;

        /// <summary>It compresses the inputs in place.</summary>
        public Network(int[] inputs, int[] hidden)
        {
            _inputs = inputs;
            _hidden = hidden;
        }

        /// <summary>Compresses the inputs between two places by x / (|x| + knee), so that small waves count and a wild one cannot swamp the rest.</summary>
        public static void Compress(int[] inputs, short[] knees, int from, int end)
        {
            for (int i = from; i < end; i++)
            {
                int value = inputs[i];
                inputs[i] = value * FullInput / (knees[i] + (value < 0 ? -value : value));
            }
        }

        public static int Score(int logOdds)
        {
            int size = Integers.Min(Integers.Abs(logOdds), SureLogOdds);
            int step = size / LogOddsPerStep;
            int below = Logistic[step];
            int score = below + ((Logistic[step + 1] - below) * (size % LogOddsPerStep) / LogOddsPerStep);
            return logOdds < 0 ? TwelveLeadReading.FullScore - score : score;
        }

        public void Start() => _slice = 0;

        /// <summary>True when <see cref="LogOdds"/> are new.</summary>
        public bool Step()
        {
            int slice = _slice;
            if (slice < CompressSlices)
            {
                int from = slice * InputsPerSlice;
                Compress(_inputs, FittedModel.Knees, from, Integers.Min(from + InputsPerSlice, NetworkInput.Count));
            }
            else
            {
                FittedModel.Run(slice - CompressSlices, _inputs, _hidden, LogOdds);
            }

            _slice = slice + 1;
            return _slice == CompressSlices + FittedModel.Slices;
        }
    }
}
