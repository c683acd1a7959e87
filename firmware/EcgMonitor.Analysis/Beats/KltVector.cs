using System;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>A beat's shape on one lead: its first ten KLT coefficients, in microvolts. Loops over them are unrolled, which halves their cost.</summary>
    internal sealed class KltVector
    {
        /// <summary>As in the KLT paper.</summary>
        public const int Length = 10;

        /// <summary>The paper's window of 200 ms, here 25 samples 8 ms apart. It begins 64 ms before the beat's middle.</summary>
        public const int WindowSamples = 25;
        public const int WindowStrideFrames = 2;
        public const int WindowLeadFrames = 16;

        /// <summary>The distance of two unrelated shapes, which makes distances thousandths.</summary>
        public const int Unrelated = 1000;

        /// <summary>The distance of a shape from its negative, and the largest there is.</summary>
        public const int Opposite = 2 * Unrelated;

        public readonly int[] Coefficients = new int[Length];

        /// <summary>The sum of the squared coefficients, plus 1; 0 for a shape that is not known.</summary>
        public int Energy;

        public static int Dot(int[] a, int[] b) =>
            (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]) + (a[3] * b[3]) + (a[4] * b[4])
            + (a[5] * b[5]) + (a[6] * b[6]) + (a[7] * b[7]) + (a[8] * b[8]) + (a[9] * b[9]);

        /// <summary>The dot product with another shape; 0 if either is not known.</summary>
        public int Dot(KltVector other) => Energy == 0 || other.Energy == 0 ? 0 : Dot(Coefficients, other.Coefficients);

        /// <summary>The squared difference over the sum of both energies, so size counts as well as form. It takes the shapes' <see cref="Dot(KltVector)"/>.</summary>
        public int Distance(KltVector other, int dot) => dot == 0 ? Unrelated : Unrelated - (int)((long)dot * Opposite / ((long)Energy + other.Energy));

        /// <summary>The squared correlation with its sign, in thousandths: form alone. It takes the shapes' <see cref="Dot(KltVector)"/>.</summary>
        public int Likeness(KltVector other, int dot)
        {
            int squared = (int)((long)dot * dot / (((long)Energy * other.Energy / 1000) + 1));
            return dot < 0 ? -squared : squared;
        }

        /// <summary>Sets <see cref="Energy"/>. A shape too large for it, 9 mV all through the window, is no heartbeat and stays unknown.</summary>
        public void Measure()
        {
            int[] a = Coefficients;
            long a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4], a5 = a[5], a6 = a[6], a7 = a[7], a8 = a[8], a9 = a[9];
            long energy = 1 + (a0 * a0) + (a1 * a1) + (a2 * a2) + (a3 * a3) + (a4 * a4) + (a5 * a5) + (a6 * a6) + (a7 * a7) + (a8 * a8) + (a9 * a9);
            Energy = energy < int.MaxValue ? (int)energy : 0;
        }

        public void Forget() => Energy = 0;

        public void CopyFrom(KltVector other)
        {
            Array.Copy(other.Coefficients, 0, Coefficients, 0, Length);
            Energy = other.Energy;
        }

        /// <summary>Moves one part in <paramref name="beats"/> towards another shape.</summary>
        public void Average(KltVector other, int beats)
        {
            if (Energy == 0)
            {
                CopyFrom(other);
            }
            else if (other.Energy != 0)
            {
                int[] a = Coefficients, b = other.Coefficients;
                a[0] += (b[0] - a[0]) / beats;
                a[1] += (b[1] - a[1]) / beats;
                a[2] += (b[2] - a[2]) / beats;
                a[3] += (b[3] - a[3]) / beats;
                a[4] += (b[4] - a[4]) / beats;
                a[5] += (b[5] - a[5]) / beats;
                a[6] += (b[6] - a[6]) / beats;
                a[7] += (b[7] - a[7]) / beats;
                a[8] += (b[8] - a[8]) / beats;
                a[9] += (b[9] - a[9]) / beats;
                Measure();
            }
        }
    }
}
