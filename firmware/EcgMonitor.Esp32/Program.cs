using EcgMonitor.Analysis;
using EcgMonitor.Device;

namespace EcgMonitor.Esp32
{
    internal static class Program
    {
        // The leads of the patient cable, a bit for each Lead. A cable with only the four limb electrodes is 0x06.
        private const int FittedLeads = 0xFF;

        public static void Main()
        {
            // If this throws, nothing feeds the watchdog, and it sounds.
            var loop = new MonitorLoop(new Esp32Board(FittedLeads), Mains.Either, startFrame: 0);
            loop.Start();
            while (true)
            {
                loop.RunPass();
            }
        }
    }
}
