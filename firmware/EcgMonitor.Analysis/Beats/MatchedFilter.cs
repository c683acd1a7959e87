using System;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// A filter matched to the slopes of the patient's normal QRS on one lead. Matching slopes rather than levels
    /// whitens electrode motion, whose power lies lower than the QRS's.
    /// </summary>
    internal sealed class MatchedFilter
    {
        private const int Taps = 13;

        /// <summary>The answer to a normal beat; 0 until there has been one.</summary>
        public int Usual;

        private readonly int[] _kernel = new int[Taps];

        public void Clear()
        {
            Array.Clear(_kernel, 0, Taps);
            Usual = 0;
        }

        /// <summary>The answer at this place, against that to a normal beat; 0 while none is known.</summary>
        public int Percent(int[] window, int centre) => Usual < 100 ? 0 : Answer(window, centre) / (Usual / 100);

        private int Answer(int[] w, int centre)
        {
            int[] k = _kernel;
            return (k[0] * w[centre - 12]) + (k[1] * w[centre - 10]) + (k[2] * w[centre - 8]) + (k[3] * w[centre - 6])
                + (k[4] * w[centre - 4]) + (k[5] * w[centre - 2]) + (k[6] * w[centre]) + (k[7] * w[centre + 2])
                + (k[8] * w[centre + 4]) + (k[9] * w[centre + 6]) + (k[10] * w[centre + 8]) + (k[11] * w[centre + 10])
                + (k[12] * w[centre + 12]);
        }

        // The kernel is the beat's second difference, so one product with the samples correlates the slopes.
        public void Follow(int[] window, int centre, int inertia)
        {
            int[] kernel = _kernel;
            int at = centre - (Taps - 1), sample = window[at], slopeBefore = 0, sum = 0;
            for (int i = 0; i < Taps - 1; i++)
            {
                int next = window[at += 2];
                int slope = next - sample;
                sum += kernel[i] += (slopeBefore - slope - kernel[i]) / inertia;
                slopeBefore = slope;
                sample = next;
            }

            // Taps that sum to zero ignore the baseline.
            kernel[Taps - 1] = -sum;
            int answer = Answer(window, centre);
            Usual += (answer - Usual) / inertia;
        }
    }
}
