using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>Keeps the triage verdict up to date: once a second, and at once on a ventricular beat, a red alarm or a twelve-lead reading.</summary>
    internal sealed partial class TriageMonitor
    {
        /// <summary>Seconds of signal before a verdict, so that a standard 10 s strip gets one.</summary>
        public const int FirstVerdictSeconds = 9;

        /// <summary>A ventricular beat or a rhythm alarm counts for this long after it. A choice: somewhat longer than the 20 s that the verdict covers.</summary>
        public const int HoldSeconds = 30;

        /// <summary>The first verdict waits for a twelve-lead reading up to this age. One comes at 10 to 13 s, later as the rate is higher.</summary>
        public const int LatestVerdictSeconds = 15;

        /// <summary>A reading stands for this long, which leaves the next one 5 s to be late.</summary>
        private const int ReadingSeconds = 20;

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

        /// <summary>The alarms that may need treatment within minutes, short of the red ones.</summary>
        private const int UrgentAlarms = ConditionMask.HrHigh | ConditionMask.Pause | ConditionMask.Run | ConditionMask.ROnT | ConditionMask.Svt;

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

        /// <summary>Measured across the leads if it can be; 0 if unknown, and where no P wave leads the beat.</summary>
        public int PrMs;

        /// <summary>The cable has all eight leads, and the board the heap to interpret them.</summary>
        public bool ExpectsReading;
        public bool Busy;

        private readonly LeadSignal _first;
        private readonly LeadSignal _second;
        private readonly RhythmMonitor _rhythm;
        private readonly StMonitor _st;
        private readonly TemplateCorrelator _correlator = new();
        private readonly AlarmLimits _limits;
        private bool _correlating;
        private int _beatFrame;
        private bool _verdictDue;
        private bool _stGathered;
        private bool _stripEnded;

        // The last second's evidence.
        private int _usableLeads;
        private int _signalReasons;
        private int _rateReasons;
        private int _shapeReasons;
        private int _stReasons;
        private int _stWalls;
        private int _rhythmFindings;
        private int _afMargin;
        private bool _hasShapes;

        private int _ageSeconds;
        private int _signalSeconds;
        private int _silentSeconds;
        private int _unmatchedSeconds;
        private int _ectopyLeftSeconds;
        private int _alarmLeftSeconds;
        private int _urgentLeftSeconds;
        private int _redLeftSeconds;
        private int _readingLeftSeconds;

        public TriageMonitor(LeadSignal first, LeadSignal second, RhythmMonitor rhythm, StMonitor st, AlarmLimits limits)
        {
            _first = first;
            _second = second;
            _rhythm = rhythm;
            _st = st;
            _limits = limits;
        }

        /// <summary>The first twelve-lead reading may still come, and no verdict but an abnormal one is given without it.</summary>
        public bool AwaitsReading => ExpectsReading && !Reading.IsValid && _usableLeads == FrameHistory.AllLeads && _ageSeconds < LatestVerdictSeconds;

        public static bool IsSureEctopy(Beat beat) => beat.Kind == BeatKind.Ventricular && beat.QrsScore >= SureQrsScore;

        public void ExpectReading(bool expected) => ExpectsReading = expected;

        public void OnBeat(Beat beat)
        {
            if (_stripEnded)
            {
                return;
            }

            if (IsSureEctopy(beat))
            {
                _ectopyLeftSeconds = HoldSeconds;
                if (Verdict == Verdict.Normal || Verdict == Verdict.Abnormal)
                {
                    Verdict = Verdict.Abnormal;
                    Reasons |= 1 << (int)TriageReason.Ectopy;
                    Urgency = AbnormalUrgency();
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

        /// <summary>A high-priority condition is active, which is an emergency without waiting for the second.</summary>
        public void OnRedAlarm()
        {
            if (_stripEnded)
            {
                return;
            }

            _alarmLeftSeconds = HoldSeconds;
            _redLeftSeconds = HoldSeconds;
            if (Urgency != Urgency.Emergency && _signalSeconds != 0)
            {
                Reasons = (Verdict == Verdict.Abnormal ? Reasons : 0) | (1 << (int)TriageReason.RhythmAlarm);
                Verdict = Verdict.Abnormal;
                Urgency = Urgency.Emergency;
            }
        }

        /// <summary>The <see cref="Reading"/> is new.</summary>
        public void OnReading()
        {
            _readingLeftSeconds = ReadingSeconds;
            GatherSt();
            Decide();
        }

        /// <summary>A recorded strip has ended, and what follows is no signal of the patient's. Only a reading that is under way still counts.</summary>
        public void EndStrip()
        {
            if (_verdictDue)
            {
                GatherSt();
                RenewVerdict();
            }

            _stripEnded = true;
        }

        /// <summary>Gives the verdict without the reading, unless it is too early for any.</summary>
        public void StopWaiting()
        {
            if (_ageSeconds >= FirstVerdictSeconds)
            {
                _ageSeconds = LatestVerdictSeconds;
                Decide();
            }
        }

        /// <summary>
        /// Call before a second ends. True if it used the slice. Noise can keep the beats busy for seconds on end,
        /// and that is no time for a normal verdict to stand.
        /// </summary>
        public bool RenewIfOverdue()
        {
            if (!_verdictDue)
            {
                return false;
            }

            RenewVerdict();
            return true;
        }

        public void OnSecond(int usableLeads)
        {
            if (_stripEnded)
            {
                return;
            }

            _usableLeads = usableLeads;
            if (_ageSeconds < LatestVerdictSeconds)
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

            int conditions = _rhythm.Conditions;
            _ectopyLeftSeconds = Hold(_ectopyLeftSeconds, 0);
            _alarmLeftSeconds = Hold(_alarmLeftSeconds, conditions & RhythmAlarms);
            _urgentLeftSeconds = Hold(_urgentLeftSeconds, conditions & UrgentAlarms);
            _redLeftSeconds = Hold(_redLeftSeconds, conditions & ConditionMask.High);
            _readingLeftSeconds = Hold(_readingLeftSeconds, 0);
            if (_readingLeftSeconds == 0)
            {
                Reading.Withdraw();
            }

            _verdictDue = true;
            Busy = true;
        }

        /// <summary>One slice of work. The history holds the frames before <paramref name="frame"/>.</summary>
        public void Step(int frame)
        {
            if (_verdictDue)
            {
                if (!_stGathered)
                {
                    GatherSt();
                    _stGathered = true;
                    return;
                }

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
            PrMs = StMonitor.UnknownMs;
            _stReasons = 0;
            _stWalls = 0;
            _ageSeconds = 0;
            _signalSeconds = 0;
            _silentSeconds = 0;
            _unmatchedSeconds = 0;
            _ectopyLeftSeconds = 0;
            _alarmLeftSeconds = 0;
            _urgentLeftSeconds = 0;
            _redLeftSeconds = 0;
            _stGathered = false;
            _stripEnded = false;
            Busy = false;
            _correlating = false;
            _verdictDue = false;
        }

        private static int Bit(TriageReason reason, bool applies) => applies ? 1 << (int)reason : 0;

        /// <summary>What is left of a hold after one more second, in which these conditions were active.</summary>
        private static int Hold(int leftSeconds, int conditions) => conditions != 0 ? HoldSeconds : leftSeconds > 0 ? leftSeconds - 1 : 0;

        private void RenewVerdict()
        {
            int rateBpm = Tally.RateBpm();
            GatherBeats(rateBpm);
            GatherRhythm();
            Decide();
            Tally.OnSecond();
            _verdictDue = false;
            _stGathered = false;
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

        private void GatherBeats(int rateBpm)
        {
            int beats = Tally.Beats;
            int correlated = Tally.Correlated;
            bool noisy = 2 * Tally.Noisy > beats || (_rhythm.Conditions & ConditionMask.Noise) != 0;
            bool hasBeats = _signalSeconds >= FirstVerdictSeconds && _silentSeconds <= MaxSilentSeconds && beats >= MinBeats && rateBpm != 0;
            _signalReasons = noisy ? 1 << (int)TriageReason.Noise : Bit(TriageReason.TooFewBeats, !hasBeats);
            _rateReasons = Bit(TriageReason.SlowRate, rateBpm < _limits.HrLowBpm)
                | Bit(TriageReason.FastRate, rateBpm > TriageRule.HighestBpm)
                | Bit(TriageReason.Ectopy, Tally.Ectopic >= MinDoubtfulBeats);

            // An abnormal rhythm needs no shapes. Without one, all that the rule asks for must have been measured.
            bool hasQrs = _st.QrsMs != StMonitor.UnknownMs;
            _hasShapes = (correlated >= MinBeats && hasQrs) || noisy || _rateReasons != 0 || _ectopyLeftSeconds > 0;

            WaveMeter waves = _st.Waves;
            bool small = hasQrs && Rule.IsSmall(_first.Lead, waves.First.QrsMicrovolts) && Rule.IsSmall(_second.Lead, waves.Second.QrsMicrovolts);
            bool unlike = 100 * Tally.Matching < TriageRule.BetaPercent * correlated
                || (_unmatchedSeconds > MaxUnmatchedSeconds && rateBpm <= TriageRule.HighestBpm);
            _shapeReasons = Bit(TriageReason.Shape, unlike && correlated >= MinBeats)
                | Bit(TriageReason.LowVoltage, small)
                | Bit(TriageReason.WideQrs, _st.QrsMs >= TriageRule.WideQrsMs);
        }

        private void GatherRhythm()
        {
            AfDetector af = _rhythm.Af;
            _afMargin = af.HasScore ? af.Score - AfTable.FindingScore : 0;
            _rhythmFindings = (af.Found ? FindingMask.Af : 0) | (_st.Conduction.HighGrade ? FindingMask.AvBlockHigh : 0);
        }

        /// <summary>A shift counts if it is there both early and late in the segment, which a steep but healthy ST segment is not.</summary>
        private void GatherSt()
        {
            int[] levels = _st.LevelMicrovolts;
            int[] slopes = _st.SlopeMicrovoltsPerSecond;
            short[] limits = Rule.StElevationMicrovolts;
            int elevatedLeads = 0;
            bool depressed = (_st.Conditions & ConditionMask.StLow) != 0;
            int leads = _st.MeasuredLeads & ~(1 << StLead.AVR);
            for (int lead = 0; leads >> lead != 0; lead++)
            {
                if (((leads >> lead) & 1) != 0)
                {
                    int level = levels[lead];
                    int early = level - (slopes[lead] / StMonitor.SlopesPerSecond);
                    elevatedLeads |= level >= limits[lead] && early >= limits[lead] ? 1 << lead : 0;
                    depressed |= level <= TriageRule.StDepressionMicrovolts && early <= TriageRule.StDepressionMicrovolts;
                }
            }

            bool elevated = elevatedLeads != 0 || (_st.Conditions & ConditionMask.StHigh) != 0;
            _stReasons = Bit(TriageReason.StElevation, elevated) | Bit(TriageReason.StDepression, depressed);

            // Without a reading, only its width tells of a bundle branch block that would explain the elevation.
            _stWalls = _st.QrsMs < TriageRule.WideQrsMs && !AwaitsReading ? Wall.FacedBy(elevatedLeads) : 0;
        }
    }
}
