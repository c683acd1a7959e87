using nanoFramework.Hardware.Esp32;

namespace EcgMonitor.Esp32
{
    /// <summary>The microsecond timer, cut to an int that wraps every 71 minutes.</summary>
    internal static class Clock
    {
        public static int Microseconds() => (int)HighResTimer.GetCurrent();

        /// <summary>Spins, since Sleep has a 10 ms tick. Returns the time.</summary>
        public static int WaitUntil(int microseconds)
        {
            int now;
            do
            {
                now = (int)HighResTimer.GetCurrent();
            }
            while (now - microseconds < 0);
            return now;
        }
    }
}
