using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Flashes the alarm lamps at the rates of IEC 60601-1-8, and lights the others.</summary>
    internal sealed class LampPanel
    {
        /// <summary>All lamps are lit for this long at power-up.</summary>
        public const int TestMs = 1500;

        /// <summary>Short enough to show single beats up to 300 bpm.</summary>
        private const int EctopicBlinkMs = 64;

        // Bits of a millisecond clock: 1.95 Hz and 0.49 Hz, each lit half of the time.
        private const int HighDarkBit = 256;
        private const int MediumDarkBit = 1024;

        private const Lamps AllLamps = (Lamps)(((int)Lamps.TestMode << 1) - 1);

        private readonly IBoard _board;
        private Lamps _lit;
        private Priority _showing;
        private int _flashMs;
        private int _testLeftMs = TestMs;
        private int _ectopicLeftMs;

        public LampPanel(IBoard board) => _board = board;

        public void BlinkEctopic() => _ectopicLeftMs = EctopicBlinkMs;

        /// <summary>Switches at most one lamp, the most urgent, and none if the tick is <paramref name="busy"/>. True if it is busy now.</summary>
        public bool Update(Priority showing, Verdict verdict, Lamps steady, int elapsedMs, bool busy)
        {
            Lamps wanted = steady;
            if (showing != _showing)
            {
                _showing = showing;
                _flashMs = -elapsedMs;
            }

            if (showing != Priority.None)
            {
                wanted |= AlarmLamp(showing, _flashMs += elapsedMs);
            }

            if (verdict != Verdict.Pending)
            {
                wanted |= verdict == Verdict.Normal ? Lamps.TriageNormal : verdict == Verdict.Abnormal ? Lamps.TriageAbnormal : Lamps.TriageUnreadable;
            }

            if (_ectopicLeftMs != 0)
            {
                wanted |= EctopicLamp(elapsedMs);
            }

            if (_testLeftMs > 0)
            {
                _testLeftMs -= elapsedMs;
                wanted = AllLamps;
            }

            int wrong = (int)(wanted ^ _lit);
            if (wrong == 0 || busy)
            {
                return busy;
            }

            _board.SetLamps(_lit ^= (Lamps)(wrong & -wrong));
            return true;
        }

        private static Lamps AlarmLamp(Priority showing, int flashMs) =>
            showing == Priority.High ? ((flashMs & HighDarkBit) == 0 ? Lamps.AlarmHigh : Lamps.None)
            : showing == Priority.Medium ? ((flashMs & MediumDarkBit) == 0 ? Lamps.AlarmMedium : Lamps.None)
            : Lamps.AlarmLow;

        /// <summary>The blink is timed from when the lamp really lit, so waiting for its turn cannot swallow it.</summary>
        private Lamps EctopicLamp(int elapsedMs)
        {
            if ((_lit & Lamps.Ectopic) != 0 && (_ectopicLeftMs -= elapsedMs) <= AlarmSystem.HalfTickMs)
            {
                _ectopicLeftMs = 0;
                return Lamps.None;
            }

            return Lamps.Ectopic;
        }
    }
}
