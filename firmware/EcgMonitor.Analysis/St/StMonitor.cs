using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Measures the ST segment of every usable lead, the QRS width and the QT interval, on averaged normal beats.</summary>
    internal sealed class StMonitor
    {
        /// <summary>An interval that is not known.</summary>
        public const int UnknownMs = 0;

        /// <summary>How often the span of the slope fits in a second.</summary>
        public const int SlopesPerSecond = 1000 / (StChannel.LevelMsAfterJ - StChannel.EarlyMsAfterJ);

        private const int MaxNoisePercent = 40;
        private const int MaxDistance = 400;
        private const int LateFrames = 1200 / Timing.MsPerFrame;

        /// <summary>The intervals are withdrawn when no beat has been measured for this long.</summary>
        private const int StaleSeconds = 15;

        /// <summary>Twice this, in a derived lead, still fits 16 bits.</summary>
        private const int MaxSlope = 16_000;

        /// <summary>Further from zero than any level or limit.</summary>
        private const int NoLevel = 100_000;

        private const int LimbLeads = (1 << (int)Lead.I) | (1 << (int)Lead.II);
        private const int DerivedLeads = (1 << StLead.III) | (1 << StLead.AVR) | (1 << StLead.AVL) | (1 << StLead.AVF);

        /// <summary>ST level at J + 60 ms by <see cref="StLead"/>; it holds a value where <see cref="MeasuredLeads"/> has the bit.</summary>
        public readonly int[] LevelMicrovolts = new int[StLead.Count];

        /// <summary>ST slope from J + 20 to J + 60 ms by <see cref="StLead"/>, rising above zero.</summary>
        public readonly int[] SlopeMicrovoltsPerSecond = new int[StLead.Count];

        /// <summary>The measured leads by <see cref="Lead"/>.</summary>
        public readonly StChannel[] Channels = new StChannel[FrameHistory.Leads];
        public readonly WaveMeter Waves;
        public int MeasuredLeads;
        public int QrsMs;
        public int QtMs;

        /// <summary>QT corrected to 60 beats a minute by Hodges' formula.</summary>
        public int QtcMs;

        /// <summary>The newest beat measured, as it was labelled.</summary>
        public int BeatFrame;
        public int Conditions;
        public bool Busy;

        /// <summary>A label came just before the rings lose its beat, so the next <see cref="Step"/> cannot wait.</summary>
        public bool Urgent;

        private readonly AlarmLimits _limits;
        private readonly BeatCopy _copy;
        private readonly StBeatQueue _queue = new();
        private readonly StAlarm _high = new();
        private readonly StAlarm _low = new();
        private BeatStage _beatStage;
        private int _baselineIndex;
        private int _jIndex;
        private bool _afterNormal;
        private int _lead;
        private int _usableLeads;
        private int _beatLeads;
        private int _second;
        private int _idleSeconds;
        private bool _publishDue;
        private bool _alarmsDue;

        public StMonitor(FrameHistory history, LeadSignal first, LeadSignal second, AlarmLimits limits)
        {
            _limits = limits;
            _copy = new BeatCopy(history);
            Waves = new WaveMeter(first, second);
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                Channels[lead] = new StChannel(_copy, (Lead)lead);
            }

            NewPatient(0);
        }

        private enum BeatStage
        {
            None,
            Waves,
            Baseline,
            Segment,
        }

        public void OnBeat(Beat beat, int usableLeads, int frame)
        {
            int rrFrames = beat.RrFrames;
            if (_afterNormal && rrFrames > 0)
            {
                Waves.OnIntervalAfter(rrFrames);
            }

            _afterNormal = beat.Kind == BeatKind.Normal && beat.NoisePercent <= MaxNoisePercent && beat.DistanceToNormal < MaxDistance;
            _queue.Offer(beat, _afterNormal);
            _usableLeads = usableLeads;
            Busy |= _queue.Count != 0;

            // Whether or not it is needed, so that the beats' timing never depends on this class.
            Urgent = frame - beat.Frame > LateFrames;
            Busy |= Urgent;
        }

        public void OnSecond(int frame, int usableLeads)
        {
            _second++;
            _idleSeconds += _idleSeconds <= StaleSeconds ? 1 : 0;
            _usableLeads = usableLeads;
            _beatLeads &= usableLeads;
            _publishDue = Busy = true;
        }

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
            else if (_publishDue)
            {
                PublishLevels();
                _publishDue = false;
                _alarmsDue = true;
            }
            else if (_alarmsDue)
            {
                PublishIntervals();
                UpdateAlarms();
                _alarmsDue = false;
            }
            else if (_beatStage != BeatStage.None)
            {
                StepBeat();
            }
            else if (_queue.Count != 0 && frame - _queue.Frame >= BeatCopy.MinAgeFrames)
            {
                TakeNextBeat(frame);
            }

            Busy = _publishDue || _alarmsDue || _beatStage != BeatStage.None || _queue.Count != 0;
        }

        public void NewPatient(int frame)
        {
            Waves.Clear();
            _high.Clear();
            _low.Clear();
            foreach (StChannel channel in Channels)
            {
                channel.Clear();
            }

            MeasuredLeads = QrsMs = QtMs = QtcMs = Conditions = _idleSeconds = 0;
            Busy = Urgent = _publishDue = _alarmsDue = _afterNormal = false;
            _beatStage = BeatStage.None;
            _queue.Clear();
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
            if (frame - _queue.Frame <= BeatCopy.MaxAgeFrames && Waves.Start(_queue.Frame, _queue.RrFrames, frame))
            {
                _copy.Take(_queue.Frame);
                BeatFrame = _queue.Frame;
                _beatLeads = _usableLeads;
                _beatStage = BeatStage.Waves;
            }

            _queue.RemoveOlder();
        }

        private void StepBeat()
        {
            switch (_beatStage)
            {
                case BeatStage.Waves when Waves.Step():
                    _baselineIndex = BeatCopy.QrsIndex + Waves.ShiftFrames + Frames(Waves.Qrs.OnsetMs - StChannel.BaselineMsBeforeOnset);
                    _jIndex = BeatCopy.QrsIndex + Waves.ShiftFrames + Frames(Waves.Qrs.JMs);
                    _idleSeconds = 0;
                    _lead = -1;
                    NextLead();
                    break;
                case BeatStage.Baseline:
                    Channels[_lead].ReadBaseline(_baselineIndex, BeatFrame + _baselineIndex - BeatCopy.QrsIndex, _second);
                    _beatStage = BeatStage.Segment;
                    break;
                case BeatStage.Segment:
                    Channels[_lead].ReadSegment(_baselineIndex, _jIndex);
                    NextLead();
                    break;
            }
        }

        private void NextLead()
        {
            int lead = _lead + 1;
            int rest = _beatLeads >> lead;
            for (; rest != 0 && (rest & 1) == 0; rest >>= 1)
            {
                lead++;
            }

            _lead = lead;
            _beatStage = rest != 0 ? BeatStage.Baseline : BeatStage.None;
        }

        private void PublishLevels()
        {
            int measured = 0;
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                StChannel channel = Channels[lead];
                if (channel.IsMeasured(_second) && ((_usableLeads >> lead) & 1) != 0)
                {
                    measured |= 1 << lead;
                    int level = LevelMicrovolts[lead] = channel.Level.Value;
                    int slope = (level - channel.Early.Value) * SlopesPerSecond;
                    SlopeMicrovoltsPerSecond[lead] = Integers.Clamp(slope, -MaxSlope, MaxSlope);
                }
            }

            MeasuredLeads = (measured & LimbLeads) == LimbLeads ? measured | DerivedLeads : measured;
            Derive(LevelMicrovolts);
            Derive(SlopeMicrovoltsPerSecond);
        }

        private void PublishIntervals()
        {
            WaveMeter waves = Waves;
            bool known = waves.HasQrs && _idleSeconds <= StaleSeconds && _usableLeads != 0;
            QrsMs = known ? waves.Qrs.JMs - waves.Qrs.OnsetMs : UnknownMs;
            QtMs = known && waves.TEndMs > 0 ? waves.TEndMs - waves.Qrs.OnsetMs : UnknownMs;

            // Hodges: QT + 1.75 x (rate - 60), which needs no root.
            QtcMs = QtMs == UnknownMs ? UnknownMs : QtMs + (105_000 / waves.RrMs) - 105;
        }

        /// <summary>aVR mirrors leads I and II, so it would only turn every alarm of theirs into its opposite as well.</summary>
        private void UpdateAlarms()
        {
            int[] levels = LevelMicrovolts;
            int highest = -NoLevel;
            int lowest = NoLevel;
            int highestLead = 0;
            int lowestLead = 0;
            for (int lead = 0, rest = MeasuredLeads & ~(1 << StLead.AVR); rest != 0; lead++, rest >>= 1)
            {
                int level = levels[lead];
                if ((rest & 1) != 0 && level > highest)
                {
                    highest = level;
                    highestLead = lead;
                }

                if ((rest & 1) != 0 && level < lowest)
                {
                    lowest = level;
                    lowestLead = lead;
                }
            }

            _high.OnSecond(highestLead, highest - _limits.StHighMicrovolts, MeasuredLeads);
            _low.OnSecond(lowestLead, _limits.StLowMicrovolts - lowest, MeasuredLeads);
            Conditions = (_high.Active ? ConditionMask.StHigh : 0) | (_low.Active ? ConditionMask.StLow : 0);
        }
    }
}
