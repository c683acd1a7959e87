namespace EcgMonitor.Analysis.Filters
{
    /// <summary>One of the two analysed leads, filtered. Rings hold microvolts and are indexed by <c>frame &amp; Mask</c>.</summary>
    internal sealed class LeadSignal
    {
        public const int Frames = 512;
        public const int Mask = Frames - 1;

        /// <summary>What happened at frame <c>f</c> stands in <see cref="Wide"/> this much later.</summary>
        public const int WideDelayFrames = 3;

        /// <summary>The same for <see cref="Filtered"/>: 6.5 frames of averaging, less the high-pass's lead.</summary>
        public const int FilteredDelayFrames = 6;

        /// <summary>Mains removed and nothing else, so it carries the electrode offset.</summary>
        public readonly int[] Wide = new int[Frames];

        /// <summary>After all three filters: about 2.2 to 13 Hz.</summary>
        public readonly int[] Filtered = new int[Frames];

        /// <summary>The lead in this place, or <see cref="Lead.None"/>; the rings then hold zeros.</summary>
        public Lead Lead = Lead.None;

        /// <summary>Blocks since the filters last started afresh, after a jump or a gap. It stops counting at 64.</summary>
        public int SteadyBlocks;
    }
}
