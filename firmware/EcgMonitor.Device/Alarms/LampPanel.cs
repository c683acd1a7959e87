using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Flashes the alarm lamps at the rates of IEC 60601-1-8, and lights the others.</summary>
    internal sealed class LampPanel
    {
        /// <summary><see cref="Update"/> has nothing to do before this time. A field, because it is read in every tick.</summary>
        public int NextUpdateMs;

        /// <summary>All lamps are lit for this long at power-up: chosen as time enough to see that none is missing.</summary>
        private const int TestMs = 1200;

        /// <summary>Short enough to show single beats up to 300 bpm.</summary>
        private const int EctopicBlinkMs = 64;

        // A flashing lamp is dark while this bit of a millisecond clock is set: 1.95 Hz and 0.49 Hz, each lit half of the time.
        // The standard's ranges are 1.4 to 2.8 Hz and 0.4 to 0.8 Hz, as manufacturers' manuals give them.
        private const int HighDarkBit = 256;
        private const int MediumDarkBit = 1024;

        /// <summary>0.98 Hz, which is neither alarm's rate.</summary>
        private const int StandbyDarkBit = 512;

        /// <summary>Every flash begins and ends at a multiple of this.</summary>
        private const int EdgeMs = HighDarkBit;

        private const Lamps AllLamps = (Lamps)(((int)Lamps.TestMode << 1) - 1);

        private readonly IBoard _board;
        private readonly TimedLamps _test = new(AllLamps, TestMs);
        private readonly TimedLamps _blink = new(Lamps.Ectopic, EctopicBlinkMs);
        private bool _testing = true;
        private bool _blinking;
        private Lamps _lit;
        private Lamps _steady;
        private Lamps _flashing;
        private int _darkBit;
        private bool _emergency;
        private bool _standby;
        private int _flashFromMs;
        private Priority _showing;

        public LampPanel(IBoard board)
        {
            _board = board;
            _test.Start();
        }

        public void BlinkEctopic(int nowMs)
        {
            _blink.Start();
            _blinking = true;
            NextUpdateMs = nowMs;
        }

        /// <summary>Sets what the lamps are to show. <see cref="Update"/> switches them.</summary>
        public void Show(Priority showing, Verdict verdict, bool emergency, bool audioPaused, bool standby, bool testMode, int nowMs)
        {
            if (showing != _showing)
            {
                _showing = showing;
                _flashFromMs = nowMs;
            }

            // In an emergency the abnormal lamp flashes, at the red lamp's rate.
            Lamps steady = emergency ? Lamps.None : LampOf(verdict);
            if (audioPaused && !standby)
            {
                steady |= Lamps.AudioPaused;
            }

            if (testMode)
            {
                steady |= Lamps.TestMode;
            }

            _flashing = Lamps.None;
            switch (showing)
            {
                case Priority.High:
                    _flashing = Lamps.AlarmHigh;
                    _darkBit = HighDarkBit;
                    break;
                case Priority.Medium:
                    _flashing = Lamps.AlarmMedium;
                    _darkBit = MediumDarkBit;
                    break;
                case Priority.Low:
                    steady |= Lamps.AlarmLow;
                    break;
            }

            _steady = steady;
            _emergency = emergency;
            _standby = standby;
            NextUpdateMs = nowMs;
        }

        /// <summary>Switches at most one lamp, the most urgent. True if it did.</summary>
        public bool Update(int nowMs)
        {
            Lamps wanted = _steady;
            int flashMs = nowMs - _flashFromMs;
            if ((flashMs & _darkBit) == 0)
            {
                wanted |= _flashing;
            }

            if (_emergency && (flashMs & HighDarkBit) == 0)
            {
                wanted |= Lamps.TriageAbnormal;
            }

            if (_standby && (flashMs & StandbyDarkBit) == 0)
            {
                wanted |= Lamps.AudioPaused;
            }

            if (_blinking)
            {
                _blinking = _blink.Update(_lit, nowMs);
                wanted |= _blinking ? Lamps.Ectopic : Lamps.None;
            }

            if (_testing)
            {
                _testing = _test.Update(_lit, nowMs);
                wanted |= _testing ? AllLamps : Lamps.None;
            }

            int wrong = (int)(wanted ^ _lit);
            if (wrong == 0)
            {
                if (!_blinking && !_testing)
                {
                    int toNextEdgeMs = EdgeMs - (flashMs & (EdgeMs - 1));
                    NextUpdateMs = nowMs + toNextEdgeMs;
                }

                return false;
            }

            // The lamps' bits are in order of urgency, but the green lamp goes out before the red one lights.
            Lamps next = (Lamps)(wrong & -wrong);
            if (((Lamps)wrong & _lit & Lamps.TriageNormal) != 0)
            {
                next = Lamps.TriageNormal;
            }

            _lit ^= next;
            _board.SetLamps(_lit);
            return true;
        }

        private static Lamps LampOf(Verdict verdict) => verdict switch
        {
            Verdict.Pending => Lamps.None,
            Verdict.Normal => Lamps.TriageNormal,
            Verdict.Abnormal => Lamps.TriageAbnormal,
            _ => Lamps.TriageUnreadable,
        };
    }
}
