using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Flashes the alarm lamps at the rates of IEC 60601-1-8, and lights the others.</summary>
    internal sealed class LampPanel
    {
        /// <summary>All lamps are lit for this long at power-up.</summary>
        public const int TestMs = 1200;

        /// <summary>Short enough to show single beats up to 300 bpm.</summary>
        private const int EctopicBlinkMs = 64;

        // Bits of a millisecond clock: 1.95 Hz and 0.49 Hz, each lit half of the time.
        private const int HighDarkBit = 256;
        private const int MediumDarkBit = 1024;

        private const Lamps AllLamps = (Lamps)(((int)Lamps.TestMode << 1) - 1);

        private readonly IBoard _board;
        private Lamps _lit;
        private Priority _showing;
        private int _flashFromMs;
        private Phase _test = Phase.Wanted, _blink;
        private int _testEndMs, _blinkEndMs;

        public LampPanel(IBoard board) => _board = board;

        private enum Phase
        {
            Over,
            Wanted,
            Lit,
        }

        public void BlinkEctopic() => _blink = Phase.Wanted;

        /// <summary>Switches at most one lamp, the most urgent. True if it did.</summary>
        public bool Update(Priority showing, Verdict verdict, Lamps steady, int nowMs)
        {
            Lamps wanted = steady | verdict switch
            {
                Verdict.Pending => Lamps.None,
                Verdict.Normal => Lamps.TriageNormal,
                Verdict.Abnormal => Lamps.TriageAbnormal,
                _ => Lamps.TriageUnreadable,
            };
            if (showing != _showing)
            {
                _showing = showing;
                _flashFromMs = nowMs;
            }

            wanted |= showing switch
            {
                Priority.None => Lamps.None,
                Priority.Low => Lamps.AlarmLow,
                Priority.Medium => ((nowMs - _flashFromMs) & MediumDarkBit) == 0 ? Lamps.AlarmMedium : Lamps.None,
                _ => ((nowMs - _flashFromMs) & HighDarkBit) == 0 ? Lamps.AlarmHigh : Lamps.None,
            };
            if ((_blink | _test) != Phase.Over)
            {
                wanted |= Timed(ref _blink, ref _blinkEndMs, Lamps.Ectopic, EctopicBlinkMs, nowMs);
                wanted |= _test == Phase.Over ? Lamps.None : Timed(ref _test, ref _testEndMs, AllLamps, TestMs, nowMs);
            }

            int wrong = (int)(wanted ^ _lit);
            if (wrong != 0)
            {
                _board.SetLamps(_lit ^= (Lamps)(wrong & -wrong));
            }

            return wrong != 0;
        }

        /// <summary>The time runs from when the lamps really are lit, so waiting for their turn cannot swallow it.</summary>
        private Lamps Timed(ref Phase phase, ref int endMs, Lamps lamps, int lengthMs, int nowMs)
        {
            if (phase == Phase.Wanted && (_lit & lamps) == lamps)
            {
                phase = Phase.Lit;
                endMs = nowMs + lengthMs - (3 * AlarmSystem.HalfTickMs);
            }
            else if (phase == Phase.Lit && nowMs - endMs >= 0)
            {
                phase = Phase.Over;
            }

            return phase == Phase.Over ? Lamps.None : lamps;
        }
    }
}
