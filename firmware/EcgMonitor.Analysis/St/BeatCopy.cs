using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// One beat, copied out of the rings. A label can come when the rings are about to lose the beat, and ST is served
    /// last; a block copy costs the interpreter no more than one sample, and then the work may take its time.
    /// </summary>
    internal sealed class BeatCopy
    {
        /// <summary>Where the labelled middle of the QRS lies in each copy.</summary>
        public const int QrsIndex = AverageBeat.FramesBefore + QrsMatchedFilter.MaxShiftFrames;

        public const int WideFrames = QrsIndex + AverageBeat.FramesAfter + QrsMatchedFilter.MaxShiftFrames;

        /// <summary>A beat can be copied from this age on, when the filters have passed the end of its T wave...</summary>
        public const int MinAgeFrames = WideFrames - QrsIndex + LeadSignal.WideDelayFrames + (2 * Timing.BlockFrames);

        /// <summary>...and up to this one, when the rings lose its start.</summary>
        public const int MaxAgeFrames = FrameHistory.Frames - QrsIndex;

        /// <summary>Up to 240 ms after the middle, which is past the last ST point of the widest QRS.</summary>
        private const int RawFrames = QrsIndex + (240 / Timing.MsPerFrame);

        /// <summary>All eight leads, as in <see cref="FrameHistory.Bytes"/>.</summary>
        public readonly byte[] Raw = new byte[RawFrames * FrameHistory.BytesPerFrame];

        private readonly FrameHistory _history;

        public BeatCopy(FrameHistory history) => _history = history;

        /// <summary>Copies <paramref name="count"/> elements from a ring whose length is <paramref name="ringLength"/>.</summary>
        public static void FromRing(Array ring, int ringLength, int start, Array copy, int count)
        {
            int straight = Integers.Min(count, ringLength - start);
            Array.Copy(ring, start, copy, 0, straight);
            if (straight < count)
            {
                Array.Copy(ring, 0, copy, straight, count - straight);
            }
        }

        public void Take(int qrsFrame) => FromRing(
            _history.Bytes, FrameHistory.Frames * FrameHistory.BytesPerFrame, ((qrsFrame - QrsIndex) & FrameHistory.Mask) * FrameHistory.BytesPerFrame,
            Raw, RawFrames * FrameHistory.BytesPerFrame);
    }
}
