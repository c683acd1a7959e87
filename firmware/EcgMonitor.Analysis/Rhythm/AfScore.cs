namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>A network with one small hidden layer, which weighs the <see cref="AfFeature"/>s.</summary>
    internal static class AfScore
    {
        /// <summary>A score is the natural logarithm of the odds of AF, times this. So are the weights.</summary>
        public const int One = 256;

        public const int HiddenUnits = 4;

        /// <summary>For each hidden unit the weights are one for each feature, its constant and its output's. The score's constant comes last.</summary>
        public static int Of(int[] features, short[] weights)
        {
            int score = 0, at = 0;
            for (int unit = 0; unit < HiddenUnits; unit++)
            {
                int sum = 0;
                for (int i = 0; i < AfFeature.Count; i++)
                {
                    sum += weights[at + i] * features[i];
                }

                at += AfFeature.Count;
                int activation = (sum / AfFeature.One) + weights[at];
                if (activation > 0)
                {
                    score += activation * weights[at + 1];
                }

                at += 2;
            }

            return (score / One) + weights[at];
        }
    }
}
