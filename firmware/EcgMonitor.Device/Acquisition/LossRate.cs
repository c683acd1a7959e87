namespace EcgMonitor.Device.Acquisition
{
    /// <summary>
    /// A leaky bucket of missing frames. It raises the lost-frames condition for a gap of over 0.25 s, or for steady losses
    /// of over 1.6 %, but not for one flash write (0.17 s) or the odd collection pause.
    /// </summary>
    internal sealed class LossRate
    {
        // The level is in eighths of a frame, and each tick of eight frames drains one.
        private const int PerFrame = 8;
        private const int RaiseAbove = 63 * PerFrame;
        private const int ClearBelow = 40 * PerFrame;
        private const int FullFrames = 80;

        public int Level;
        public int Conditions;

        public void Add(int frames)
        {
            int level = Level + ((frames < FullFrames ? frames : FullFrames) * PerFrame);
            Level = level < FullFrames * PerFrame ? level : FullFrames * PerFrame;
            if (level > RaiseAbove)
            {
                Conditions = DeviceHealth.FramesLost;
            }
        }

        public void Clear() => Level = Conditions = 0;

        public void Tick()
        {
            if (--Level < ClearBelow)
            {
                Conditions = 0;
            }
        }
    }
}
