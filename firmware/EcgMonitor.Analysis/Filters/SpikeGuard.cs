namespace EcgMonitor.Analysis.Filters
{
    /// <summary>Keeps what no heart makes out of one lead's filters: wild samples, pacemaker pulses and jumps of the offset.</summary>
    internal sealed class SpikeGuard
    {
        /// <summary>1.56 mV, in the filters' steps of 16 codes. Smaller steps are not looked at.</summary>
        public const int SuspectStep = 2048;

        // 750 mV/s. The fastest ECG that a monitor must follow is 320 mV/s.
        private const int ImpossibleStep = 3000 * 4096 / FrameHistory.MicrovoltsPer16CodesQ12;

        // A pacemaker pulse has left the chip's own filter by then; what lasts longer is a new offset.
        private const int LongestSpikeFrames = 24 / Timing.MsPerFrame;

        // Steep samples, less two a block. A loose electrode's drift to the rail gives fewer.
        private const int HumSteepness = 64;

        /// <summary>The filters must start afresh at the lead's present level.</summary>
        public bool MustRestart = true;

        /// <summary>Hum of some millivolts is steep at every sample. Guarding would ruin it, so it is left to the mains filter.</summary>
        public bool Humming;

        public int Steepness;

        private int _heldFrames;

        public void Reset()
        {
            MustRestart = true;
            Humming = false;
            Steepness = _heldFrames = 0;
        }

        /// <summary>The step to take in place of a steep one. The others are the step before it, and the way from its start to the sample after it.</summary>
        public int Tame(int step, int stepBefore, int toNext)
        {
            Steepness++;
            if (step / ImpossibleStep != 0)
            {
                _heldFrames = toNext / ImpossibleStep != 0 ? _heldFrames + 1 : 0;
                if (_heldFrames >= LongestSpikeFrames)
                {
                    _heldFrames = 0;
                    MustRestart = true;
                }

                return 0;
            }

            bool lone = 4 * toNext / step == 0 && 4 * stepBefore / step == 0;
            return lone ? toNext >> 1 : step;
        }

        /// <summary>Call after each block while <see cref="Steepness"/> is not 0, with the block's last two steps.</summary>
        public void EndBlock(int step, int stepBefore)
        {
            if (Humming)
            {
                Steepness = Integers.Abs(step) + Integers.Abs(stepBefore) > SuspectStep / 2 ? HumSteepness : Steepness - 8;
                Humming = Steepness > 0;
            }
            else
            {
                Humming = Steepness >= HumSteepness + 2;
                Steepness = Humming ? HumSteepness : Integers.Max(Steepness - 2, 0);
            }
        }
    }
}
