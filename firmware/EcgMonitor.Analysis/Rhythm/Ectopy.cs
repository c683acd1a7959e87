using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Finds the patterns that ventricular beats make, and counts them.</summary>
    internal sealed class Ectopy
    {
        // The newest beat is the lowest bit, and a ventricular one is a 1.
        private const int BigeminyMask = 0b11_1111;
        private const int BigeminyPattern = 0b01_0101;
        private const int TrigeminyMask = 0b1_1111_1111;
        private const int TrigeminyPattern = 0b0_0100_1001;

        /// <summary>A pattern is over after so many of its cycles without a ventricular beat in its place.</summary>
        private const int EndCycles = 3;

        // R on T: a coupling under a third of a second and under half of the usual interval, then a pause that a T wave taken for a beat lacks.
        private const int ROnTFrames = 333 / Timing.MsPerFrame;
        private const int CompensationPercent = 125;

        // How long an event stays active, so that it can be seen.
        private const int LowHoldSeconds = 2;
        private const int MediumHoldSeconds = 4;

        private const int MinuteSeconds = 60;

        public int Conditions;
        public int PerMinute;

        private readonly AlarmLimits _limits;
        private readonly LimitWatch _frequent = new(ConditionMask.PvcRate, 0, 30);
        private readonly byte[] _bySecond = new byte[MinuteSeconds];
        private int _second;
        private int _pattern;
        private int _patternBeatsLeft;
        private int _lowLeft, _runLeft, _rOnTLeft;
        private int _neededPauseFrames;

        public Ectopy(AlarmLimits limits) => _limits = limits;

        public void Reset()
        {
            System.Array.Clear(_bySecond, 0, MinuteSeconds);
            _frequent.Reset();
            Conditions = PerMinute = _lowLeft = _runLeft = _rOnTLeft = 0;
            Interrupt();
        }

        /// <summary>The beats broke off, and with them any pattern.</summary>
        public void Interrupt()
        {
            _pattern = _neededPauseFrames = 0;
            Conditions &= ~(ConditionMask.Bigeminy | ConditionMask.Trigeminy);
        }

        public void Add(Beat beat, int meanRrFrames)
        {
            bool ventricular = beat.Kind == BeatKind.Ventricular;
            int pattern = _pattern = ((_pattern << 1) | (ventricular ? 1 : 0)) & TrigeminyMask;
            if ((Conditions & (ConditionMask.Bigeminy | ConditionMask.Trigeminy)) != 0 && --_patternBeatsLeft < 0)
            {
                Conditions &= ~(ConditionMask.Bigeminy | ConditionMask.Trigeminy);
            }

            if (_neededPauseFrames != 0 && (ventricular || beat.RrFrames >= _neededPauseFrames))
            {
                Conditions |= ConditionMask.ROnT;
                _rOnTLeft = MediumHoldSeconds;
            }

            bool onT = (pattern & 0b11) == 0b01 && beat.RrFrames > 0 && beat.RrFrames < ROnTFrames && 2 * beat.RrFrames < meanRrFrames;
            _neededPauseFrames = onT ? meanRrFrames * CompensationPercent / 100 : 0;
            if (ventricular)
            {
                AddVentricular(pattern);
            }
            else if ((pattern & 0b111) == 0b010 || (pattern & 0b1111) == 0b0110)
            {
                // Only the beat after them shows that they were no more than one or two.
                Conditions = (Conditions & ~(ConditionMask.Pvc | ConditionMask.Couplet)) | ((pattern & 0b100) == 0 ? ConditionMask.Pvc : ConditionMask.Couplet);
                _lowLeft = LowHoldSeconds;
            }
        }

        public void OnSecond()
        {
            int second = _second = (_second + 1) % MinuteSeconds;
            PerMinute -= _bySecond[second];
            _bySecond[second] = 0;
            int conditions = Conditions & ~ConditionMask.PvcRate;
            conditions &= _lowLeft > 0 && --_lowLeft == 0 ? ~(ConditionMask.Pvc | ConditionMask.Couplet) : -1;
            conditions &= _runLeft > 0 && --_runLeft == 0 ? ~ConditionMask.Run : -1;
            conditions &= _rOnTLeft > 0 && --_rOnTLeft == 0 ? ~ConditionMask.ROnT : -1;
            Conditions = conditions | _frequent.Update(PerMinute > _limits.PvcsPerMinute);
        }

        private void AddVentricular(int pattern)
        {
            PerMinute++;
            _bySecond[_second]++;
            if ((pattern & 0b111) == 0b111)
            {
                Conditions |= ConditionMask.Run;
                _runLeft = MediumHoldSeconds;
            }
            else if ((pattern & BigeminyMask) == BigeminyPattern || ((Conditions & ConditionMask.Bigeminy) != 0 && (pattern & 0b111) == 0b101))
            {
                Conditions = (Conditions & ~ConditionMask.Trigeminy) | ConditionMask.Bigeminy;
                _patternBeatsLeft = 2 * EndCycles;
            }
            else if (pattern == TrigeminyPattern || ((Conditions & ConditionMask.Trigeminy) != 0 && (pattern & 0b1111) == 0b1001))
            {
                Conditions = (Conditions & ~ConditionMask.Bigeminy) | ConditionMask.Trigeminy;
                _patternBeatsLeft = 3 * EndCycles;
            }
        }
    }
}
