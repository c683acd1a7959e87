namespace EcgMonitor.Analysis.Leads
{
    /// <summary>
    /// Asks every usable lead whether it shows anything as steep as a QRS complex. A heartbeat reaches most leads and a bad
    /// electrode one or two, so this gives all of them a say in asystole. It costs too much to run always, and runs while
    /// no familiar beat is being seen.
    /// </summary>
    internal sealed class LeadSurvey
    {
        /// <summary>Segments begin at multiples of this, a power of two, so that none wraps in the history.</summary>
        public const int SegmentFrames = 64;

        // Each value is the sum of two samples 8 ms apart, which cancels 60 Hz, and the values are 20 ms apart, which cancels 50 Hz.
        private const int PairBytes = 2 * FrameHistory.BytesPerFrame;
        private const int StrideBytes = 5 * FrameHistory.BytesPerFrame;
        private const int LastValueBytes = 12 * StrideBytes;

        /// <summary>A sum of two samples' top 16 bits counts in half-steps of 256 codes, and so in eight times 16 codes.</summary>
        private const int MicrovoltsPerCountQ12 = 8 * FrameHistory.MicrovoltsPer16CodesQ12;

        /// <summary>What fits in a slice.</summary>
        private const int LeadsPerSlice = 2;

        /// <summary>A lead stays active for 2 s, which spans an interval at 30 bpm and the longest wait for a beat's label.</summary>
        private const int WindowSegments = 8;

        /// <summary>A second, in which a patient who has just been connected has shown a beat on the analysed leads if they work.</summary>
        private const int StillSegments = 4;

        /// <summary>Beats at 50 bpm or more, with the half second that a label takes, keep the survey from starting.</summary>
        private const int StartAfterBeatFrames = 1750 / Timing.MsPerFrame;

        /// <summary>Late labels must not start it either, for its slices would make them later still.</summary>
        private const int StartAfterLabelFrames = Timing.FramesPerSecond;

        /// <summary>It begins with the oldest segment that is safely still in the history.</summary>
        private const int LongestBacklogFrames = 3 * SegmentFrames;

        // A lead is active with a step of 60 % of its normal beat's, within these bounds. A P wave of 0.25 mV and 100 ms
        // steps by the lower one in 20 ms, and a QRS of 0.5 mV and 80 ms by the upper one.
        private const int ActivePercent = 60;
        private const int LowestActiveMicrovolts = 150;
        private const int HighestActiveMicrovolts = 250;

        /// <summary>Two counts, which the chip's own noise can give. Leads that stay within it while most others move are shorted or dead.</summary>
        private const int FlatMicrovolts = 12;

        /// <summary>A quarter of the leads or fewer are isolated: two of eight, which is two bad chest electrodes.</summary>
        private const int IsolatedDivisor = 4;

        /// <summary>With fewer leads there is none beside the analysed ones.</summary>
        private const int FewestLeads = 3;

        /// <summary>From this frame on <see cref="Step"/> has work to do.</summary>
        public int DueFrame;

        private readonly byte[] _history;
        private readonly NormalBeats _normal;

        /// <summary>For each lead, the segments for which it still counts as active.</summary>
        private readonly int[] _activeLeft = new int[FrameHistory.Leads];

        // The time that has been surveyed without a break, up to the window's length.
        private int _endFrame;
        private int _segments;

        // The segment in hand: the next lead, the counts so far, and the steepest lead that is not analysed.
        private int _lead;
        private int _countedLeads, _usableCount, _activeCount, _activeMask, _movingMask;
        private int _steepestMicrovolts;
        private Lead _steepestLead;

        public LeadSurvey(FrameHistory history, NormalBeats normal)
        {
            _history = history.Bytes;
            _normal = normal;
        }

        /// <summary>A mask of the active leads, if they are so few that they show no heartbeat; otherwise 0.</summary>
        public int IsolatedLeads { get; private set; }

        /// <summary>Half of the leads or more are active, and neither of the analysed ones is.</summary>
        public bool BeatsElsewhere { get; private set; }

        /// <summary>An active lead that should be analysed, because neither of the analysed ones is active.</summary>
        public Lead LeadToTry { get; private set; }

        public void NewPatient(int frame) => Stop(frame);

        /// <summary>A beat of so many frames ago shows that the heart is plainly beating on the analysed leads.</summary>
        public void OnFamiliarBeat(int ageFrames, int now) => Stop(now + Integers.Max(StartAfterBeatFrames - ageFrames, StartAfterLabelFrames));

        public bool IsIsolated(Lead lead) => lead != Lead.None && ((IsolatedLeads >> (int)lead) & 1) != 0;

        /// <summary>Whether only isolated leads were active around that frame.</summary>
        public bool WasIsolatedAt(int frame) => IsolatedLeads != 0 && _endFrame - frame >= 0 && _endFrame - frame < _segments * SegmentFrames;

        /// <summary>One slice. The history holds the frames from <paramref name="gapEndFrame"/> to <paramref name="now"/>. True when the findings are new.</summary>
        public bool Step(int now, int gapEndFrame, int usableLeads, int analysedLeads)
        {
            if (_lead == 0 && !BeginSegment(now, gapEndFrame, usableLeads))
            {
                return false;
            }

            for (int i = 0; i < LeadsPerSlice; i++)
            {
                AddLead(_lead, usableLeads, analysedLeads);
                _lead++;
            }

            if (_lead < FrameHistory.Leads)
            {
                return false;
            }

            EndSegment(analysedLeads);
            return true;
        }

        private static int Count(int leads)
        {
            int count = 0;
            for (int rest = leads; rest != 0; rest &= rest - 1)
            {
                count++;
            }

            return count;
        }

        private void Stop(int untilFrame)
        {
            DueFrame = untilFrame;
            IsolatedLeads = 0;
            BeatsElsewhere = false;
            _segments = 0;
            _lead = 0;
        }

        private bool BeginSegment(int now, int gapEndFrame, int usableLeads)
        {
            if (usableLeads != _countedLeads)
            {
                _countedLeads = usableLeads;
                _usableCount = Count(usableLeads);
            }

            if (_usableCount < FewestLeads)
            {
                Stop(now + Timing.FramesPerSecond);
                return false;
            }

            int oldestFrame = now - Integers.Min(LongestBacklogFrames, now - gapEndFrame);
            if (_segments == 0 || _endFrame - oldestFrame < 0)
            {
                Stop(now);
                System.Array.Clear(_activeLeft, 0, FrameHistory.Leads);
                _endFrame = (oldestFrame + SegmentFrames - 1) & -SegmentFrames;
            }

            DueFrame = _endFrame + SegmentFrames;
            _activeCount = 0;
            _activeMask = 0;
            _movingMask = 0;
            _steepestMicrovolts = 0;
            _steepestLead = Lead.None;
            return now - DueFrame >= 0;
        }

        private void AddLead(int lead, int usableLeads, int analysedLeads)
        {
            int bit = 1 << lead;
            if ((usableLeads & bit) == 0)
            {
                _activeLeft[lead] = 0;
                return;
            }

            int microvolts = SteepestStepMicrovolts(lead);
            if (microvolts > HighestActiveMicrovolts || (microvolts > LowestActiveMicrovolts && 100 * microvolts > ActivePercent * _normal.StepMicrovolts((Lead)lead)))
            {
                _activeLeft[lead] = WindowSegments;
            }

            if (microvolts > FlatMicrovolts)
            {
                _movingMask |= bit;
            }

            if (microvolts > _steepestMicrovolts && (analysedLeads & bit) == 0)
            {
                _steepestMicrovolts = microvolts;
                _steepestLead = (Lead)lead;
            }

            if (_activeLeft[lead] != 0)
            {
                _activeLeft[lead]--;
                _activeCount++;
                _activeMask |= bit;
            }
        }

        private void EndSegment(int analysedLeads)
        {
            _lead = 0;
            _endFrame += SegmentFrames;
            _segments = Integers.Min(_segments + 1, WindowSegments);
            DueFrame = _endFrame + SegmentFrames;

            bool analysedStill = (_activeMask & analysedLeads) == 0;
            IsolatedLeads = IsolatedDivisor * _activeCount <= _usableCount ? _activeMask : 0;
            BeatsElsewhere = analysedStill && 2 * _activeCount >= _usableCount;

            // A few active leads are more often bad electrodes, so they get their turn only once the analysed ones have been still for a while.
            bool few = analysedStill && _segments >= StillSegments && _steepestMicrovolts > LowestActiveMicrovolts && (_activeMask & LeadChooser.Bit(_steepestLead)) != 0;
            bool analysedFlat = analysedStill && (_movingMask & analysedLeads) == 0 && 2 * Count(_movingMask) > _usableCount;
            LeadToTry = BeatsElsewhere || few || analysedFlat ? _steepestLead : Lead.None;
        }

        // This runs for each sample, so it decodes no signs: a difference is right once it is cut to 16 bits.
        private int SteepestStepMicrovolts(int lead)
        {
            byte[] bytes = _history;
            int at = ((_endFrame & FrameHistory.Mask) * FrameHistory.BytesPerFrame) + (lead * FrameHistory.BytesPerSample);
            int end = at + LastValueBytes;
            int last = ((bytes[at] + bytes[at + PairBytes]) << 8) + bytes[at + 1] + bytes[at + PairBytes + 1];
            int steepest = 0;
            while (at != end)
            {
                at += StrideBytes;
                int value = ((bytes[at] + bytes[at + PairBytes]) << 8) + bytes[at + 1] + bytes[at + (PairBytes + 1)];
                int step = (value - last) << 16 >> 16;
                last = value;
                if (step > steepest)
                {
                    steepest = step;
                }
                else if (-step > steepest)
                {
                    steepest = -step;
                }
            }

            return steepest * MicrovoltsPerCountQ12 >> 12;
        }
    }
}
