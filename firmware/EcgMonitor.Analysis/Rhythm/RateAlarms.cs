namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Holds the heart rate against its four limits.</summary>
    internal sealed class RateAlarms
    {
        private const int DelaySeconds = 2;
        private const int EndSeconds = 4;
        private const int ExtremeEndSeconds = 3;

        /// <summary>An alarm lasts until the rate is back inside its limit by this much.</summary>
        private const int MarginBpm = 3;

        public int Conditions;

        private readonly AlarmLimits _limits;
        private readonly HeartRate _rate;
        private readonly LimitWatch _low = new(ConditionMask.HrLow, DelaySeconds, EndSeconds);
        private readonly LimitWatch _high = new(ConditionMask.HrHigh, DelaySeconds, EndSeconds);
        private int _slowLeft, _fastLeft;

        public RateAlarms(AlarmLimits limits, HeartRate rate)
        {
            _limits = limits;
            _rate = rate;
        }

        public void Reset()
        {
            _low.Reset();
            _high.Reset();
            Conditions = _slowLeft = _fastLeft = 0;
        }

        /// <summary>Call when the rate is new: the extreme limits have no delay.</summary>
        public void OnRate()
        {
            int slow = _rate.SlowBpm;
            if (slow > 0 && slow < _limits.ExtremeBradycardiaBpm + (_slowLeft != 0 ? MarginBpm : 0))
            {
                Conditions |= ConditionMask.ExtremeBradycardia;
                _slowLeft = ExtremeEndSeconds;
            }
            else if (_rate.FastBpm > _limits.ExtremeTachycardiaBpm - (_fastLeft != 0 ? MarginBpm : 0))
            {
                Conditions |= ConditionMask.ExtremeTachycardia;
                _fastLeft = ExtremeEndSeconds;
            }
        }

        public void OnSecond()
        {
            int bpm = _rate.Bpm, active = Conditions;
            Conditions =
                _low.Update(bpm > 0 && bpm < _limits.HrLowBpm + ((active & ConditionMask.HrLow) != 0 ? MarginBpm : 0))
                | _high.Update(bpm > _limits.HrHighBpm - ((active & ConditionMask.HrHigh) != 0 ? MarginBpm : 0))
                | (_slowLeft != 0 && --_slowLeft != 0 ? ConditionMask.ExtremeBradycardia : 0)
                | (_fastLeft != 0 && --_fastLeft != 0 ? ConditionMask.ExtremeTachycardia : 0);
            OnRate();
        }
    }
}
