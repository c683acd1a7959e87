namespace EcgMonitor.Analysis
{
    /// <summary>The time base. Time is a wrapping count of frames, so only differences of times mean anything.</summary>
    internal static class Timing
    {
        /// <summary>The ADS1298's lowest data rate, and all that the interpreter has time for.</summary>
        public const int FramesPerSecond = 250;
        public const int MsPerFrame = 1000 / FramesPerSecond;
        public const int FramesPerMinute = 60 * FramesPerSecond;

        /// <summary>Signals are filtered in blocks, so that the interpreter loads a filter's state once for many samples.</summary>
        public const int BlockFrames = 8;
    }
}
