namespace EcgMonitor.Device.Alarms
{
    /// <summary>Lights some lamps for a set time. It runs from when they really are lit, so waiting for their turn cannot use it up.</summary>
    internal sealed class TimedLamps
    {
        /// <summary>The timer starts a tick after the lamp is lit, and should run out at the nearest tick.</summary>
        private const int LatencyMs = AlarmTiming.TickMs + AlarmTiming.HalfTickMs;

        private readonly Lamps _lamps;
        private readonly int _lengthMs;
        private Phase _phase;
        private int _endMs;

        public TimedLamps(Lamps lamps, int lengthMs)
        {
            _lamps = lamps;
            _lengthMs = lengthMs;
        }

        private enum Phase
        {
            Over,
            Wanted,
            Lit,
        }

        public void Start() => _phase = Phase.Wanted;

        /// <summary>Moves on in time. False once the lamps are to go out.</summary>
        public bool Update(Lamps lit, int nowMs)
        {
            if (_phase == Phase.Wanted && (lit & _lamps) == _lamps)
            {
                _phase = Phase.Lit;
                _endMs = nowMs + _lengthMs - LatencyMs;
            }
            else if (_phase == Phase.Lit && nowMs - _endMs >= 0)
            {
                _phase = Phase.Over;
            }

            return _phase != Phase.Over;
        }
    }
}
