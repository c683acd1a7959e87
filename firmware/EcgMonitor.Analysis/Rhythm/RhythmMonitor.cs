using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Leads;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Holds the one <see cref="RhythmState"/>, and publishes the rate and the conditions. This file keeps time and takes
    /// what the analyzer tells it; RhythmMonitor.Evidence.cs turns the detectors' findings into <see cref="Evidence"/>.
    /// </summary>
    internal sealed partial class RhythmMonitor
    {
        public const int UnknownRate = -1;

        /// <summary>After a longer gap the rate and the patterns no longer hold. A settings write or a restart of the chip is shorter.</summary>
        private const int LongestGapFrames = Timing.FramesPerSecond;

        /// <summary>What was seen before a gap this long is not added to what comes after it. By then <c>ecg_lost</c> has been raised.</summary>
        private const int StaleGapFrames = 15 * Timing.FramesPerSecond;

        public readonly VfDetector Vf;
        public readonly AfDetector Af;

        // These are fields, because the loop and the link read them many times a second.
        public RhythmState State;

        /// <summary>A mask of <see cref="Condition"/> bits.</summary>
        public int Conditions;

        /// <summary>0 in asystole; <see cref="UnknownRate"/> at the start, in noise, without a signal, and in VF unless it is an orderly flutter.</summary>
        public int HeartRateBpm;

        public int PvcsPerMinute;

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        private readonly AlarmLimits _limits;
        private readonly LeadSignal _first, _second;
        private readonly LeadSurvey _survey;
        private readonly NormalBeats _normal;
        private readonly HeartRate _rate = new();
        private readonly Readability _readability = new();
        private readonly BeatGrader _grader = new();
        private readonly RecoveryDetector _recovery = new();
        private readonly BlindTime _blindTime = new();
        private readonly VtDetector _vt;
        private readonly AsystoleDetector _asystole;
        private readonly BeatConditions _beatConditions;
        private Job _job;
        private bool _afBusy;
        private int _now, _lastQrsFrame, _nextSecondFrame, _nextSegmentFrame;

        // The last gap: its length so far, and its end.
        private int _gapFrames, _gapEndFrame;

        public RhythmMonitor(LeadSignal first, LeadSignal second, LeadSurvey survey, NormalBeats normal, CandidateQueue waiting, AlarmLimits limits, int startFrame)
        {
            _limits = limits;
            _first = first;
            _second = second;
            _survey = survey;
            _normal = normal;
            Vf = new VfDetector(first, second);
            _vt = new VtDetector(limits, waiting);
            _asystole = new AsystoleDetector(limits);
            Af = new AfDetector(first, second);
            _beatConditions = new BeatConditions(limits, _rate, Af);
            NewPatient(startFrame);
            ForgetPatient();
        }

        private enum Job
        {
            /// <summary>The detectors still hold the last patient's state.</summary>
            ForgetPatient,
            Waveform,
            Segment,
            LookAhead,
            Second,
        }

        /// <summary>No rhythm has been seen yet that shows the patient's normal beat.</summary>
        public bool NormalUnknown => _grader.NormalUnknown;

        /// <summary>The block of frames before <paramref name="endFrame"/> is filtered.</summary>
        public void OnBlock(int endFrame, int lastQrsFrame)
        {
            _now = endFrame;
            _lastQrsFrame = lastQrsFrame;
            if (endFrame - _nextSegmentFrame > 0)
            {
                Busy = true;
            }
        }

        /// <summary>There is no signal up to <paramref name="endFrame"/>: no usable lead, or frames lost. Comes in place of <see cref="OnBlock"/>.</summary>
        /// <returns>True if it took a step that fills a slice.</returns>
        public bool OnNoSignal(int endFrame)
        {
            bool forgetsPatient = _job == Job.ForgetPatient;
            if (forgetsPatient)
            {
                ForgetPatient();
            }

            int framesBefore = _now == _gapEndFrame ? _gapFrames : 0;
            _gapFrames = Integers.AddUpTo(framesBefore, endFrame - _now, StaleGapFrames);
            _gapEndFrame = endFrame;
            _now = endFrame;
            bool forgetsRhythm = false;
            if (_gapFrames > LongestGapFrames)
            {
                forgetsRhythm = SuspendForGap(framesBefore);
            }

            _blindTime.PassTo(endFrame);
            Publish();
            return forgetsPatient || forgetsRhythm;
        }

        public void OnRelearn()
        {
            _grader.ForgetNormal();
            Apply(Evidence.Relearn);
        }

        public void OnConfirm() => _grader.TrustNormal();

        public void Step()
        {
            if (_afBusy)
            {
                StepAf();
                return;
            }

            switch (_job)
            {
                case Job.ForgetPatient:
                    ForgetPatient();
                    return;
                case Job.Waveform:
                    // Noise on an isolated lead cannot begin VF. It does not end one either, which that lead alone may show.
                    if (Vf.Step(_now, State == RhythmState.Vf ? 0 : _survey.IsolatedLeads))
                    {
                        _job = Job.Segment;
                    }

                    return;
                case Job.Segment:
                    _nextSegmentFrame = Vf.StartFrame + LeadWaveform.SegmentFrames;
                    _blindTime.PassTo(_now);
                    if (!JudgeSegment() && _vt.IsLookingAhead)
                    {
                        _job = Job.LookAhead;
                    }
                    else
                    {
                        EndSegment();
                    }

                    break;
                case Job.LookAhead:
                    if (_vt.LookAhead(_now))
                    {
                        OnVentricularRun();
                    }

                    EndSegment();
                    break;
                case Job.Second:
                    int secondsMissed = (_now - _nextSecondFrame) / Timing.FramesPerSecond;
                    _nextSecondFrame += (1 + secondsMissed) * Timing.FramesPerSecond;
                    JudgeSecond();
                    PvcsPerMinute = _beatConditions.PvcsPerMinute;
                    Busy = false;
                    _job = Job.Waveform;
                    break;
            }

            Publish();
        }

        /// <summary>Withdraws the findings at once, at little cost. The rest takes the next <see cref="Step"/>.</summary>
        public void NewPatient(int frame)
        {
            State = RhythmState.Blind;
            Conditions = 0;
            HeartRateBpm = UnknownRate;
            _now = frame;
            _lastQrsFrame = frame;
            _gapEndFrame = frame;
            _gapFrames = 0;
            PvcsPerMinute = 0;
            _job = Job.ForgetPatient;
            Busy = true;
        }

        private void ForgetPatient()
        {
            // Blocks may have come in since the patient began, and the same signal must get the same segments.
            int startFrame = _gapEndFrame;
            Vf.Reset(startFrame);
            _asystole.NewPatient(startFrame);
            _grader.NewPatient();
            _vt.NewPatient();
            _blindTime.NewPatient(startFrame);
            _readability.NewPatient();
            ForgetBeats();
            ScheduleFrom(startFrame);
        }

        private void StepAf()
        {
            int before = Af.Conditions;
            _afBusy = Af.Step(_now);
            if (!_afBusy)
            {
                Busy = _job != Job.Waveform || _now - _nextSegmentFrame > 0;
            }

            if (Af.Conditions != before)
            {
                Publish();
            }
        }

        /// <summary>This runs for every block of a long gap, so each of the dearer steps is taken once. True if one is.</summary>
        private bool SuspendForGap(int framesBefore)
        {
            bool becomesLong = framesBefore <= LongestGapFrames;
            bool becomesStale = framesBefore < StaleGapFrames && _gapFrames == StaleGapFrames;
            if (becomesLong)
            {
                ForgetBeats();
                Apply(Evidence.Unreadable);
            }
            else if (becomesStale)
            {
                _asystole.Forget();
                Vf.Reset(_now);
            }

            Vf.ResumeAt(_now);
            ScheduleFrom(_now);
            return becomesLong || becomesStale;
        }

        private void EndSegment()
        {
            Busy = _now - _nextSecondFrame >= 0;
            _job = Busy ? Job.Second : Job.Waveform;
        }

        private void ScheduleFrom(int frame)
        {
            _nextSegmentFrame = frame + LeadWaveform.SegmentFrames;
            _nextSecondFrame = frame + Timing.FramesPerSecond;
            _job = Job.Waveform;
            _afBusy = false;
            Busy = false;
        }

        /// <summary>The rate and the patterns speak of beats that are no longer seen.</summary>
        private void ForgetBeats()
        {
            PvcsPerMinute = 0;
            _oddIntervalFrames = 0;
            _rate.Reset();
            _beatConditions.Reset();
            _readability.Interrupt();
            _recovery.Reset();
        }

        private void Apply(Evidence evidence)
        {
            RhythmState before = State;
            State = RhythmTransitions.Next(before, evidence);
            if (State == RhythmState.Vf && before != RhythmState.Vf)
            {
                // What was counted as beats in the last seconds were its first waves.
                _beatConditions.Reset();
            }
        }

        private void Publish()
        {
            int conditions = _beatConditions.Conditions | _readability.Condition | _blindTime.Condition;
            int bpm = _blindTime.Condition != 0 ? UnknownRate : _rate.Bpm;
            switch (State)
            {
                case RhythmState.Vt:
                    conditions |= ConditionMask.Vt;
                    break;
                case RhythmState.Vf:
                    conditions |= ConditionMask.Vf;
                    bpm = bpm > FastestVtAfterVfBpm && _readability.OrderPercent > OrderPercent ? bpm : UnknownRate;
                    break;
                case RhythmState.Asystole:
                    conditions |= ConditionMask.Asystole;
                    bpm = 0;
                    break;
            }

            Conditions = conditions;
            HeartRateBpm = bpm;
        }
    }
}
