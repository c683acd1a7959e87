namespace EcgMonitor.Interpretation
{
    /// <summary>Projects a window of one lead on its wave's KLT basis, and writes the coefficients, in microvolts, from a place on.</summary>
    internal interface IKltBasis
    {
        /// <summary>The window is the first <see cref="BeatFeatures.QrsPoints"/> of the array.</summary>
        void Qrs(int[] window, int[] inputs, int at);

        /// <summary>The window is every second point from <paramref name="first"/> on, less the baseline.</summary>
        void StT(short[] points, int first, int baseline, int[] inputs, int at);

        /// <summary>The window is every second point from <paramref name="first"/> on, less its own mean.</summary>
        void P(short[] points, int first, int[] inputs, int at);
    }
}
