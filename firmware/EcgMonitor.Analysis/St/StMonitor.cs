using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Measures the ST segment of every usable lead, the QRS width and the QT interval, on averaged normal beats, and follows AV conduction.</summary>
    internal sealed class StMonitor
    {
        /// <summary>An interval that is not known.</summary>
        public const int UnknownMs = 0;

        /// <summary>How often the span of the slope fits in a second.</summary>
        public const int SlopesPerSecond = 1000 / (StChannel.LevelMsAfterJ - StChannel.EarlyMsAfterJ);

        /// <summary>A level or an interval is withdrawn when no beat has renewed it for this long. A choice: it outlasts a burst of noise or ectopy.</summary>
        public const int StaleSeconds = 15;

        /// <summary>Above this a beat is hard to read: see <see cref="Beat.NoisePercent"/>.</summary>
        private const int MaxNoisePercent = 40;

        /// <summary>A choice between alike, 50, and unrelated, 1,000. It is wide, because a shift of the ST segment itself changes the shape.</summary>
        private const int MaxDistanceToNormal = 400;

        /// <summary>A label this late leaves under 0.7 s in which to read its beat from the rings.</summary>
        private const int LateFrames = 1200 / Timing.MsPerFrame;

        /// <summary>The alarm's limit for the corrected QT: the round figure from which torsades de pointes is commonly feared.</summary>
        private const int LongQtAlarmMs = 500;

        /// <summary>A QT measured across the leads stands for this long, which outlasts the time between two of them.</summary>
        private const int AcrossLeadsSeconds = 20;

        /// <summary>Twice this, in a derived lead, still fits 16 bits.</summary>
        private const int MaxSlopeMicrovoltsPerSecond = 16_000;

        /// <summary>Further from zero than any level or limit.</summary>
        private const int NoLevelMicrovolts = 100_000;

        /// <summary>ST level at J + 60 ms by <see cref="StLead"/>; it holds a value where <see cref="MeasuredLeads"/> has the bit.</summary>
        public readonly int[] LevelMicrovolts = new int[StLead.Count];

        /// <summary>ST slope from J + 20 to J + 60 ms by <see cref="StLead"/>, rising above zero.</summary>
        public readonly int[] SlopeMicrovoltsPerSecond = new int[StLead.Count];

        public readonly WaveMeter Waves;
        public readonly AvConduction Conduction;

        /// <summary>A mask by <see cref="StLead"/>.</summary>
        public int MeasuredLeads;
        public int PrMs;
        public int QrsMs;
        public int QtMs;

        /// <summary>QT corrected to 60 beats a minute by Hodges' formula.</summary>
        public int QtcMs;

        /// <summary>The finding, which comes sooner than the alarm and at a shorter QT.</summary>
        public bool LongQt;

        /// <summary>The newest beat measured, as it was labelled.</summary>
        public int BeatFrame;
        public int Conditions;
        public bool Busy;

        /// <summary>A label came just before the rings lose its beat, so the next <see cref="Step"/> cannot wait.</summary>
        public bool Urgent;

        /// <summary>By <see cref="Lead"/>.</summary>
        private readonly StChannel[] _channels = new StChannel[FrameHistory.Leads];
        private readonly AlarmLimits _limits;
        private readonly RawBeatStore _raw;
        private readonly StBeatQueue _queue = new();
        private readonly StAlarm _high = new();
        private readonly StAlarm _low = new();
        private readonly StAlarm _longQt = new();
        private readonly SteadyQt _qtAcrossLeads = new();
        private int _acrossLeadsSecondsLeft;
        private short[]? _medianMicrovolts;
        private int _medianLeads;
        private int _judgedQtMs;
        private int _lastUsualSecond;
        private BeatStage _beatStage;
        private int _baselineFrame;
        private int _baselineIndex;
        private int _jIndex;
        private bool _afterNormal;
        private bool _ecgLost;
        private int _lead;
        private int _usableLeads;
        private int _beatLeads;
        private int _second;
        private int _idleSeconds;
        private SecondStage _secondStage;

        public StMonitor(FrameHistory history, LeadSignal first, LeadSignal second, CandidateQueue candidates, AlarmLimits limits)
        {
            _limits = limits;
            _raw = new RawBeatStore(history, _queue, candidates);
            Waves = new WaveMeter(first, second);
            Conduction = new AvConduction(first, second, Waves);
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                _channels[lead] = new StChannel((Lead)lead);
            }

            NewPatient();
        }

        private enum BeatStage
        {
            None,
            Waves,

            /// <summary>A slice for each lead.</summary>
            Leads,
        }

        /// <summary>What is left of the work that is due once a second.</summary>
        private enum SecondStage
        {
            None,
            Levels,
            IntervalsAndAlarms,
            AtrialRing,
        }

        public void OnBeat(Beat beat, int usableLeads, int frame)
        {
            int rrFrames = beat.RrFrames;
            if (_afterNormal && rrFrames > 0)
            {
                Waves.OnIntervalAfter(beat.Frame - rrFrames, rrFrames);
            }

            _afterNormal = beat.Kind == BeatKind.Normal && beat.NoisePercent <= MaxNoisePercent && beat.DistanceToNormal < MaxDistanceToNormal;
            if (beat.Kind < BeatKind.Ventricular && beat.DistanceToNormal < MaxDistanceToNormal)
            {
                _lastUsualSecond = _second;
            }

            _queue.Offer(beat, _afterNormal);
            Conduction.OnBeat(beat);
            _usableLeads = usableLeads;

            // Whether or not it is needed, so that the beats' timing never depends on this class.
            Urgent = frame - beat.Frame > LateFrames;
            Busy = Busy || Urgent || _queue.Count != 0 || Conduction.Busy;
        }

        /// <summary>Takes the QT of a median beat of all leads. It is shown and judged in place of the two analysed leads' while it is known.</summary>
        public void OnQtAcrossLeads(int qtMs, int qrsMs, int rrMs)
        {
            _qtAcrossLeads.Add(qtMs, qrsMs, rrMs, _acrossLeadsSecondsLeft == 0);
            _acrossLeadsSecondsLeft = AcrossLeadsSeconds;
            PublishIntervals();
        }

        /// <summary>
        /// Takes that beat's levels at J + 20 and J + 60 ms, in turn for each <see cref="Lead"/> of the mask, and keeps the array. They stand in
        /// for a lead that has too few beats of its own, as at the end of a 10 s strip, whose slices go to the median beat. It takes a slice.
        /// </summary>
        public void OnLevelsAcrossLeads(short[] microvolts, int leads)
        {
            _medianMicrovolts = microvolts;
            _medianLeads = leads;
            PublishLevels();
        }

        /// <summary>While the ECG is lost in noise, what passes for a beat is none, and nothing is shown.</summary>
        public void OnSecond(int usableLeads, bool ecgLost)
        {
            _ecgLost = ecgLost;
            if (ecgLost)
            {
                // At once, because noise can keep this class from its slices for seconds.
                WithdrawValues();
            }

            _second++;
            if (_idleSeconds <= StaleSeconds)
            {
                _idleSeconds++;
            }

            if (_acrossLeadsSecondsLeft > 0)
            {
                _acrossLeadsSecondsLeft--;
            }

            _usableLeads = usableLeads;
            _beatLeads &= usableLeads;
            _secondStage = SecondStage.Levels;
            Busy = true;
        }

        /// <summary>Call at the time that it last gave, or at most a block later.</summary>
        public int SaveRawBeats(int frame) => _raw.SaveOldBeats(frame, MaxDistanceToNormal);

        /// <summary>One slice of work. The history holds the frames before <paramref name="frame"/>.</summary>
        public void Step(int frame)
        {
            if (Urgent)
            {
                Urgent = false;
                if (_queue.Count != 0 && _beatStage == BeatStage.None)
                {
                    TakeNextBeat(frame);
                }
            }
            else if (Conduction.Pressing)
            {
                Conduction.Step(frame);
            }
            else if (_secondStage != SecondStage.None)
            {
                StepSecond(frame);
            }
            else if (_beatStage != BeatStage.None)
            {
                StepBeat(frame);
            }
            else if (_queue.Count != 0 && frame - _queue.Frame >= AverageBeat.MinAgeFrames)
            {
                TakeNextBeat(frame);
            }
            else if (Conduction.Busy)
            {
                Conduction.Step(frame);
            }

            Busy = _beatStage != BeatStage.None || _queue.Count != 0 || _secondStage != SecondStage.None || Conduction.Busy;
        }

        /// <summary>Takes back all findings at once, at little cost. <see cref="NewPatient"/> must follow before the next slice.</summary>
        public void Withdraw()
        {
            WithdrawValues();
            Conditions = 0;
            Conduction.Clear();
        }

        /// <summary>The levels and intervals are those of beats that have stopped, so they count as stale until a beat is measured again.</summary>
        public void OnDeadlyRhythm()
        {
            _idleSeconds = StaleSeconds + 1;
            _beatStage = BeatStage.None;
            _afterNormal = false;
            _queue.Clear();
            Conduction.Interrupt();
            _acrossLeadsSecondsLeft = 0;
            MeasuredLeads = 0;
            PublishIntervals();
        }

        public void NewPatient()
        {
            Withdraw();
            Waves.Clear();
            _high.Clear();
            _low.Clear();
            _longQt.Clear();
            _ecgLost = false;
            _acrossLeadsSecondsLeft = 0;
            _lastUsualSecond = _second;
            _queue.Clear();
            _raw.Clear();
            foreach (StChannel channel in _channels)
            {
                channel.Clear();
            }

            _idleSeconds = 0;
            _afterNormal = false;
            _beatStage = BeatStage.None;
            _secondStage = SecondStage.None;
            Busy = false;
            Urgent = false;
        }

        /// <summary>To the nearest frame. A second is added first, because division rounds towards zero.</summary>
        private static int Frames(int ms) => ((ms + 1000 + (Timing.MsPerFrame / 2)) / Timing.MsPerFrame) - Timing.FramesPerSecond;

        /// <summary>Einthoven's and Goldberger's relations hold for any linear measure of the leads.</summary>
        private static void Derive(int[] values)
        {
            int i = values[(int)Lead.I];
            int ii = values[(int)Lead.II];
            values[StLead.III] = ii - i;
            values[StLead.AVR] = -(i + ii) / 2;
            values[StLead.AVL] = i - (ii / 2);
            values[StLead.AVF] = ii - (i / 2);
        }

        private void TakeNextBeat(int frame)
        {
            int qrsFrame = _queue.Frame;
            int rrFrames = _queue.RrFrames;
            _queue.RemoveOlder();
            if (frame - qrsFrame > AverageBeat.MaxAgeFrames)
            {
                return;
            }

            if (!_raw.TryOpen(qrsFrame, frame))
            {
                return;
            }

            if (Waves.TryStart(qrsFrame, rrFrames, frame))
            {
                BeatFrame = qrsFrame;
                _beatLeads = _usableLeads;
                _beatStage = BeatStage.Waves;
            }
            else
            {
                EndBeat();
            }
        }

        private void StepBeat(int frame)
        {
            if (_beatStage == BeatStage.Leads)
            {
                StChannel channel = _channels[_lead];
                channel.ReadBaseline(_raw.Bytes, _baselineIndex, _baselineFrame, _second);
                channel.ReadSegment(_raw.Bytes, _baselineIndex, _jIndex);
                GoToLead(_lead + 1);
            }
            else if (Waves.Step(frame))
            {
                BeginLeads();
            }
        }

        private void EndBeat()
        {
            _beatStage = BeatStage.None;
            _raw.Close();
        }

        private void BeginLeads()
        {
            if (!Waves.HasQrs)
            {
                EndBeat();
                return;
            }

            int qrsIndex = _raw.QrsIndex;
            int toBaselineFrames = Waves.ShiftFrames + Frames(Waves.Qrs.OnsetMs - StChannel.BaselineMsBeforeOnset);
            _baselineFrame = BeatFrame + toBaselineFrames;
            _baselineIndex = qrsIndex + toBaselineFrames;
            _jIndex = qrsIndex + Waves.ShiftFrames + Frames(Waves.Qrs.JMs);
            _idleSeconds = 0;
            _beatStage = BeatStage.Leads;
            GoToLead(0);
        }

        /// <summary>Goes on with the beat's first usable lead from this one on, or ends the beat.</summary>
        private void GoToLead(int lead)
        {
            int rest = _beatLeads >> lead;
            if (rest == 0)
            {
                EndBeat();
                return;
            }

            while ((rest & 1) == 0)
            {
                rest >>= 1;
                lead++;
            }

            _lead = lead;
        }

        private void StepSecond(int frame)
        {
            if (_secondStage == SecondStage.Levels)
            {
                PublishLevels();
                _secondStage = SecondStage.IntervalsAndAlarms;
            }
            else if (_secondStage == SecondStage.IntervalsAndAlarms)
            {
                Conduction.OnSecond();
                PublishIntervals();
                UpdateAlarms();
                _secondStage = Conduction.RingIsBehind(frame) ? SecondStage.AtrialRing : SecondStage.None;
            }
            else if (!Conduction.FillRing(frame))
            {
                _secondStage = SecondStage.None;
            }
        }

        private void WithdrawValues()
        {
            MeasuredLeads = 0;
            PrMs = UnknownMs;
            QrsMs = UnknownMs;
            QtMs = UnknownMs;
            QtcMs = UnknownMs;
            LongQt = false;
        }

        /// <summary>A median beat may be read many seconds after its beats, so it goes stale with them as well as with its own age.</summary>
        private bool MedianBeatHolds() => _acrossLeadsSecondsLeft > 0 && _second - _lastUsualSecond <= StaleSeconds;

        private void PublishLevels()
        {
            int measured = 0;
            int usable = _ecgLost ? 0 : _usableLeads;
            int own = _idleSeconds <= StaleSeconds ? usable : 0;
            int standIns = MedianBeatHolds() ? usable & _medianLeads : 0;
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                StChannel channel = _channels[lead];
                int early, level;
                if (((standIns >> lead) & 1) != 0 && channel.Level.Count < StChannel.MinBeats)
                {
                    early = _medianMicrovolts![2 * lead];
                    level = _medianMicrovolts[(2 * lead) + 1];
                }
                else if (((own >> lead) & 1) != 0 && channel.IsMeasured(_second))
                {
                    early = channel.Early.Microvolts;
                    level = channel.Level.Microvolts;
                }
                else
                {
                    continue;
                }

                LevelMicrovolts[lead] = level;
                SlopeMicrovoltsPerSecond[lead] = Integers.Clamp((level - early) * SlopesPerSecond, -MaxSlopeMicrovoltsPerSecond, MaxSlopeMicrovoltsPerSecond);
                measured |= 1 << lead;
            }

            MeasuredLeads = StLead.WithDerived(measured);
            Derive(LevelMicrovolts);
            Derive(SlopeMicrovoltsPerSecond);
        }

        private void PublishIntervals()
        {
            WaveMeter waves = Waves;
            bool hasSignal = _usableLeads != 0 && !_ecgLost;
            bool known = hasSignal && waves.HasQrs && _idleSeconds <= StaleSeconds;
            PrMs = known ? Conduction.PrMs() : UnknownMs;
            QrsMs = known ? waves.Qrs.WidthMs : UnknownMs;

            SteadyQt qt = waves.Qt;
            if (MedianBeatHolds() && _qtAcrossLeads.QtMs != UnknownMs)
            {
                qt = _qtAcrossLeads;
                known = hasSignal;
            }

            QtMs = known ? qt.QtMs : UnknownMs;
            QtcMs = known ? qt.QtcMs : UnknownMs;
            _judgedQtMs = known ? qt.JudgedMs : UnknownMs;
            LongQt = _judgedQtMs >= SteadyQt.LongMs;
        }

        /// <summary>aVR mirrors leads I and II, so it would only turn every alarm of theirs into its opposite as well.</summary>
        private void UpdateAlarms()
        {
            int[] levels = LevelMicrovolts;
            int highest = -NoLevelMicrovolts;
            int lowest = NoLevelMicrovolts;
            int highestLead = 0;
            int lowestLead = 0;
            int leads = MeasuredLeads & ~(1 << StLead.AVR);
            for (int lead = 0; leads >> lead != 0; lead++)
            {
                if (((leads >> lead) & 1) == 0)
                {
                    continue;
                }

                int level = levels[lead];
                if (level > highest)
                {
                    highest = level;
                    highestLead = lead;
                }

                if (level < lowest)
                {
                    lowest = level;
                    lowestLead = lead;
                }
            }

            _high.OnSecond(highestLead, highest - _limits.StHighMicrovolts, MeasuredLeads);
            _low.OnSecond(lowestLead, _limits.StLowMicrovolts - lowest, MeasuredLeads);
            _longQt.OnSecond(0, _judgedQtMs - LongQtAlarmMs, _judgedQtMs == UnknownMs ? 0 : 1);
            Conditions = (_high.Active ? ConditionMask.StHigh : 0) | (_low.Active ? ConditionMask.StLow : 0) | (_longQt.Active ? ConditionMask.LongQt : 0);
        }
    }
}
