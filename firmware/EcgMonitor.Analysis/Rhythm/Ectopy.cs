namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Finds the patterns that ventricular beats make, and counts them.</summary>
    internal sealed class Ectopy
    {
        // The newest beat is the lowest bit, and a ventricular one is a 1. Three cycles make a pattern.
        private const int BigeminyMask = 0b11_1111;
        private const int BigeminyPattern = 0b01_0101;
        private const int TrigeminyMask = 0b1_1111_1111;
        private const int TrigeminyPattern = 0b0_0100_1001;

        /// <summary>A pattern is over after as many cycles without a ventricular beat in its place as it took to begin.</summary>
        private const int EndCycles = 3;

        // R on T: a coupling under a third of a second and under half of the usual interval, then a pause that a T wave taken for a beat lacks.
        private const int ROnTFrames = 333 / Timing.MsPerFrame;
        private const int CompensationPercent = 125;

        private const int MinuteSeconds = 60;

        /// <summary>A choice: half of the count's own minute, so that a count at its limit is one alarm.</summary>
        private const int FrequentEndSeconds = 30;

        public int Conditions;

        private readonly AlarmLimits _limits;
        private readonly LimitWatch _frequent = new(ConditionMask.PvcRate, 0, FrequentEndSeconds);
        private readonly HeldCondition _single = new(ConditionMask.Pvc, HeldCondition.LowSeconds);
        private readonly HeldCondition _couplet = new(ConditionMask.Couplet, HeldCondition.LowSeconds);
        private readonly HeldCondition _run = new(ConditionMask.Run, HeldCondition.MediumSeconds);
        private readonly HeldCondition _rOnT = new(ConditionMask.ROnT, HeldCondition.MediumSeconds);
        private readonly byte[] _bySecond = new byte[MinuteSeconds];
        private int _second;
        private int _lastBeats;

        /// <summary>The bigeminy bit, the trigeminy bit, or 0.</summary>
        private int _pattern;
        private int _patternBeatsLeft;

        /// <summary>After a beat on the T wave, the interval that would confirm it; otherwise 0.</summary>
        private int _neededPauseFrames;

        public Ectopy(AlarmLimits limits) => _limits = limits;

        public int PerMinute { get; private set; }

        public void Reset()
        {
            System.Array.Clear(_bySecond, 0, MinuteSeconds);
            PerMinute = 0;
            _frequent.Reset();
            _single.Reset();
            _couplet.Reset();
            _run.Reset();
            _rOnT.Reset();
            Interrupt();
        }

        /// <summary>The beats broke off, and with them any pattern.</summary>
        public void Interrupt()
        {
            _lastBeats = 0;
            _neededPauseFrames = 0;
            _pattern = 0;
            Publish();
        }

        public void Add(bool ventricular, int rrFrames, int meanRrFrames)
        {
            int beats = ((_lastBeats << 1) | (ventricular ? 1 : 0)) & TrigeminyMask;
            _lastBeats = beats;
            if (_patternBeatsLeft > 0)
            {
                _patternBeatsLeft--;
            }
            else
            {
                _pattern = 0;
            }

            if (_neededPauseFrames != 0 && (ventricular || rrFrames >= _neededPauseFrames))
            {
                _rOnT.Raise();
            }

            bool onT = (beats & 0b11) == 0b01 && rrFrames > 0 && rrFrames < ROnTFrames && 2 * rrFrames < meanRrFrames;
            _neededPauseFrames = onT ? meanRrFrames * CompensationPercent / 100 : 0;

            // Only the beat after them shows that ventricular beats were no more than one or two.
            if (ventricular)
            {
                AddVentricular(beats);
            }
            else if ((beats & 0b111) == 0b010)
            {
                _couplet.Reset();
                _single.Raise();
            }
            else if ((beats & 0b1111) == 0b0110)
            {
                _single.Reset();
                _couplet.Raise();
            }

            Publish();
        }

        public void OnSecond()
        {
            _second = (_second + 1) % MinuteSeconds;
            PerMinute -= _bySecond[_second];
            _bySecond[_second] = 0;
            _frequent.Update(PerMinute > _limits.PvcsPerMinute);
            _single.OnSecond();
            _couplet.OnSecond();
            _run.OnSecond();
            _rOnT.OnSecond();
            Publish();
        }

        private void AddVentricular(int beats)
        {
            PerMinute++;
            _bySecond[_second]++;
            if ((beats & 0b111) == 0b111)
            {
                _run.Raise();
            }
            else if ((beats & BigeminyMask) == BigeminyPattern || (_pattern == ConditionMask.Bigeminy && (beats & 0b111) == 0b101))
            {
                _pattern = ConditionMask.Bigeminy;
                _patternBeatsLeft = 2 * EndCycles;
            }
            else if (beats == TrigeminyPattern || (_pattern == ConditionMask.Trigeminy && (beats & 0b1111) == 0b1001))
            {
                _pattern = ConditionMask.Trigeminy;
                _patternBeatsLeft = 3 * EndCycles;
            }
        }

        private void Publish() => Conditions = _frequent.Condition | _single.Condition | _couplet.Condition | _run.Condition | _rOnT.Condition | _pattern;
    }
}
