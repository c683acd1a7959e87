namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// A filter matched to the slopes of the patient's normal QRS on one lead. Matching slopes rather than levels
    /// whitens electrode motion, whose power lies lower than the QRS's.
    /// </summary>
    internal sealed class MatchedFilter
    {
        /// <summary>From one tap to the next.</summary>
        public const int StrideFrames = 2;

        // The taps reach 48 ms to either side, which spans a normal QRS.
        private const int ReachFrames = 12;
        private const int Taps = (2 * ReachFrames / StrideFrames) + 1;
        private const int Centre = LeadWindow.Centre;

        /// <summary>Results of <see cref="MatchAroundCentre"/>.</summary>
        public int EarlierPercent, CentrePercent, LaterPercent;

        private readonly int[] _window;
        private readonly int[] _kernel = new int[Taps];

        // The output for a normal beat; 0 until there has been one.
        private int _usual;

        public MatchedFilter(int[] window) => _window = window;

        /// <summary>The kernel needs no clearing: it is not used before the next beat, which replaces all of it.</summary>
        public void Clear() => _usual = 0;

        /// <summary>The output at this place in the window, against that for a normal beat; 0 while none is known.</summary>
        public int Percent(int centre) => _usual < 100 ? 0 : Output(_kernel, _window, centre) / (_usual / 100);

        /// <summary>The same at the window's centre and a stride to either side, where every alignment begins. The three share their loads.</summary>
        public void MatchAroundCentre()
        {
            int onePercent = _usual / 100;
            if (onePercent <= 0)
            {
                EarlierPercent = 0;
                CentrePercent = 0;
                LaterPercent = 0;
                return;
            }

            int[] k = _kernel, w = _window;
            int k0 = k[0], k1 = k[1], k2 = k[2], k3 = k[3], k4 = k[4], k5 = k[5], k6 = k[6], k7 = k[7], k8 = k[8], k9 = k[9], k10 = k[10], k11 = k[11], k12 = k[12];
            int w0 = w[Centre - 12], w1 = w[Centre - 10], w2 = w[Centre - 8], w3 = w[Centre - 6], w4 = w[Centre - 4], w5 = w[Centre - 2], w6 = w[Centre];
            int w7 = w[Centre + 2], w8 = w[Centre + 4], w9 = w[Centre + 6], w10 = w[Centre + 8], w11 = w[Centre + 10], w12 = w[Centre + 12];
            EarlierPercent = ((k0 * w[Centre - 14]) + (k1 * w0) + (k2 * w1) + (k3 * w2) + (k4 * w3) + (k5 * w4) + (k6 * w5)
                + (k7 * w6) + (k8 * w7) + (k9 * w8) + (k10 * w9) + (k11 * w10) + (k12 * w11)) / onePercent;
            CentrePercent = ((k0 * w0) + (k1 * w1) + (k2 * w2) + (k3 * w3) + (k4 * w4) + (k5 * w5) + (k6 * w6)
                + (k7 * w7) + (k8 * w8) + (k9 * w9) + (k10 * w10) + (k11 * w11) + (k12 * w12)) / onePercent;
            LaterPercent = ((k0 * w1) + (k1 * w2) + (k2 * w3) + (k3 * w4) + (k4 * w5) + (k5 * w6) + (k6 * w7)
                + (k7 * w8) + (k8 * w9) + (k9 * w10) + (k10 * w11) + (k11 * w12) + (k12 * w[Centre + 14])) / onePercent;
        }

        /// <summary>Moves one part in <paramref name="beats"/> towards the beat at the window's centre.</summary>
        public void Average(int beats)
        {
            // The kernel is the beat's second difference, so one product with the samples correlates the slopes.
            int[] kernel = _kernel, window = _window;
            int at = Centre - ReachFrames;
            int sample = window[at], slopeBefore = 0, sum = 0;
            for (int i = 0; i < Taps - 1; i++)
            {
                at += StrideFrames;
                int next = window[at], tap = kernel[i];
                int slope = next - sample;
                tap += (slopeBefore - slope - tap) / beats;
                kernel[i] = tap;
                sum += tap;
                slopeBefore = slope;
                sample = next;
            }

            // Taps that sum to zero ignore the baseline.
            kernel[Taps - 1] = -sum;
            _usual += (Output(kernel, window, Centre) - _usual) / beats;
        }

        // Unrolled, since a loop would double its cost.
        private static int Output(int[] k, int[] w, int centre) =>
            (k[0] * w[centre - 12]) + (k[1] * w[centre - 10]) + (k[2] * w[centre - 8]) + (k[3] * w[centre - 6])
            + (k[4] * w[centre - 4]) + (k[5] * w[centre - 2]) + (k[6] * w[centre]) + (k[7] * w[centre + 2])
            + (k[8] * w[centre + 4]) + (k[9] * w[centre + 6]) + (k[10] * w[centre + 8]) + (k[11] * w[centre + 10])
            + (k[12] * w[centre + 12]);
    }
}
