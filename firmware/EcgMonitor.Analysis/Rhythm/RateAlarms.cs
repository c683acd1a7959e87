namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Holds the heart rate against its four limits.</summary>
    internal sealed class RateAlarms
    {
        private const int DelayMs = 2560;
        private const int EndMs = 4096;

        /// <summary>An alarm lasts until the rate is back inside its limit by this much.</summary>
        private const int MarginBpm = 3;

        public int Conditions;

        private readonly AlarmLimits _limits;
        private readonly LimitWatch _low = new(ConditionMask.HrLow, DelayMs, EndMs);
        private readonly LimitWatch _high = new(ConditionMask.HrHigh, DelayMs, EndMs);
        private readonly LimitWatch _extremeLow = new(ConditionMask.ExtremeBradycardia, 0, EndMs / 2);
        private readonly LimitWatch _extremeHigh = new(ConditionMask.ExtremeTachycardia, 0, EndMs / 2);

        public RateAlarms(AlarmLimits limits) => _limits = limits;

        public void Reset()
        {
            _low.Reset();
            _high.Reset();
            _extremeLow.Reset();
            _extremeHigh.Reset();
            Conditions = 0;
        }

        /// <summary>Call once a segment.</summary>
        public void Update(HeartRate rate)
        {
            AlarmLimits limits = _limits;
            int bpm = rate.Bpm, recent = rate.RecentBpm, active = Conditions;
            Conditions =
                _low.Update(bpm > 0 && bpm < limits.HrLowBpm + ((active & ConditionMask.HrLow) != 0 ? MarginBpm : 0))
                | _high.Update(bpm > limits.HrHighBpm - ((active & ConditionMask.HrHigh) != 0 ? MarginBpm : 0))
                | _extremeLow.Update(recent > 0 && recent < limits.ExtremeBradycardiaBpm + ((active & ConditionMask.ExtremeBradycardia) != 0 ? MarginBpm : 0))
                | _extremeHigh.Update(rate.Settled && bpm > limits.ExtremeTachycardiaBpm - ((active & ConditionMask.ExtremeTachycardia) != 0 ? MarginBpm : 0));
        }
    }
}
