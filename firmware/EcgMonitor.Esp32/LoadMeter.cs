using EcgMonitor.Analysis;

namespace EcgMonitor.Esp32
{
    /// <summary>Sums the time that the loop does not spend waiting for the chip, garbage collections and interrupts included.</summary>
    internal sealed class LoadMeter
    {
        // Longer than a round of the link's state reports, so that each window's figures are sent.
        private const int WindowMicroseconds = 8_000_000;
        private const int MicrosecondsPerPercentOfFrame = Timing.MsPerFrame * 1000 / 100;

        // The link has a byte for it.
        private const int MaxPercent = 255;

        /// <summary>When the last wait ended, in microseconds.</summary>
        public int PassStart;

        private int _windowStart;
        private int _busyMicroseconds;
        private int _peakMicroseconds;

        public bool WindowIsFull => PassStart - _windowStart >= WindowMicroseconds;

        /// <summary>The busy share of a full window, rounded up.</summary>
        public int MeanPercent => Percent(_busyMicroseconds, (PassStart - _windowStart) / 100);

        /// <summary>The window's longest pass as a share of the frame, rounded up.</summary>
        public int PeakPercent => Percent(_peakMicroseconds, MicrosecondsPerPercentOfFrame);

        public void BeginPass(int nowMicroseconds) => PassStart = nowMicroseconds;

        public void EndPass(int nowMicroseconds)
        {
            int busy = nowMicroseconds - PassStart;
            AddPasses(busy, busy, nowMicroseconds);
        }

        /// <summary>Passes that the caller has timed, and the start of the one after them.</summary>
        public void AddPasses(int busyMicroseconds, int longestMicroseconds, int nextStartMicroseconds)
        {
            PassStart = nextStartMicroseconds;
            _busyMicroseconds += busyMicroseconds;
            if (longestMicroseconds > _peakMicroseconds)
            {
                _peakMicroseconds = longestMicroseconds;
            }
        }

        /// <summary>The new window starts with the present pass.</summary>
        public void BeginWindow()
        {
            _windowStart = PassStart;
            _busyMicroseconds = 0;
            _peakMicroseconds = 0;
        }

        private static int Percent(int microseconds, int microsecondsPerPercent) =>
            Integers.Min((microseconds + microsecondsPerPercent - 1) / microsecondsPerPercent, MaxPercent);
    }
}
