using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Takes each candidate from the detector through measurement to judgement, one slice a call.</summary>
    internal sealed class BeatPipeline
    {
        // A doubtful candidate waits for the beat after it, but no longer than the rings hold its P wave.
        private const int LongestWaitFrames = 1360 / Timing.MsPerFrame;

        // After this long without a beat nothing waits, so that no alarm rests on a beat that is still to be judged.
        private const int OverdueMs = 1200;
        private const int LongestGapFrames = 10 * Timing.FramesPerMinute;

        // Centring may move a candidate this much later.
        private const int RipeFrames = LeadWindow.FramesAfter + 8;

        public readonly CandidateQueue Queue = new();
        public readonly WorkRation Ration = new();
        public readonly QrsDetector Detector;
        public readonly PatientMemory Memory;
        public readonly BeatJudge Judge;
        public BeatModel Model = new FittedBeatModel();

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        /// <summary>The time of the last beat.</summary>
        public int LastQrsFrame;

        private readonly CandidateMeter _meter;
        private readonly RecentBeats _recent;
        private Job _job;
        private Candidate _candidate;
        private int _slices;
        private int _now, _wakeFrame;
        private int _confirmed;
        private bool _relearn;

        public BeatPipeline(LeadSignal first, LeadSignal second, Beat beat)
        {
            Detector = new QrsDetector(first, second, Queue);
            _meter = new CandidateMeter(Detector);
            Memory = new PatientMemory(_meter);
            Judge = new BeatJudge(Detector, Queue, _meter, Memory, beat);
            _recent = Memory.Recent;
            _candidate = Queue.At(0);
        }

        private enum Job
        {
            Choose,
            Measure,
            Judge,
        }

        public void NewPatient(int frame)
        {
            Detector.Reset();
            Memory.Relearn();
            Judge.NewPatient();
            _recent.Clear();
            Ration.Reset(frame);
            _relearn = Busy = false;
            _confirmed = ReferenceBeats.Usual;
            _slices = 0;
            LastQrsFrame = frame;
            Interrupt(frame);
        }

        /// <summary>The signal broke off until this frame: what was in hand is dropped, and the next beat has no interval.</summary>
        public void Interrupt(int frame)
        {
            Queue.Clear();
            Detector.Interrupt();
            _now = _wakeFrame = frame;
            _job = Job.Choose;
            Break();
        }

        /// <summary>No lead is usable: once the candidates in hand are judged, the next beat has no interval.</summary>
        public void Break()
        {
            if (Queue.Count == 0)
            {
                NoteLastQrs();
                _recent.Unbroken = false;
                Judge.ResumeAt(_now);
            }
        }

        public void Relearn() => _relearn = Busy = true;

        public void ConfirmReferenceBeats()
        {
            _confirmed = 0;
            Busy = true;
        }

        /// <summary>Another lead has taken one of the two places.</summary>
        public void ChangeLead(bool first)
        {
            (first ? Detector.First : Detector.Second).Reset();
            Detector.Guessing = true;
            Memory.ForgetLead(first);
            _meter.Discard(first);
            for (int i = 0; i < Queue.Measured; i++)
            {
                Candidate candidate = Queue.At(i);
                candidate.Shape.Forget(first);
                candidate.Share = first ? 0 : QrsDetector.Whole;
            }
        }

        /// <summary>Takes the block at <paramref name="start"/>, once both leads are filtered.</summary>
        public void Add(int start)
        {
            int now = _now = start + Timing.BlockFrames;
            if (Detector.Add(start) || now - _wakeFrame >= 0)
            {
                Busy = true;
            }
        }

        public void Step()
        {
            switch (_job)
            {
                case Job.Measure:
                    _slices++;
                    if (_meter.Step(_candidate, Model))
                    {
                        EndMeasuring();
                    }

                    break;
                case Job.Judge:
                    _slices++;
                    if (Judge.Step(_candidate, Model, _now))
                    {
                        Queue.RemoveOldest();
                        _job = Job.Choose;
                    }

                    break;
                default:
                    NoteLastQrs();
                    if (!ObeyOperator())
                    {
                        Choose();
                    }

                    break;
            }
        }

        private void EndMeasuring()
        {
            _job = Job.Choose;
            if (_meter.Rejected)
            {
                Queue.RemoveUnmeasured();
                return;
            }

            Cluster dominant = Memory.Clusters.Dominant;
            _candidate.Distance = dominant.Beats == 0 ? KltVector.Unrelated : _candidate.Shape.Distance(dominant.Shape, _candidate.Share);
            Queue.Measured++;
        }

        private bool ObeyOperator()
        {
            if (_relearn)
            {
                _relearn = false;
                Memory.Relearn();
            }
            else if (_confirmed < ReferenceBeats.Usual)
            {
                Memory.Confirm(_confirmed++);
            }
            else
            {
                return false;
            }

            for (int i = 0; i < Queue.Measured; i++)
            {
                Queue.At(i).Distance = KltVector.Unrelated;
            }

            return true;
        }

        // Measuring comes first, because the detector's rings are short.
        private void Choose()
        {
            CandidateQueue queue = Queue;
            int wait = Timing.FramesPerSecond;
            if (queue.Count > queue.Measured)
            {
                Candidate next = queue.At(queue.Measured);
                wait = next.Frame + RipeFrames - _now;
                if (wait <= 0)
                {
                    BeginMeasuring(next);
                    return;
                }
            }

            if (queue.Measured > 0)
            {
                Candidate oldest = _candidate = queue.At(0);
                if (!Memory.CanCompare(oldest.Shape))
                {
                    DealWithStranger(oldest);
                    return;
                }

                int left = oldest.Frame + LongestWaitFrames - _now;
                bool plain = !oldest.Echo && Judge.IsPlain(oldest);
                bool waited = !plain && (left <= 0 || SeesNextBeat());
                if (plain || waited || oldest.Echo || NeedsNoWait(oldest))
                {
                    Judge.Begin(oldest, plain, waited);
                    _job = Job.Judge;
                    return;
                }

                wait = left < wait ? left : wait;
            }

            _wakeFrame = _now + wait;
            Busy = false;
        }

        // The candidate is on no lead that the dominant shape is known on, so that must be learnt again. Or it has lost its leads altogether.
        private void DealWithStranger(Candidate candidate)
        {
            _relearn = candidate.Shape.IsKnown();
            if (!_relearn)
            {
                Queue.RemoveOldest();
            }
        }

        private void BeginMeasuring(Candidate candidate)
        {
            Ration.Spend(_slices);
            _slices = 0;
            WorkRation.Grant grant = Ration.Decide(candidate, _now, Judge.Suspended || _recent.Run >= 2);
            candidate.Echo = grant == WorkRation.Grant.Echo;
            if (grant == WorkRation.Grant.Drop)
            {
                Queue.RemoveUnmeasured();
            }
            else if (candidate.Echo)
            {
                candidate.Resemble(Queue.Measured == 0 ? _candidate : Queue.At(Queue.Measured - 1));
                Queue.Measured++;
            }
            else
            {
                _candidate = candidate;
                _meter.Begin(Memory.Clusters.Dominant.WidthMs / Cluster.Scale);
                _job = Job.Measure;
            }
        }

        private bool SeesNextBeat()
        {
            int newest = Queue.Measured - 1;
            if (newest == 0 || newest >= FeatureSet.MostLookedAhead)
            {
                return newest != 0;
            }

            Candidate next = Queue.At(newest);
            return FeatureSet.LooksNormal(next) || (!Detector.Guessing && next.HeightPercent > 70 && Detector.NoisePercent() < 12);
        }

        // A beat that is overdue, or one that carries on a steady run of its shape.
        private bool NeedsNoWait(Candidate candidate)
        {
            RecentBeats recent = _recent;
            int rrMs = recent.MsSince(candidate.Frame);
            return recent.Unbroken && (rrMs > OverdueMs
                || (recent.QrsScore > 3 * BeatModel.ScoreScale && 5 * Integers.Abs(rrMs - recent.RrMs) < rrMs
                    && candidate.Shape.Distance(recent.Shape, candidate.Share) < 2 * BeatJudge.SameShape));
        }

        private void NoteLastQrs()
        {
            RecentBeats recent = _recent;
            if (recent.Unbroken)
            {
                LastQrsFrame = recent.Frame - LeadSignal.FilteredDelayFrames;
            }

            if (_now - LastQrsFrame > LongestGapFrames)
            {
                // Kept from growing so old that it would wrap.
                LastQrsFrame = _now - LongestGapFrames;
                recent.Unbroken = false;
            }
        }
    }
}
