using System;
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
            // The board takes little heap. If even this throws, nothing feeds the watchdog, and it sounds.
            var board = new Esp32Board(FittedLeads);
            try
            {
                Monitor(board);
            }
            catch (Exception)
            {
                // What the monitor had allocated is garbage by now.
                while (true)
                {
                    StartFault.Signal(board);
                }
            }
        }

        private static void Monitor(Esp32Board board)
        {
            var loop = new MonitorLoop(board, Mains.Either, startFrame: 0);
            var frames = new FrameLoop(board, loop);
            loop.Start();
            while (true)
            {
                frames.Run(int.MaxValue);
            }
        }
    }
}
