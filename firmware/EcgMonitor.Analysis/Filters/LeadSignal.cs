using System;

namespace EcgMonitor.Analysis.Filters
{
    /// <summary>One of the two analysed leads, filtered. Rings hold microvolts and are indexed by <c>frame &amp; Mask</c>.</summary>
    internal sealed class LeadSignal
    {
        /// <summary>Two seconds: a doubtful beat is judged up to 1.4 s late, from its P wave on.</summary>
        public const int Frames = 512;
        public const int Mask = Frames - 1;

        /// <summary>What happened at frame <c>f</c> stands in <see cref="Wide"/> this much later.</summary>
        public const int WideDelayFrames = 3;

        /// <summary>The same for <see cref="Filtered"/>: 6.5 frames of averaging, less the high-pass's lead.</summary>
        public const int FilteredDelayFrames = 6;

        /// <summary>After so many steady blocks the rings hold nothing from before the filters' last start.</summary>
        private const int MostSteadyBlocks = Frames / Timing.BlockFrames;

        /// <summary>Mains removed and nothing else, so it carries the electrode offset.</summary>
        public readonly int[] Wide = new int[Frames];

        /// <summary>After all three filters: about 2.2 to 13 Hz.</summary>
        public readonly int[] Filtered = new int[Frames];

        /// <summary>The lead in this place, or <see cref="Lead.None"/>; the rings then hold zeros.</summary>
        public Lead Lead = Lead.None;

        /// <summary>Blocks since the filters last started afresh, after a jump or a gap. It stops counting at 64.</summary>
        public int SteadyBlocks;

        public void Assign(Lead lead) => Lead = lead;

        /// <summary>The filters start afresh: what the rings hold does not join what comes next.</summary>
        public void Restart() => SteadyBlocks = 0;

        /// <summary>Counts a block that follows on from the one before. True when the whole of the rings is steady.</summary>
        public bool CountSteadyBlock()
        {
            int blocks = SteadyBlocks;
            if (blocks < MostSteadyBlocks && Lead != Lead.None)
            {
                blocks++;
                SteadyBlocks = blocks;
            }

            return blocks == MostSteadyBlocks;
        }

        /// <summary>As <see cref="Blank"/>, for one block, which never wraps.</summary>
        public void BlankBlock(int start)
        {
            Array.Clear(Wide, start & Mask, Timing.BlockFrames);
            Array.Clear(Filtered, start & Mask, Timing.BlockFrames);
        }

        /// <summary>Writes silence for frames that have no signal.</summary>
        public void Blank(int start, int frames)
        {
            int first = start & Mask;
            int count = frames < Frames ? frames : Frames;
            int wrapped = first + count - Frames;
            if (wrapped > 0)
            {
                Array.Clear(Wide, 0, wrapped);
                Array.Clear(Filtered, 0, wrapped);
                count -= wrapped;
            }

            Array.Clear(Wide, first, count);
            Array.Clear(Filtered, first, count);
        }
    }
}
