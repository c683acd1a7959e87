using System;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>A beat's shape on one lead: its first ten KLT coefficients, in microvolts.</summary>
    internal sealed class KltVector
    {
        public const int Length = 10;

        /// <summary>The window is 25 samples, 8 ms apart: 200 ms, from 64 ms before the beat.</summary>
        public const int WindowSamples = 25;
        public const int WindowStrideFrames = 2;
        public const int WindowLeadFrames = 16;

        /// <summary>The distance of two unrelated shapes. Opposite ones have twice this.</summary>
        public const int Unrelated = 1000;

        public readonly int[] Coefficients = new int[Length];

        /// <summary>The sum of the squared coefficients; 0 for a shape that is not known.</summary>
        public int Energy;

        public int Dot(KltVector other)
        {
            int[] a = Coefficients, b = other.Coefficients;
            return (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]) + (a[3] * b[3]) + (a[4] * b[4])
                + (a[5] * b[5]) + (a[6] * b[6]) + (a[7] * b[7]) + (a[8] * b[8]) + (a[9] * b[9]);
        }

        /// <summary>Sets <see cref="Energy"/>. A shape too large for it, 9 mV all through the window, is no heartbeat and stays unknown.</summary>
        public void Measure()
        {
            int[] a = Coefficients;
            long energy = 1 + ((long)a[0] * a[0]) + ((long)a[1] * a[1]) + ((long)a[2] * a[2]) + ((long)a[3] * a[3]) + ((long)a[4] * a[4])
                + ((long)a[5] * a[5]) + ((long)a[6] * a[6]) + ((long)a[7] * a[7]) + ((long)a[8] * a[8]) + ((long)a[9] * a[9]);
            Energy = energy < int.MaxValue ? (int)energy : 0;
        }

        /// <summary>The squared difference over the sum of both energies, so size counts as well as form.</summary>
        public int Distance(KltVector other) =>
            Energy == 0 || other.Energy == 0 ? Unrelated : Unrelated - (int)((long)Dot(other) * (2 * Unrelated) / ((long)Energy + other.Energy));

        /// <summary>The squared correlation with its sign, in thousandths: form alone.</summary>
        public int Likeness(KltVector other)
        {
            long dot = Energy == 0 || other.Energy == 0 ? 0 : Dot(other);
            int squared = (int)(dot * dot / (((long)Energy * other.Energy / 1000) + 1));
            return dot < 0 ? -squared : squared;
        }

        public void CopyFrom(KltVector other)
        {
            Array.Copy(other.Coefficients, 0, Coefficients, 0, Length);
            Energy = other.Energy;
        }

        /// <summary>Moves one part in <paramref name="inertia"/> towards another shape.</summary>
        public void Follow(KltVector other, int inertia)
        {
            if (Energy == 0)
            {
                CopyFrom(other);
            }
            else if (other.Energy != 0)
            {
                int[] a = Coefficients, b = other.Coefficients;
                for (int i = 0; i < Length; i++)
                {
                    int own = a[i];
                    a[i] = own + ((b[i] - own) / inertia);
                }

                Measure();
            }
        }
    }
}
