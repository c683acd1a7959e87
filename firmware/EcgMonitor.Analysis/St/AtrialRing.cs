using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// A coarse copy of the two filtered leads, enough for P waves. It runs behind their rings, which lose a blocked P wave
    /// before the beat after the pause has its label. Times are those of the filtered rings.
    /// </summary>
    internal sealed class AtrialRing
    {
        public const int StrideFrames = 16 / Timing.MsPerFrame;
        public const int MicrovoltsPerStep = 4;

        /// <summary>Two seconds.</summary>
        public const int Frames = 128 * StrideFrames;

        // The first lead at a time stands at (frame >> 1) & FirstMask, and the second after it.
        public const int Mask = (2 * Frames / StrideFrames) - 1;
        public const int FirstMask = Mask - 1;

        private const int FramesPerSlice = 20 * StrideFrames;

        /// <summary>A gap blanks the leads' rings up to a block ahead of the present.</summary>
        private const int MaxAgeFrames = LeadSignal.Frames - Timing.BlockFrames;

        public readonly sbyte[] Steps = new sbyte[Mask + 1];

        /// <summary>It holds so many frames without a break, up to <see cref="EndFrame"/>.</summary>
        public int HeldFrames;
        public int EndFrame;

        private readonly int[] _first;
        private readonly int[] _second;

        public AtrialRing(LeadSignal first, LeadSignal second)
        {
            _first = first.Filtered;
            _second = second.Filtered;
        }

        public void Restart(int frame)
        {
            EndFrame = frame;
            HeldFrames = 0;
        }

        /// <summary>The time of the last point at or before this one.</summary>
        public int PointFrame(int frame) => EndFrame + ((frame - EndFrame) & -StrideFrames);

        /// <summary>One slice of copying towards a time that the filters have passed. True while there is more to copy.</summary>
        public bool Advance(int toFrame, int nowFrame)
        {
            if (nowFrame - EndFrame > MaxAgeFrames)
            {
                Restart(PointFrame(nowFrame - MaxAgeFrames + StrideFrames));
            }

            int[] first = _first;
            int[] second = _second;
            sbyte[] steps = Steps;
            int frame = EndFrame;
            for (int left = Integers.Min(toFrame - frame, FramesPerSlice); left > 0; left -= StrideFrames)
            {
                int at = (frame >> 1) & FirstMask;
                int a = first[frame & LeadSignal.Mask] / MicrovoltsPerStep;
                int b = second[frame & LeadSignal.Mask] / MicrovoltsPerStep;
                steps[at] = (sbyte)(a > sbyte.MaxValue ? sbyte.MaxValue : a < sbyte.MinValue ? sbyte.MinValue : a);
                steps[at + 1] = (sbyte)(b > sbyte.MaxValue ? sbyte.MaxValue : b < sbyte.MinValue ? sbyte.MinValue : b);
                frame += StrideFrames;
            }

            HeldFrames = Integers.Min(HeldFrames + frame - EndFrame, Frames);
            EndFrame = frame;
            return toFrame - frame > 0;
        }
    }
}
