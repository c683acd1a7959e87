using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>One lead's signal around a candidate, out of its ring, and the normal waves that it is compared with.</summary>
    internal sealed class LeadWindow
    {
        public const int FramesBefore = 304 / Timing.MsPerFrame;
        public const int FramesAfter = 320 / Timing.MsPerFrame;
        public const int Centre = FramesBefore;

        public readonly LeadSignal Signal;
        public readonly int[] Filtered = new int[FramesBefore + FramesAfter];
        public readonly MatchedFilter Qrs = new();
        public readonly WaveTemplate PWave = new(-248, -80);
        public readonly WaveTemplate TWave = new(116, 284);

        private int _beatsLearnt;

        public LeadWindow(LeadSignal signal) => Signal = signal;

        /// <summary>Whether the rings still hold the whole window around a frame.</summary>
        public static bool IsHeld(int frame, int now) => now - frame < LeadSignal.Frames - FramesBefore - (2 * Timing.BlockFrames);

        public void Load(int frame)
        {
            const int Length = FramesBefore + FramesAfter;
            int start = (frame - FramesBefore) & LeadSignal.Mask;
            int straight = Integers.Min(Length, LeadSignal.Frames - start);
            Array.Copy(Signal.Filtered, start, Filtered, 0, straight);
            if (straight < Length)
            {
                Array.Copy(Signal.Filtered, 0, Filtered, straight, Length - straight);
            }
        }

        public void Forget()
        {
            _beatsLearnt = 0;
            Qrs.Clear();
            PWave.Clear();
            TWave.Clear();
        }

        /// <summary>Averages the normal beat at this frame into the waves.</summary>
        public void Learn(int frame)
        {
            Load(frame);
            if (_beatsLearnt < 5)
            {
                _beatsLearnt++;
            }

            Qrs.Follow(Filtered, Centre, _beatsLearnt);
            PWave.Follow(Filtered, Centre, _beatsLearnt);
            TWave.Follow(Filtered, Centre, _beatsLearnt);
        }
    }
}
