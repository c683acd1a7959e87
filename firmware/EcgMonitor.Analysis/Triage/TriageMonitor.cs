using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>Keeps the triage verdict up to date: once a second, and at once on a ventricular beat.</summary>
    internal sealed class TriageMonitor
    {
        /// <summary>Seconds of signal before a verdict, so that a standard 10 s strip gets one.</summary>
        public const int FirstVerdictSeconds = 9;

        /// <summary>A ventricular beat or a rhythm alarm counts for this long after it. A choice: somewhat longer than the 20 s that the verdict covers.</summary>
        public const int HoldSeconds = 30;

        /// <summary>What a 10 s strip still holds at 30 a minute. Fewer give no rate or share worth a verdict.</summary>
        private const int MinBeats = 4;

        /// <summary>No verdict but an alarm rests on beats when the last clean one was longer ago than asystole's default limit.</summary>
        private const int MaxSilentSeconds = 4;

        /// <summary>The good beats of some time ago must not keep a verdict normal. A choice: several beats even at a slow rate.</summary>
        private const int MaxUnmatchedSeconds = 6;

        /// <summary>Odds of 12 to 1 that it is a beat at all.</summary>
        private const int SureQrsScore = 5 * BeatModel.ScoreScale / 2;

        /// <summary>One early beat of the usual shape may be breathing, and one ventricular beat that is not sure an artefact.</summary>
        private const int MinDoubtfulBeats = 2;

        /// <summary>Above 150 beats a minute the rate decides alone, and the time is better spent on the classifier.</summary>
        private const int MinRrFrames = Timing.FramesPerMinute / 150;

        // A beat can be correlated from when the filters have passed its last point until the ring loses its first.
        private const int WaitFrames = TemplateCorrelator.LastPointFrames + TemplateCorrelator.ShiftFrames + (2 * Timing.BlockFrames);
        private const int MaxAgeFrames = LeadSignal.Frames + TemplateCorrelator.FirstPointFrames - TemplateCorrelator.ShiftFrames - Timing.BlockFrames;

        /// <summary>A lone ventricular beat is ectopy, which has a reason of its own.</summary>
        private const int RhythmAlarms = ConditionMask.All & ~ConditionMask.Technical & ~ConditionMask.Pvc;

        public readonly TriageRule Rule = new();
        public readonly BeatTally Tally = new();
        public readonly TwelveLeadReading Reading = new();
        public Verdict Verdict;

        /// <summary>A mask of <see cref="TriageReason"/> bits. Empty exactly when the verdict is normal or pending.</summary>
        public int Reasons;
        public Urgency Urgency;

        /// <summary>A <see cref="FindingMask"/>.</summary>
        public int Findings;

        /// <summary>The walls with ST elevation, as a mask; 0 without that finding.</summary>
        public int Walls;

        /// <summary>A mask of the leads that keep a twelve-lead ECG from being read.</summary>
        public int PoorLeads;

        /// <summary>The cable has all eight leads, and the board the heap to interpret them.</summary>
        public bool ExpectsReading;
        public bool Busy;

        private readonly LeadSignal _first;
        private readonly LeadSignal _second;
        private readonly RhythmMonitor _rhythm;
        private readonly StMonitor _st;
        private readonly TemplateCorrelator _correlator = new();
        private bool _correlating;
        private int _beatFrame;
        private bool _verdictDue;
        private int _stReasons;
        private int _ageSeconds;
        private int _signalSeconds;
        private int _silentSeconds;
        private int _unmatchedSeconds;
        private int _ectopyLeftSeconds;
        private int _alarmLeftSeconds;

        public TriageMonitor(LeadSignal first, LeadSignal second, RhythmMonitor rhythm, StMonitor st)
        {
            _first = first;
            _second = second;
            _rhythm = rhythm;
            _st = st;
        }

        public void ExpectReading(bool expected) => ExpectsReading = expected;

        public void OnBeat(Beat beat)
        {
            if (beat.Kind == BeatKind.Ventricular && beat.QrsScore >= SureQrsScore)
            {
                _ectopyLeftSeconds = HoldSeconds;
                if (Verdict == Verdict.Normal || Verdict == Verdict.Abnormal)
                {
                    Verdict = Verdict.Abnormal;
                    Reasons |= 1 << (int)TriageReason.Ectopy;
                }
            }

            if (!Tally.Add(beat))
            {
                return;
            }

            _silentSeconds = 0;
            if (!_correlating && beat.RrFrames >= MinRrFrames)
            {
                _beatFrame = beat.Frame;
                _correlator.Start(beat.Frame);
                _correlating = true;
                Busy = true;
            }
        }

        /// <summary>A high-priority condition is active, which ends a normal verdict without waiting for the second.</summary>
        public void OnRedAlarm()
        {
            _alarmLeftSeconds = HoldSeconds;
            if (Verdict == Verdict.Normal)
            {
                Verdict = Verdict.Abnormal;
                Reasons = 1 << (int)TriageReason.RhythmAlarm;
            }
        }

        public void OnSecond(int usableLeads)
        {
            // Noise can keep the beats busy for seconds on end, and that is no time for a normal verdict to stand.
            if (_verdictDue)
            {
                RenewVerdict();
            }

            if (_ageSeconds < FirstVerdictSeconds)
            {
                _ageSeconds++;
            }

            if (usableLeads == 0)
            {
                _signalSeconds = 0;
            }
            else if (_signalSeconds < FirstVerdictSeconds)
            {
                _signalSeconds++;
            }

            if (_silentSeconds <= MaxSilentSeconds)
            {
                _silentSeconds++;
            }

            if (_unmatchedSeconds <= MaxUnmatchedSeconds)
            {
                _unmatchedSeconds++;
            }

            if (_ectopyLeftSeconds > 0)
            {
                _ectopyLeftSeconds--;
            }

            if ((_rhythm.Conditions & RhythmAlarms) != 0)
            {
                _alarmLeftSeconds = HoldSeconds;
            }
            else if (_alarmLeftSeconds > 0)
            {
                _alarmLeftSeconds--;
            }

            _verdictDue = true;
            Busy = true;
        }

        /// <summary>One slice of work. The history holds the frames before <paramref name="frame"/>.</summary>
        public void Step(int frame)
        {
            if (_verdictDue)
            {
                _stReasons = StReasons();
                RenewVerdict();
            }
            else
            {
                Correlate(frame - _beatFrame);
            }

            Busy = _correlating;
        }

        public void NewPatient()
        {
            Tally.Clear();
            Verdict = Verdict.Pending;
            Reasons = 0;
            Urgency = Urgency.Unknown;
            Findings = 0;
            Walls = 0;
            PoorLeads = 0;
            _stReasons = 0;
            _ageSeconds = 0;
            _signalSeconds = 0;
            _silentSeconds = 0;
            _unmatchedSeconds = 0;
            _ectopyLeftSeconds = 0;
            _alarmLeftSeconds = 0;
            Busy = false;
            _correlating = false;
            _verdictDue = false;
        }

        private static int Bit(TriageReason reason, bool applies) => applies ? 1 << (int)reason : 0;

        private void RenewVerdict()
        {
            Decide();
            Tally.OnSecond();
            _verdictDue = false;
        }

        private void Correlate(int ageFrames)
        {
            LeadSignal signal = TriageRule.ShapeRank(_first.Lead) >= TriageRule.ShapeRank(_second.Lead) ? _first : _second;
            if (!_correlating || ageFrames > MaxAgeFrames || signal.Lead == Lead.None)
            {
                _correlating = false;
                return;
            }

            if (ageFrames < WaitFrames)
            {
                return;
            }

            if (_correlator.Step(signal, Rule.AlphaPercent))
            {
                _correlating = false;
                Tally.AddCorrelation(_correlator.Matches);
                if (_correlator.Matches)
                {
                    _unmatchedSeconds = 0;
                }
            }
        }

        /// <summary>An alarm needs no more proof, so it comes before a poor signal; a poor signal comes before all else.</summary>
        private void Decide()
        {
            int alarm = Bit(TriageReason.RhythmAlarm, _alarmLeftSeconds > 0);
            if (_signalSeconds == 0)
            {
                Verdict = Verdict.Unreadable;
                Reasons = alarm | Bit(TriageReason.NoSignal, true);
                return;
            }

            int rateBpm = Tally.RateBpm();
            int correlated = Tally.Correlated;
            int poor = SignalReasons(rateBpm, correlated);
            if (poor == 0)
            {
                Reasons = alarm | _stReasons | BeatReasons(rateBpm, correlated);
                Verdict = Reasons == 0 ? Verdict.Normal : Verdict.Abnormal;
            }
            else if (alarm != 0)
            {
                Verdict = Verdict.Abnormal;
                Reasons = alarm;
            }
            else if (Verdict != Verdict.Pending || _ageSeconds == FirstVerdictSeconds)
            {
                Verdict = Verdict.Unreadable;
                Reasons = poor;
            }
        }

        private int SignalReasons(int rateBpm, int correlated)
        {
            int beats = Tally.Beats;
            bool mostAreNoisy = 2 * Tally.Noisy > beats;
            if (mostAreNoisy || (_rhythm.Conditions & ConditionMask.Noise) != 0)
            {
                return Bit(TriageReason.Noise, true);
            }

            // An abnormal rate or ectopy needs no shapes. Without one, all that the rule asks for must have been measured.
            bool hasBeats = _signalSeconds >= FirstVerdictSeconds && _silentSeconds <= MaxSilentSeconds && beats >= MinBeats && rateBpm != 0;
            bool hasShapes = correlated >= MinBeats && _st.QrsMs != StMonitor.UnknownMs;
            bool enough = hasBeats && (hasShapes || rateBpm < TriageRule.LowestBpm || rateBpm > TriageRule.HighestBpm || _ectopyLeftSeconds > 0);
            return Bit(TriageReason.TooFewBeats, !enough);
        }

        private int BeatReasons(int rateBpm, int correlated)
        {
            WaveMeter waves = _st.Waves;
            bool small = _st.QrsMs != StMonitor.UnknownMs && Rule.IsSmall(_first.Lead, waves.First.QrsMicrovolts) && Rule.IsSmall(_second.Lead, waves.Second.QrsMicrovolts);
            bool unlike = 100 * Tally.Matching < TriageRule.BetaPercent * correlated
                || (_unmatchedSeconds > MaxUnmatchedSeconds && rateBpm <= TriageRule.HighestBpm);
            return Bit(TriageReason.Shape, unlike && correlated >= MinBeats)
                | Bit(TriageReason.SlowRate, rateBpm < TriageRule.LowestBpm)
                | Bit(TriageReason.FastRate, rateBpm > TriageRule.HighestBpm)
                | Bit(TriageReason.LowVoltage, small)
                | Bit(TriageReason.Ectopy, _ectopyLeftSeconds > 0 || Tally.Ectopic >= MinDoubtfulBeats)
                | Bit(TriageReason.WideQrs, _st.QrsMs >= TriageRule.WideQrsMs);
        }

        /// <summary>A shift counts if it is there both early and late in the segment, which a steep but healthy ST segment is not.</summary>
        private int StReasons()
        {
            int[] levels = _st.LevelMicrovolts;
            int[] slopes = _st.SlopeMicrovoltsPerSecond;
            short[] limits = Rule.StElevationMicrovolts;
            bool elevated = (_st.Conditions & ConditionMask.StHigh) != 0;
            bool depressed = (_st.Conditions & ConditionMask.StLow) != 0;
            int leads = _st.MeasuredLeads & ~(1 << StLead.AVR);
            for (int lead = 0; leads >> lead != 0; lead++)
            {
                if (((leads >> lead) & 1) != 0)
                {
                    int level = levels[lead];
                    int early = level - (slopes[lead] / StMonitor.SlopesPerSecond);
                    elevated |= level >= limits[lead] && early >= limits[lead];
                    depressed |= level <= TriageRule.StDepressionMicrovolts && early <= TriageRule.StDepressionMicrovolts;
                }
            }

            return Bit(TriageReason.StElevation, elevated) | Bit(TriageReason.StDepression, depressed);
        }
    }
}
