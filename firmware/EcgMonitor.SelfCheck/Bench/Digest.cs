namespace EcgMonitor.SelfCheck
{
    /// <summary>A running hash of integers.</summary>
    internal sealed class Digest
    {
        /// <summary>The multiplier of the 32-bit FNV hash.</summary>
        private const int FnvPrime = 16777619;

        public int Value;

        public void Add(int value)
        {
            // The product alone would never carry a high bit down.
            int mixed = (Value ^ value) * FnvPrime;
            Value = mixed + (mixed >> 15) + 1;
        }

        public void Add(int[] values)
        {
            foreach (int value in values)
            {
                Add(value);
            }
        }
    }
}
