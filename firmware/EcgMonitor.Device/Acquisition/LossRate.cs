using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Acquisition
{
    /// <summary>
    /// A count of missing frames that decays steadily. It raises the lost-frames condition for a gap of over 0.25 s, or for steady losses
    /// of over 1.6 %, but not for one flash write (0.17 s) or the odd collection pause.
    /// </summary>
    internal sealed class LossRate
    {
        // The level is in eighths of a frame, and each tick of eight frames drains one: 1 frame in 64, or 1.6 %.
        private const int LevelPerFrame = 8;

        // 0.25 s, which is more than one flash write.
        private const int RaiseAboveFrames = 63;

        // The condition clears 6 to 10 s after the last loss, long enough to be seen.
        private const int ClearBelowFrames = 40;
        private const int FullFrames = 80;

        public int Level;

        /// <summary>The lost-frames bit of a condition mask.</summary>
        public int Conditions;

        public void Add(int frames)
        {
            int added = Integers.Min(frames, FullFrames) * LevelPerFrame;
            Level = Integers.Min(Level + added, FullFrames * LevelPerFrame);
            if (Level > RaiseAboveFrames * LevelPerFrame)
            {
                Conditions = DeviceHealth.FramesLost;
            }
        }

        public void Clear()
        {
            Level = 0;
            Conditions = 0;
        }

        public void Tick()
        {
            Level--;
            if (Level < ClearBelowFrames * LevelPerFrame)
            {
                Conditions = 0;
            }
        }
    }
}
