namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The heart rate: the mean of the last twelve intervals, or of fewer when the heart is fast or slow, so that a crisis shows sooner.</summary>
    internal sealed class HeartRate
    {
        /// <summary>Twelve holds whole cycles of bigeminy, trigeminy and quadrigeminy.</summary>
        private const int UsualIntervals = 12;
        private const int FastIntervals = 8;
        private const int SlowIntervals = 4;
        private const int FewestIntervals = 3;
        private const int FastRrFrames = Timing.FramesPerMinute / 135;
        private const int SlowRrFrames = Timing.FramesPerMinute / 50;
        private const int VerySlowRrFrames = Timing.FramesPerMinute / 40;
        private const int Mask = 15;

        public int Bpm = RhythmMonitor.UnknownRate;

        /// <summary>The lower of <see cref="Bpm"/> and the rate of the last four intervals.</summary>
        public int SlowBpm = RhythmMonitor.UnknownRate;

        /// <summary><see cref="Bpm"/>, once it rests on eight intervals.</summary>
        public int FastBpm = RhythmMonitor.UnknownRate;

        /// <summary>The mean interval behind <see cref="Bpm"/>; 0 while that is unknown.</summary>
        public int MeanRrFrames;

        /// <summary>The intervals' running total, so that any sum is one difference.</summary>
        private readonly int[] _totals = new int[Mask + 1];
        private int _newest;
        private int _count;
        private int _slowInARow;

        public void Reset()
        {
            Bpm = SlowBpm = FastBpm = RhythmMonitor.UnknownRate;
            MeanRrFrames = _count = _slowInARow = 0;
        }

        public void Add(int rrFrames)
        {
            int[] totals = _totals;
            int total = totals[_newest] + rrFrames;
            int newest = _newest = (_newest + 1) & Mask;
            totals[newest] = total;
            int count = _count = _count < UsualIntervals ? _count + 1 : UsualIntervals;
            int slow = _slowInARow = rrFrames <= SlowRrFrames ? 0 : _slowInARow < SlowIntervals ? _slowInARow + 1 : SlowIntervals;
            if (count < FewestIntervals)
            {
                return;
            }

            int used = slow >= FewestIntervals || (slow == 2 && rrFrames > VerySlowRrFrames && total - rrFrames - totals[(newest - 2) & Mask] > VerySlowRrFrames) ? slow
                : count > FastIntervals && total - totals[(newest - FastIntervals) & Mask] < FastIntervals * FastRrFrames ? FastIntervals
                : count;
            int frames = total - totals[(newest - used) & Mask];
            int bpm = Bpm = ((used * Timing.FramesPerMinute) + (frames >> 1)) / frames;
            MeanRrFrames = frames / used;
            FastBpm = count >= FastIntervals ? bpm : RhythmMonitor.UnknownRate;
            frames = total - totals[(newest - SlowIntervals) & Mask];
            int recent = count < SlowIntervals ? bpm : ((SlowIntervals * Timing.FramesPerMinute) + (frames >> 1)) / frames;
            SlowBpm = recent < bpm ? recent : bpm;
        }
    }
}
