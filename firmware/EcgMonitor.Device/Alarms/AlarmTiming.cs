using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>The alarms act only in ticks, so every time of theirs is rounded to one.</summary>
    internal static class AlarmTiming
    {
        public const int TickMs = MonitorLoop.FramesPerTick * Timing.MsPerFrame;

        /// <summary>Taken off a duration, it makes the timer run out at the nearest tick instead of the next.</summary>
        public const int HalfTickMs = TickMs / 2;
    }
}
