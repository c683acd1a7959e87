namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>A logistic model of whether one lead's window shows ventricular fibrillation or flutter.</summary>
    internal static class VfScore
    {
        /// <summary>A score is the natural logarithm of the odds, times this.</summary>
        public const int One = 256;

        /// <summary>The weights are one for each <see cref="WaveFeature"/>, then the constant, all times <see cref="One"/>.</summary>
        public static int Of(int[] features, short[] weights)
        {
            int sum = 0;
            for (int i = 0; i < LeadWaveform.FeatureCount; i++)
            {
                sum += weights[i] * Log2Q8(features[i]);
            }

            return (sum >> 8) + weights[LeadWaveform.FeatureCount];
        }

        /// <summary>256 log2(value + 1), to within 5.</summary>
        public static int Log2Q8(int value)
        {
            // Shifts the value into 256 to 511. Most are between 2^8 and 2^18.
            int log = 8 << 8;
            value++;
            if (value < 256)
            {
                value <<= 8;
                log = 0;
            }

            while (value >= 4096)
            {
                value >>= 4;
                log += 4 << 8;
            }

            if (value >= 1024)
            {
                value >>= 2;
                log += 2 << 8;
            }

            if (value >= 512)
            {
                value >>= 1;
                log += 1 << 8;
            }

            // A parabola through log2 at 1 and 2.
            return log + value - 256 + (((value - 256) * (512 - value) * 89) >> 16);
        }
    }
}
