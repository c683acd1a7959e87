namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Holds the heart rate against its four limits.</summary>
    internal sealed class RateAlarms
    {
        /// <summary>With the rate's own averaging, this keeps the alarm within EC13's 10 s.</summary>
        private const int DelaySeconds = 2;

        // Choices that make a rate which hovers at its limit one alarm: it must be back inside by the margin, for so long.
        private const int EndSeconds = 4;
        private const int ExtremeEndSeconds = 3;
        private const int MarginBpm = 3;

        public int Conditions;

        private readonly AlarmLimits _limits;
        private readonly HeartRate _rate;
        private readonly LimitWatch _low = new(ConditionMask.HrLow, DelaySeconds, EndSeconds);
        private readonly LimitWatch _high = new(ConditionMask.HrHigh, DelaySeconds, EndSeconds);
        private readonly HeldCondition _extremeLow = new(ConditionMask.ExtremeBradycardia, ExtremeEndSeconds);
        private readonly HeldCondition _extremeHigh = new(ConditionMask.ExtremeTachycardia, ExtremeEndSeconds);

        public RateAlarms(AlarmLimits limits, HeartRate rate)
        {
            _limits = limits;
            _rate = rate;
        }

        public void Reset()
        {
            _low.Reset();
            _high.Reset();
            _extremeLow.Reset();
            _extremeHigh.Reset();
            Conditions = 0;
        }

        /// <summary>Call when the rate is new: the extreme limits have no delay.</summary>
        public void OnRate()
        {
            int slowBpm = _rate.SlowBpm;
            if (slowBpm > 0 && slowBpm < _limits.ExtremeBradycardiaBpm + Margin(_extremeLow.Condition))
            {
                _extremeLow.Raise();
            }
            else if (_rate.FastBpm > _limits.ExtremeTachycardiaBpm - Margin(_extremeHigh.Condition))
            {
                _extremeHigh.Raise();
            }

            Conditions = _low.Condition | _high.Condition | _extremeLow.Condition | _extremeHigh.Condition;
        }

        public void OnSecond()
        {
            int bpm = _rate.Bpm;
            _low.Update(bpm > 0 && bpm < _limits.HrLowBpm + Margin(_low.Condition));
            _high.Update(bpm > _limits.HrHighBpm - Margin(_high.Condition));

            // An extreme rate that can no longer be measured has not got better.
            if (bpm > 0)
            {
                _extremeLow.OnSecond();
                _extremeHigh.OnSecond();
            }

            OnRate();
        }

        private static int Margin(int condition) => condition != 0 ? MarginBpm : 0;
    }
}
