namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The heart rate: the mean of the last twelve intervals, or of fewer when the heart is fast or slow, so that a crisis shows sooner.</summary>
    internal sealed class HeartRate
    {
        /// <summary>Twelve holds whole cycles of bigeminy, trigeminy and quadrigeminy.</summary>
        private const int UsualIntervals = 12;

        // Empirical: as few as keep a couplet from being a tachycardia, and a compensatory pause from being a bradycardia.
        private const int FastIntervals = 8;
        private const int SlowIntervals = 4;
        private const int FewestIntervals = 3;
        private const int VerySlowIntervals = 2;

        // Just under the default limit of extreme tachycardia, and the two default low limits.
        private const int FastRrFrames = Timing.FramesPerMinute / 135;
        private const int SlowRrFrames = Timing.FramesPerMinute / 50;
        private const int VerySlowRrFrames = Timing.FramesPerMinute / 40;

        private const int Mask = 15;

        public int Bpm = RhythmMonitor.UnknownRate;

        /// <summary>The lower of <see cref="Bpm"/> and the rate of the last four intervals, which is rounded down so that 39.7 is under 40.</summary>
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
            Bpm = RhythmMonitor.UnknownRate;
            SlowBpm = RhythmMonitor.UnknownRate;
            FastBpm = RhythmMonitor.UnknownRate;
            MeanRrFrames = 0;
            _count = 0;
            _slowInARow = 0;
        }

        public void Add(int rrFrames)
        {
            int total = _totals[_newest] + rrFrames;
            _newest = (_newest + 1) & Mask;
            _totals[_newest] = total;
            if (_count < UsualIntervals)
            {
                _count++;
            }

            _slowInARow = rrFrames > SlowRrFrames ? Integers.Min(_slowInARow + 1, SlowIntervals) : 0;
            if (_count < FewestIntervals)
            {
                return;
            }

            int intervals = IntervalsToAverage(rrFrames);
            int frames = FramesOfLast(intervals);
            Bpm = Rate(intervals, frames);
            MeanRrFrames = frames / intervals;
            FastBpm = _count >= FastIntervals ? Bpm : RhythmMonitor.UnknownRate;
            SlowBpm = _count < SlowIntervals ? Bpm : Integers.Min(Bpm, SlowIntervals * Timing.FramesPerMinute / FramesOfLast(SlowIntervals));
        }

        private static int Rate(int intervals, int frames) => ((intervals * Timing.FramesPerMinute) + (frames / 2)) / frames;

        private int FramesOfLast(int intervals) => _totals[_newest] - _totals[(_newest - intervals) & Mask];

        private int IntervalsToAverage(int rrFrames)
        {
            if (_slowInARow >= FewestIntervals)
            {
                return _slowInARow;
            }

            if (_slowInARow == VerySlowIntervals && rrFrames > VerySlowRrFrames && FramesOfLast(VerySlowIntervals) - rrFrames > VerySlowRrFrames)
            {
                return VerySlowIntervals;
            }

            return _count > FastIntervals && FramesOfLast(FastIntervals) < FastIntervals * FastRrFrames ? FastIntervals : _count;
        }
    }
}
