using EcgMonitor.Analysis.St;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>The limits of a normal ECG. The two that were tuned are fields, so that the evaluation can sweep them.</summary>
    internal sealed class TriageRule
    {
        // The limits of the cross-correlation paper (Florescano Olguin et al.), which docs/triage.md names in full.
        public const int LowestBpm = 60;
        public const int HighestBpm = 100;
        public const int QrsMicrovolts = 500;

        /// <summary>The paper's beta, as a share of the beats: with a half, the median beat decides.</summary>
        public const int BetaPercent = 50;

        /// <summary>The usual bound of a bundle branch block is 120 ms; the measurement scatters by about 15.</summary>
        public const int WideQrsMs = 135;

        /// <summary>One millimetre on the usual paper, as for elevation in the limb leads.</summary>
        public const int StDepressionMicrovolts = -100;

        /// <summary>By <see cref="StLead"/>. Healthy people, young men most of all, have some elevation in V1 to V4.</summary>
        public readonly short[] StElevationMicrovolts = { 100, 100, 100, 250, 250, 200, 150, 150, 100, 100, 100, 100 };

        /// <summary>The paper's alpha: a beat matches the template from this index on. The lowest that the paper sweeps; on its kind of strips that costs no sensitivity.</summary>
        public int AlphaPercent = 50;

        /// <summary>Lead I is small in anyone whose heart lies upright, so the paper's 0.5 mV fails many healthy people there. Chosen on ECG-ID.</summary>
        public int LeadIQrsMicrovolts = 200;

        /// <summary>Of two analysed leads, the shape is judged on the higher ranked: II, I, then V6 down to V1, where healthy shapes differ most.</summary>
        public static int ShapeRank(Lead lead) => lead switch
        {
            Lead.II => 8,
            Lead.I => 7,
            Lead.V6 => 6,
            Lead.V1 => 1,
            Lead.None => 0,

            // V2 to V5 are neighbours in a frame.
            _ => 2 + (lead - Lead.V2),
        };

        public bool IsSmall(Lead lead, int qrsMicrovolts) => lead switch
        {
            Lead.None => true,
            Lead.I => qrsMicrovolts < LeadIQrsMicrovolts,
            _ => qrsMicrovolts < QrsMicrovolts,
        };
    }
}
