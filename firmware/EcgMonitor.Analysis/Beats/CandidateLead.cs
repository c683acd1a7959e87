namespace EcgMonitor.Analysis.Beats
{
    /// <summary>A candidate's envelope on one lead, in microvolts of travel over 96 ms.</summary>
    internal sealed class CandidateLead
    {
        public int Height;
        public int TravelBefore;
        public int TravelAfter;
        public int Noise;
    }
}
