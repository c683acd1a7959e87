namespace EcgMonitor.Device.Acquisition
{
    /// <summary>A mask whose bits clear only after a quiet spell. Two windows stand in for a timer for each bit.</summary>
    internal sealed class HeldMask
    {
        /// <summary>A bit is held for one to two windows: 0.5 to 1 s.</summary>
        public const int WindowTicks = 16;

        // One event is held for two windows at most, so a few ticks more mean that it came again.
        private const int LastingTicks = (2 * WindowTicks) + 4;

        public int Bits;

        /// <summary>The cause has come again and again, or has not gone away.</summary>
        public bool Lasting;

        private int _inThisWindow;
        private int _windowTicks;
        private int _ticksSet;

        public void Set(int bits)
        {
            Bits |= bits;
            _inThisWindow |= bits;
        }

        public void Clear()
        {
            Bits = 0;
            Lasting = false;
            _inThisWindow = 0;
            _windowTicks = 0;
            _ticksSet = 0;
        }

        public void Tick()
        {
            _windowTicks++;
            if (_windowTicks == WindowTicks)
            {
                Bits = _inThisWindow;
                _inThisWindow = 0;
                _windowTicks = 0;
            }

            if (Bits == 0)
            {
                _ticksSet = 0;
                Lasting = false;
            }
            else if (!Lasting)
            {
                _ticksSet++;
                Lasting = _ticksSet == LastingTicks;
            }
        }
    }
}
