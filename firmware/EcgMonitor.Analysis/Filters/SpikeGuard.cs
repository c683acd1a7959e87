namespace EcgMonitor.Analysis.Filters
{
    /// <summary>Keeps what no heart makes out of one lead's filters: wild samples, pacemaker pulses and jumps of the offset.</summary>
    /// <remarks>A step is the change from one sample to the next, in the filters' unit of 16 codes or 0.763 uV.</remarks>
    internal sealed class SpikeGuard
    {
        /// <summary>
        /// 1.56 mV, or 390 mV/s: the first power of two above the 320 mV/s that monitors are built to follow.
        /// Smaller steps are not looked at, and a power of two lets the filters test both leads with one mask.
        /// </summary>
        public const int SuspectStep = 2048;

        /// <summary>3 mV, or 750 mV/s: over twice that fastest ECG.</summary>
        private const int ImpossibleStep = 3000 * 4096 / FrameHistory.MicrovoltsPer16CodesQ12;

        /// <summary>8 mV: a QRS of 20 mV that falls in 10 ms.</summary>
        private const int SteepestFlankStep = 8000 * 4096 / FrameHistory.MicrovoltsPer16CodesQ12;

        /// <summary>On a flank, three steps add up to this share of the middle one. The chip's filter gives a jump 150 %, and a pulse less.</summary>
        private const int FlankPercent = 170;

        /// <summary>The steep samples of one such QRS. More would overflow the filters.</summary>
        private const int LongestFlanks = 12;

        /// <summary>A pacemaker pulse has left the chip's own filter by then; what lasts longer is a new offset.</summary>
        private const int LongestSpikeFrames = 24 / Timing.MsPerFrame;

        /// <summary>A choice. A sample is lone if it is this many times further out than its neighbours move; the flank of a QRS complex is not.</summary>
        private const int LoneRatio = 4;

        /// <summary>Steep samples in a block that do not count towards hum, so that those of tall QRS complexes never add up.</summary>
        private const int ForgivenPerBlock = 2;

        /// <summary>This <see cref="Steepness"/> is hum, which reaches it in a third of a second. A loose electrode's drift to the rail gives less.</summary>
        private const int HumSteepness = 64;

        /// <summary>Hum goes on while a block's last two steps add up to more than this. Two, as one may fall on a crest.</summary>
        private const int HumSteps = SuspectStep / 2;

        /// <summary>Hum is over after eight calm blocks in a row, a quarter of a second.</summary>
        private const int HumFadePerBlock = HumSteepness / 8;

        /// <summary>The filters must start afresh at the lead's present level.</summary>
        public bool MustRestart = true;

        /// <summary>Hum of some millivolts is steep at every sample. Guarding would ruin it, so it is left to the mains filter.</summary>
        public bool Humming;

        /// <summary>The steep samples of late, less those forgiven.</summary>
        public int Steepness;

        private int _heldFrames;

        public void Reset()
        {
            MustRestart = true;
            Humming = false;
            Steepness = 0;
            _heldFrames = 0;
        }

        public void OnRestarted() => MustRestart = false;

        /// <summary>The step to take in place of a steep one. The others are the step before it, and the way from its start to the sample after it.</summary>
        public int Correct(int step, int stepBefore, int toNext)
        {
            // On steep noise this runs for each sample, so it calls no Abs.
            int size = step < 0 ? -step : step;
            int sizeToNext = toNext < 0 ? -toNext : toNext;
            Steepness++;
            if (size < ImpossibleStep)
            {
                int sizeBefore = stepBefore < 0 ? -stepBefore : stepBefore;
                return LoneRatio * sizeToNext < size && LoneRatio * sizeBefore < size ? toNext >> 1 : step;
            }

            // The flank of a very tall QRS goes on for several samples, where a pulse turns back and a jump stops.
            int flank = step < 0 ? -(stepBefore + toNext) : stepBefore + toNext;
            if (size < SteepestFlankStep && 100 * flank > FlankPercent * size && Steepness <= LongestFlanks)
            {
                return step;
            }

            // The signal is held at its last level until it comes back, or proves to be a new offset.
            _heldFrames = sizeToNext >= ImpossibleStep ? _heldFrames + 1 : 0;
            if (_heldFrames >= LongestSpikeFrames)
            {
                _heldFrames = 0;
                MustRestart = true;
            }

            return 0;
        }

        /// <summary>Call after each block while <see cref="Steepness"/> is not 0, with its last three samples, newest first. Gives <see cref="Humming"/>.</summary>
        public bool EndBlock(int last, int before, int twoBefore)
        {
            if (Humming)
            {
                int step = last > before ? last - before : before - last;
                int stepBefore = before > twoBefore ? before - twoBefore : twoBefore - before;
                if (step + stepBefore > HumSteps)
                {
                    Steepness = HumSteepness;
                    return true;
                }

                Steepness -= HumFadePerBlock;
                Humming = Steepness > 0;
                return Humming;
            }

            int steepness = Steepness - ForgivenPerBlock;
            if (steepness >= HumSteepness)
            {
                Steepness = HumSteepness;
                Humming = true;
                return true;
            }

            Steepness = steepness > 0 ? steepness : 0;
            return false;
        }
    }
}
