using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Interpretation
{
    /// <summary>Finds the leads of the median beat that are too poor to read.</summary>
    internal static class LeadQuality
    {
        // Chosen on the even-numbered records of the PhysioNet/CinC Challenge 2011, and on folds 1 to 8 of PTB-XL.
        // Of those, about 1 in 80 has a lead beyond them.
        private const int MostNoiseMicrovolts = 400;
        private const int LeastQrsMicrovolts = 35;
        private const int MostQrsMicrovolts = 12_000;

        /// <summary>Gives a mask. Call it before the features are compressed.</summary>
        public static int PoorLeads(MedianBeat median, BeatFeatures features)
        {
            // A flat lead III means that I and II are the same signal.
            int poor = features.QrsMicrovolts(StLead.III) < LeastQrsMicrovolts ? StLead.Limbs : 0;
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                if (median.Leads[lead].NoiseMicrovolts > MostNoiseMicrovolts || features.QrsMicrovolts(lead) is < LeastQrsMicrovolts or > MostQrsMicrovolts)
                {
                    poor |= 1 << lead;
                }
            }

            return poor;
        }
    }
}
