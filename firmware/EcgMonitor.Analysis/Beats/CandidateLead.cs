namespace EcgMonitor.Analysis.Beats
{
    /// <summary>A candidate's envelope on one lead, in microvolts of travel over 96 ms.</summary>
    internal sealed class CandidateLead
    {
        /// <summary>At its peak; written by <see cref="QrsDetector"/>.</summary>
        public int Height;

        /// <summary>Just before it, just after it, and between beats; written by <see cref="CandidateMeter"/>.</summary>
        public int TravelBefore, TravelAfter, Noise;
    }
}
