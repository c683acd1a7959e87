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

        private readonly int[][] _beats;
        private readonly int[] _signs;
        private readonly int[] _sum = new int[KltVector.Length];
        private readonly int[] _mean = new int[KltVector.Length];
        private int _next;

        public ReferenceBeats(int capacity)
        {
            _beats = new int[capacity][];
            _signs = new int[capacity];
            for (int i = 0; i < capacity; i++)
            {
                _beats[i] = new int[KltVector.Length];
            }
        }

        public void Clear() => Count = 0;

        /// <summary>Adds a reference, in place of the oldest once there are enough.</summary>
        public void Add(int[] coefficients)
        {
            int[] sum = _sum, mean = _mean;
            if (Count == 0)
            {
                _next = 0;
                Array.Clear(sum, 0, KltVector.Length);
            }

            int[] slot = _beats[_next];
            if (Count < _beats.Length)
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
            _signs[_next] = Signs(coefficients);
            _next = (_next + 1) % _beats.Length;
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

            int[][] beats = _beats;
            int nearest = int.MaxValue;
            for (int i = Count - 1; i >= 0; i--)
            {
                int difference = Difference(coefficients, beats[i]);
                if (difference < nearest)
                {
                    nearest = difference;
                }
            }

            Csum = Difference(coefficients, _mean);
            CsumMin = nearest;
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

        // Unrolled, since a loop would double its cost.
        private static int Difference(int[] a, int[] b)
        {
            int d0 = a[0] - b[0], d1 = a[1] - b[1], d2 = a[2] - b[2], d3 = a[3] - b[3], d4 = a[4] - b[4];
            int d5 = a[5] - b[5], d6 = a[6] - b[6], d7 = a[7] - b[7], d8 = a[8] - b[8], d9 = a[9] - b[9];
            return (d0 < 0 ? -d0 : d0) + (d1 < 0 ? -d1 : d1) + (d2 < 0 ? -d2 : d2) + (d3 < 0 ? -d3 : d3) + (d4 < 0 ? -d4 : d4)
                + (d5 < 0 ? -d5 : d5) + (d6 < 0 ? -d6 : d6) + (d7 < 0 ? -d7 : d7) + (d8 < 0 ? -d8 : d8) + (d9 < 0 ? -d9 : d9);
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
