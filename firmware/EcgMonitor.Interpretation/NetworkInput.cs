using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>The places of the network's inputs.</summary>
    internal static class NetworkInput
    {
        public const int QrsCoefficients = 6;
        public const int StTCoefficients = 4;
        public const int PCoefficients = 3;

        // For each lead's QRS complex: the KLT coefficients, and these three levels.
        public const int Early = QrsCoefficients;
        public const int Highest = Early + 1;
        public const int Lowest = Highest + 1;
        public const int PerQrs = Lowest + 1;

        /// <summary>The measured leads, then III, aVF and aVL. They follow from I and II, but no longer do once they are compressed.</summary>
        public const int QrsLeads = FrameHistory.Leads + 3;

        /// <summary>The measured leads, then III.</summary>
        public const int StTLeads = FrameHistory.Leads + 1;

        /// <summary>I, II and V1.</summary>
        public const int PLeads = 3;

        /// <summary>The speed across the leads late in the QRS complex, which tells its width.</summary>
        public const int Speeds = 5;

        public const int QrsAt = 0;
        public const int StTAt = QrsAt + (QrsLeads * PerQrs);
        public const int PAt = StTAt + (StTLeads * StTCoefficients);
        public const int SpeedAt = PAt + (PLeads * PCoefficients);
        public const int Rr = SpeedAt + Speeds;
        public const int RrChange = Rr + 1;
        public const int RrLesserChange = Rr + 2;
        public const int SteadyShare = Rr + 3;
        public const int VentricularShare = Rr + 4;
        public const int Count = Rr + 5;
    }
}
