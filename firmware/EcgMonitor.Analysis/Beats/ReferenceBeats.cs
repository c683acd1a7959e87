using System;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The KLT paper's reference beats on one lead, and its three measures of a beat against them.</summary>
    internal sealed class ReferenceBeats
    {
        /// <summary>The paper's number of references.</summary>
        public const int Usual = 5;

        // The paper's 0.05, from millivolts.
        private const int SignificantMicrovolts = 50;

        // A beat's signs are ten bits for the coefficients that are negative, and above them ten for those that are significant.
        private const int NegativeBit = 1;
        private const int SignificantBit = 1 << KltVector.Length;

        // Ten bits are counted in two halves, by a table.
        private const int HalfBits = KltVector.Length / 2;
        private const int HalfMask = (1 << HalfBits) - 1;

        private static readonly sbyte[] OnesInHalf = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4, 1, 2, 2, 3, 2, 3, 3, 4, 2, 3, 3, 4, 3, 4, 4, 5 };

        /// <summary>CSUM: the summed absolute difference from the references' mean.</summary>
        public int Csum;

        /// <summary>CSUM_MIN: the same from the nearest reference.</summary>
        public int CsumMin;

        /// <summary>COINC in percent: the best share of significant coefficient pairs that agree in sign.</summary>
        public int Coinc;

        public int Count;

        // The references' mean, and after it the references.
        private readonly int[][] _rows;
        private readonly int[] _signs;
        private readonly int[] _sum = new int[KltVector.Length];
        private int _next;

        public ReferenceBeats(int capacity)
        {
            _rows = new int[1 + capacity][];
            _signs = new int[capacity];
            for (int i = 0; i <= capacity; i++)
            {
                _rows[i] = new int[KltVector.Length];
            }
        }

        public void Clear()
        {
            Count = 0;
            _next = 0;
            Array.Clear(_sum, 0, KltVector.Length);
        }

        /// <summary>Adds a reference, in place of the oldest once there are enough.</summary>
        public void Add(int[] coefficients)
        {
            int[] sum = _sum, mean = _rows[0];
            int next = _next, capacity = _signs.Length;
            int[] slot = _rows[1 + next];
            if (Count < capacity)
            {
                Count++;
                Array.Clear(slot, 0, KltVector.Length);
            }

            int count = Count;
            for (int i = 0; i < KltVector.Length; i++)
            {
                int total = sum[i] + coefficients[i] - slot[i];
                sum[i] = total;
                mean[i] = total / count;
            }

            Array.Copy(coefficients, 0, slot, 0, KltVector.Length);
            _signs[next] = Signs(coefficients);
            _next = (next + 1) % capacity;
        }

        public void Compare(int[] coefficients)
        {
            if (Count == 0)
            {
                Csum = 0;
                CsumMin = 0;
                Coinc = 100;
                return;
            }

            MeasureDifferences(coefficients);
            Coinc = BestAgreementPercent(Signs(coefficients));
        }

        private static int Signs(int[] coefficients)
        {
            int bits = 0;
            for (int i = 0; i < KltVector.Length; i++)
            {
                int coefficient = coefficients[i];
                if (coefficient < 0)
                {
                    bits = (bits << 1) | (coefficient < -SignificantMicrovolts ? SignificantBit | NegativeBit : NegativeBit);
                }
                else
                {
                    bits = (bits << 1) | (coefficient > SignificantMicrovolts ? SignificantBit : 0);
                }
            }

            return bits;
        }

        // Unrolled over the coefficients, since a loop would double its cost.
        private void MeasureDifferences(int[] c)
        {
            int c0 = c[0], c1 = c[1], c2 = c[2], c3 = c[3], c4 = c[4], c5 = c[5], c6 = c[6], c7 = c[7], c8 = c[8], c9 = c[9];
            int nearest = int.MaxValue;
            for (int i = Count; i >= 0; i--)
            {
                int[] row = _rows[i];
                int d0 = c0 - row[0], d1 = c1 - row[1], d2 = c2 - row[2], d3 = c3 - row[3], d4 = c4 - row[4];
                int d5 = c5 - row[5], d6 = c6 - row[6], d7 = c7 - row[7], d8 = c8 - row[8], d9 = c9 - row[9];
                int difference = (d0 < 0 ? -d0 : d0) + (d1 < 0 ? -d1 : d1) + (d2 < 0 ? -d2 : d2) + (d3 < 0 ? -d3 : d3) + (d4 < 0 ? -d4 : d4)
                    + (d5 < 0 ? -d5 : d5) + (d6 < 0 ? -d6 : d6) + (d7 < 0 ? -d7 : d7) + (d8 < 0 ? -d8 : d8) + (d9 < 0 ? -d9 : d9);
                if (i == 0)
                {
                    Csum = difference;
                }
                else if (difference < nearest)
                {
                    nearest = difference;
                }
            }

            CsumMin = nearest;
        }

        private int BestAgreementPercent(int signs)
        {
            sbyte[] ones = OnesInHalf;
            int best = 0;
            for (int i = Count - 1; i >= 0; i--)
            {
                // A pair counts when either of its coefficients is significant.
                int other = _signs[i];
                int pairs = (signs | other) >> KltVector.Length;
                int agreed = pairs & ~(signs ^ other);
                if (agreed == pairs)
                {
                    return 100;
                }

                int percent = 100 * (ones[agreed & HalfMask] + ones[agreed >> HalfBits]) / (ones[pairs & HalfMask] + ones[pairs >> HalfBits]);
                if (percent > best)
                {
                    best = percent;
                }
            }

            return best;
        }
    }
}
