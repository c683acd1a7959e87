namespace EcgMonitor.Analysis.Filters
{
    /// <summary>One of the two analysed leads, filtered. Rings hold microvolts and are indexed by <c>frame &amp; Mask</c>.</summary>
    internal sealed class LeadSignal
    {
        public const int Frames = 512;
        public const int Mask = Frames - 1;

        /// <summary>Mains removed and nothing else, so it carries the electrode offset.</summary>
        public readonly int[] Wide = new int[Frames];

        /// <summary>After all three filters: about 2.2 to 13 Hz.</summary>
        public readonly int[] Filtered = new int[Frames];

        /// <summary>The lead in this place, or <see cref="Lead.None"/>; the rings then hold zeros.</summary>
        public Lead Lead = Lead.None;
    }
}
