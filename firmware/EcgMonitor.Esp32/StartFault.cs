using EcgMonitor.Device;

namespace EcgMonitor.Esp32
{
    /// <summary>
    /// What a board does that cannot start the monitor, as when its heap is too small: the three alarm lamps flash together, which no
    /// alarm makes them do, with a tone. It needs no heap. The watchdog is never fed, so its buzzer sounds too.
    /// </summary>
    internal static class StartFault
    {
        public const Lamps AlarmLamps = Lamps.AlarmHigh | Lamps.AlarmMedium | Lamps.AlarmLow;

        // A choice: one pitch, on and off once a second, is unlike the alarms' bursts.
        private const int ToneHertz = 880;
        private const int HalfPeriodMicroseconds = 500_000;

        /// <summary>Takes a second.</summary>
        public static void Signal(IBoard board)
        {
            board.SetLamps(AlarmLamps);
            board.SetTone(ToneHertz);
            Clock.WaitUntil(Clock.Microseconds() + HalfPeriodMicroseconds);
            board.SetLamps(Lamps.None);
            board.SetTone(0);
            Clock.WaitUntil(Clock.Microseconds() + HalfPeriodMicroseconds);
        }
    }
}
