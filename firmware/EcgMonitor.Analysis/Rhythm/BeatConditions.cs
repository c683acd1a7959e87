using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The conditions that follow from readable beats: the rate's limits, pauses, ectopy, irregularity, AF and SVT. None of them changes the <see cref="RhythmState"/>.</summary>
    internal sealed class BeatConditions
    {
        private readonly HeartRate _rate;
        private readonly RateAlarms _rateAlarms;
        private readonly Ectopy _ectopy;
        private readonly Irregularity _irregularity = new();
        private readonly AfDetector _af;
        private readonly SvtDetector _svt = new();
        private readonly HeldCondition _pause = new(ConditionMask.Pause, HeldCondition.MediumSeconds);

        public BeatConditions(AlarmLimits limits, HeartRate rate, AfDetector af)
        {
            _rate = rate;
            _af = af;
            _rateAlarms = new RateAlarms(limits, rate);
            _ectopy = new Ectopy(limits);
        }

        public int Conditions => _pause.Condition | _rateAlarms.Conditions | _ectopy.Conditions | _irregularity.Condition | _af.Conditions | _svt.Condition;

        public int PvcsPerMinute => _ectopy.PerMinute;

        public void Reset()
        {
            _rateAlarms.Reset();
            _ectopy.Reset();
            _irregularity.Reset();
            _af.Reset();
            _svt.Reset();
            _pause.Reset();
        }

        /// <summary>The beats broke off, and with them any pattern.</summary>
        public void Interrupt()
        {
            _ectopy.Interrupt();
            _svt.Reset();
        }

        /// <summary>Asystole takes the place of the rate's alarms, and of the rhythms that are made of beats.</summary>
        public void OnAsystole()
        {
            _rateAlarms.Reset();
            _ectopy.Interrupt();
            _af.Reset();
            _svt.Reset();
        }

        public void Add(Beat beat, bool ventricular, bool endsPause, RhythmState state)
        {
            if (state != RhythmState.Asystole)
            {
                _rateAlarms.OnRate();
                if (endsPause)
                {
                    _pause.Raise();
                }
            }

            _ectopy.Add(ventricular, beat.RrFrames, _rate.MeanRrFrames);
            _irregularity.Add(!ventricular && beat.Kind < BeatKind.Ventricular, beat.RrFrames);
            _svt.Add(beat, state >= RhythmState.Vt || _af.Conditions != 0);
            _af.OnBeat(beat);
        }

        /// <summary>In VF and asystole no rate is shown, and so none alarms.</summary>
        public void OnSecond(bool rateCounts)
        {
            if (rateCounts)
            {
                _rateAlarms.OnSecond();
            }

            _ectopy.OnSecond();
            _irregularity.OnSecond();
            _pause.OnSecond();
        }
    }
}
