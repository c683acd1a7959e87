using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// The frames of one whole beat, from the P wave to the end of the T wave. The history holds them all for under 0.1 s,
    /// which is often before the beat has its label, and reading eight leads takes half a second.
    /// </summary>
    internal sealed class BeatCopy
    {
        /// <summary>How far alignment may move a beat.</summary>
        public const int MaxShiftFrames = 3;

        public const int FramesBefore = (MedianBeat.QrsPoint * MedianBeat.FramesPerPoint) + MaxShiftFrames;

        /// <summary>A beat can be copied from this age on, and up to <see cref="MaxAgeFrames"/>.</summary>
        public const int MinAgeFrames = Frames - FramesBefore;
        public const int MaxAgeFrames = FrameHistory.Frames - FramesBefore;

        public const int BytesPerPoint = MedianBeat.FramesPerPoint * FrameHistory.BytesPerFrame;

        private const int Frames = ((MedianBeat.Points - 1) * MedianBeat.FramesPerPoint) + 1 + (2 * MaxShiftFrames);

        /// <summary>As in <see cref="FrameHistory.Bytes"/>, but not a ring.</summary>
        public readonly byte[] Bytes = new byte[Frames * FrameHistory.BytesPerFrame];

        public int QrsFrame;

        /// <summary>Where a point of a lead begins in <see cref="Bytes"/>.</summary>
        public static int At(int lead, int point, int shiftFrames) =>
            (point * BytesPerPoint) + ((MaxShiftFrames + shiftFrames) * FrameHistory.BytesPerFrame) + (lead * FrameHistory.BytesPerSample);

        public void Take(FrameHistory history, int qrsFrame)
        {
            QrsFrame = qrsFrame;
            int start = ((qrsFrame - FramesBefore) & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            Rings.Copy(history.Bytes, FrameHistory.Frames * FrameHistory.BytesPerFrame, start, Bytes, 0, Frames * FrameHistory.BytesPerFrame);
        }
    }
}
