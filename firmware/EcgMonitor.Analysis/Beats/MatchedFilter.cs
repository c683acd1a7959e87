namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// A filter matched to the slopes of the patient's normal QRS on one lead. Matching slopes rather than levels
    /// whitens electrode motion, whose power lies lower than the QRS's.
    /// </summary>
    internal sealed class MatchedFilter
    {
        /// <summary>The taps are 8 ms apart and reach this far to either side, which spans a normal QRS.</summary>
        public const int ReachFrames = 12;

        private const int StrideFrames = 2;
        private const int Taps = (2 * ReachFrames / StrideFrames) + 1;

        private readonly int[] _window;
        private readonly int[] _kernel = new int[Taps];

        // The output for a normal beat; 0 until there has been one.
        private int _usual;

        public MatchedFilter(int[] window) => _window = window;

        /// <summary>The kernel needs no clearing: it is not used before the next beat, which replaces all of it.</summary>
        public void Clear() => _usual = 0;

        /// <summary>The output at this place in the window, against that for a normal beat; 0 while none is known.</summary>
        public int Percent(int centre) => _usual < 100 ? 0 : Output(_kernel, _window, centre) / (_usual / 100);

        /// <summary>Moves one part in <paramref name="beats"/> towards the beat at this place in the window.</summary>
        public void Average(int centre, int beats)
        {
            // The kernel is the beat's second difference, so one product with the samples correlates the slopes.
            int[] kernel = _kernel, window = _window;
            int at = centre - ReachFrames;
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
            _usual += (Output(kernel, window, centre) - _usual) / beats;
        }

        // Unrolled, since a loop would double its cost.
        private static int Output(int[] k, int[] w, int centre) =>
            (k[0] * w[centre - 12]) + (k[1] * w[centre - 10]) + (k[2] * w[centre - 8]) + (k[3] * w[centre - 6])
            + (k[4] * w[centre - 4]) + (k[5] * w[centre - 2]) + (k[6] * w[centre]) + (k[7] * w[centre + 2])
            + (k[8] * w[centre + 4]) + (k[9] * w[centre + 6]) + (k[10] * w[centre + 8]) + (k[11] * w[centre + 10])
            + (k[12] * w[centre + 12]);
    }
}
