namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The heart rate: the mean of the last twelve intervals, or of the last four when the heart is slow.</summary>
    internal sealed class HeartRate
    {
        /// <summary>Twelve holds whole cycles of bigeminy, trigeminy and quadrigeminy.</summary>
        private const int UsualIntervals = 12;
        private const int SlowIntervals = 4;
        private const int FewestIntervals = 3;
        private const int SlowRrFrames = 1200 / Timing.MsPerFrame;
        private const int Mask = 15;

        public int Bpm = RhythmMonitor.UnknownRate;

        /// <summary>The rate of the last four intervals, which are five beats.</summary>
        public int RecentBpm = RhythmMonitor.UnknownRate;

        /// <summary>The mean interval behind <see cref="Bpm"/>; 0 while that is unknown.</summary>
        public int MeanRrFrames;

        /// <summary>The intervals' running total, so that any sum is one difference.</summary>
        private readonly int[] _totals = new int[Mask + 1];
        private int _newest;
        private int _count;
        private int _slowInARow;

        /// <summary>The rate rests on all twelve intervals.</summary>
        public bool Settled => _count == UsualIntervals;

        public void Reset()
        {
            Bpm = RecentBpm = RhythmMonitor.UnknownRate;
            MeanRrFrames = _count = _slowInARow = 0;
        }

        public void Add(int rrFrames)
        {
            int[] totals = _totals;
            int total = totals[_newest] + rrFrames;
            int newest = _newest = (_newest + 1) & Mask;
            totals[newest] = total;
            int count = _count = _count < UsualIntervals ? _count + 1 : UsualIntervals;
            _slowInARow = rrFrames <= SlowRrFrames ? 0 : _slowInARow < FewestIntervals ? _slowInARow + 1 : FewestIntervals;
            if (count >= SlowIntervals)
            {
                RecentBpm = Rate(SlowIntervals, total - totals[(newest - SlowIntervals) & Mask]);
                count = _slowInARow == FewestIntervals ? SlowIntervals : count;
            }

            if (count >= FewestIntervals)
            {
                int frames = total - totals[(newest - count) & Mask];
                Bpm = Rate(count, frames);
                MeanRrFrames = frames / count;
            }
        }

        private static int Rate(int intervals, int frames) => ((intervals * Timing.FramesPerMinute) + (frames >> 1)) / frames;
    }
}
