using EcgMonitor.Analysis;

namespace EcgMonitor.Esp32
{
    /// <summary>
    /// The two times, in microseconds, between which DRDY's next edge must come. An edge that is seen sets them, and the
    /// chip's measured period carries them forward, a little further apart with each frame.
    /// </summary>
    internal sealed class EdgeForecast
    {
        // 4 ms with the oscillator 2 % off (SBAS459K, 7.5), and a little more.
        private const int ShortestPeriodMicroseconds = 3910;
        public const int LongestPeriodMicroseconds = 4090;

        // An edge is watched when the two times are this far apart. A frame is fetched at the later one, so their distance takes time from a late pass,
        // but a watch costs about 1,000 units in all.
        private const int WatchAtSpreadMicroseconds = 900;

        // Or after a quarter of a second, since a dead chip's last frame is repeated until an edge is found missing.
        private const int WatchAfterFrames = 64;

        // A longer span measures the period better, but follows the oscillator's temperature more slowly. This is 4 s.
        private const int MeasuredFrames = 1024;

        // The period may change by 0.05 % between measurements. The oscillator's 2 % over 70 degrees make that about one degree.
        private const int DriftMicroseconds = 2;

        public int Earliest;
        public int Latest;
        public int ShortestPeriod = ShortestPeriodMicroseconds;
        public int LongestPeriod = LongestPeriodMicroseconds;

        /// <summary>0 or less when an edge should be watched.</summary>
        public int FramesUntilWatch;

        // An earlier edge, to measure the period from.
        private bool _marked;
        private int _markEarliest;
        private int _markLatest;
        private int _framesSinceMark;

        // The span that the period was measured over.
        private int _measuredFrames;

        /// <summary>How many frames can pass before the two times are this far apart.</summary>
        public int FramesWithin(int spreadMicroseconds) => (spreadMicroseconds - (Latest - Earliest)) / (LongestPeriod - ShortestPeriod);

        public void Advance(int frames)
        {
            Earliest += frames * ShortestPeriod;
            Latest += frames * LongestPeriod;
            FramesUntilWatch -= frames;
            _framesSinceMark += frames;
        }

        /// <summary>The next edge has been seen to come between these times.</summary>
        public void See(int earliest, int latest)
        {
            Earliest = earliest;
            Latest = latest;
            if (_marked && _framesSinceMark > _measuredFrames)
            {
                MeasurePeriod();
            }

            if (!_marked || _framesSinceMark >= MeasuredFrames)
            {
                _marked = true;
                _markEarliest = earliest;
                _markLatest = latest;
                _framesSinceMark = 0;
            }

            FramesUntilWatch = Integers.Min(FramesWithin(WatchAtSpreadMicroseconds), WatchAfterFrames);
        }

        /// <summary>The edges have stopped, and may come back at any time.</summary>
        public void Forget()
        {
            _marked = false;
            _measuredFrames = 0;
            ShortestPeriod = ShortestPeriodMicroseconds;
            LongestPeriod = LongestPeriodMicroseconds;
        }

        private void MeasurePeriod()
        {
            // Division rounds down, so the longest period gets one more.
            int frames = _framesSinceMark;
            int shortest = ((Earliest - _markLatest) / frames) - DriftMicroseconds;
            int longest = ((Latest - _markEarliest) / frames) + DriftMicroseconds + 1;
            if (shortest >= LongestPeriodMicroseconds || longest <= ShortestPeriodMicroseconds)
            {
                Forget();
                return;
            }

            ShortestPeriod = Integers.Max(shortest, ShortestPeriodMicroseconds);
            LongestPeriod = Integers.Min(longest, LongestPeriodMicroseconds);
            _measuredFrames = Integers.Min(frames, MeasuredFrames - 1);
        }
    }
}
