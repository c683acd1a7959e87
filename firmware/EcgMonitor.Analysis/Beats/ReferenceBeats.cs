using System;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The KLT paper's reference beats on one lead, and its three measures of a beat against them.</summary>
    internal sealed class ReferenceBeats
    {
        public const int Usual = 5;

        // The paper's 0.05, from millivolts.
        private const int SignificantMicrovolts = 50;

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

        public void Clear()
        {
            Count = _next = 0;
            Array.Clear(_sum, 0, KltVector.Length);
        }

        /// <summary>Adds a reference, in place of the oldest once there are enough.</summary>
        public void Add(int[] coefficients)
        {
            int[] slot = _beats[_next], sum = _sum, mean = _mean;
            if (Count < _beats.Length)
            {
                Count++;
                Array.Clear(slot, 0, KltVector.Length);
            }

            int count = Count;
            for (int i = 0; i < KltVector.Length; i++)
            {
                mean[i] = (sum[i] += coefficients[i] - slot[i]) / count;
            }

            Array.Copy(coefficients, 0, slot, 0, KltVector.Length);
            _signs[_next] = Signs(coefficients);
            _next = (_next + 1) % _beats.Length;
        }

        public void Compare(int[] coefficients)
        {
            int signs = Signs(coefficients), nearest = int.MaxValue, coinc = 0;
            for (int i = Count - 1; i >= 0; i--)
            {
                int difference = Difference(coefficients, _beats[i]);
                nearest = difference < nearest ? difference : nearest;

                // A pair counts when either of its coefficients is significant.
                int pairs = (signs | _signs[i]) >> KltVector.Length;
                int opposed = pairs & (signs ^ _signs[i]);
                int agreement = opposed == 0 ? 100 : 100 * Ones(pairs ^ opposed) / Ones(pairs);
                coinc = agreement > coinc ? agreement : coinc;
            }

            Csum = Count == 0 ? 0 : Difference(coefficients, _mean);
            CsumMin = Count == 0 ? 0 : nearest;
            Coinc = Count == 0 ? 100 : coinc;
        }

        // Ten bits for the coefficients that are negative, and above them ten for those that are significant.
        private static int Signs(int[] coefficients)
        {
            int bits = 0;
            for (int i = 0; i < KltVector.Length; i++)
            {
                int c = coefficients[i];
                bits = (bits << 1) - (c >> 31) + (c / (SignificantMicrovolts + 1) == 0 ? 0 : 1 << KltVector.Length);
            }

            return bits;
        }

        private static int Ones(int tenBits)
        {
            int pairs = tenBits - ((tenBits >> 1) & 0x155);
            return ((pairs & 0x333) + ((pairs >> 2) & 0x333)) % 15;
        }

        // Unrolled, since a loop would double its cost.
        private static int Difference(int[] a, int[] b)
        {
            int d;
            return ((d = a[0] - b[0]) < 0 ? -d : d) + ((d = a[1] - b[1]) < 0 ? -d : d) + ((d = a[2] - b[2]) < 0 ? -d : d)
                + ((d = a[3] - b[3]) < 0 ? -d : d) + ((d = a[4] - b[4]) < 0 ? -d : d) + ((d = a[5] - b[5]) < 0 ? -d : d)
                + ((d = a[6] - b[6]) < 0 ? -d : d) + ((d = a[7] - b[7]) < 0 ? -d : d) + ((d = a[8] - b[8]) < 0 ? -d : d)
                + ((d = a[9] - b[9]) < 0 ? -d : d);
        }
    }
}
