using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Takes each candidate from the detector through measurement to judgement, one slice a call.</summary>
    internal sealed class BeatPipeline
    {
        // A doubtful candidate waits for the beat after it, but no longer than leaves its label within 2 s.
        private const int LongestWaitFrames = 1760 / Timing.MsPerFrame;
        private const int MostLookedAhead = 4;
        private const int LongestGapFrames = 10 * Timing.FramesPerMinute;

        // Centring may move a candidate this much later.
        private const int RipeFrames = LeadWindow.FramesAfter + 8;

        public readonly CandidateQueue Queue = new();
        public readonly QrsDetector Detector;
        public readonly PatientMemory Memory;
        public readonly BeatJudge Judge;
        public BeatModel Model = new FittedBeatModel();

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        /// <summary>The last beat, or a later candidate that looks like one and awaits judgement. It can step back.</summary>
        public int LastQrsFrame;

        private readonly CandidateMeter _meter;
        private Job _job;
        private int _now;
        private int _lastBeatFrame;
        private int _confirmed = ReferenceBeats.Usual;
        private bool _relearn;

        // The detector's side of a job: whether anything has happened that could make one ready.
        private int _wakeFrame;
        private int _knownCandidates;

        public BeatPipeline(LeadSignal first, LeadSignal second, Beat beat)
        {
            Detector = new QrsDetector(first, second, Queue);
            _meter = new CandidateMeter(Detector);
            Memory = new PatientMemory(_meter);
            Judge = new BeatJudge(Detector, Queue, _meter, Memory, beat);
        }

        private enum Job
        {
            None,
            Measure,
            Judge,
        }

        public void NewPatient(int frame)
        {
            Detector.Reset();
            Memory.Relearn();
            Memory.Recent.Clear();
            _relearn = false;
            _confirmed = ReferenceBeats.Usual;
            _now = _lastBeatFrame = LastQrsFrame = frame;
            Interrupt();
        }

        /// <summary>The signal broke off: what was in hand is dropped, and the next beat has no interval.</summary>
        public void Interrupt()
        {
            Queue.Clear();
            Detector.Interrupt();
            _meter.Reset();
            Memory.Recent.Unbroken = false;
            Judge.Labelled = false;
            _job = Job.None;
            _knownCandidates = 0;
        }

        /// <summary>No lead is usable: once the candidates in hand are judged, the next beat has no interval.</summary>
        public void Break()
        {
            if (Queue.Count == 0)
            {
                NoteLastQrs();
                Memory.Recent.Unbroken = false;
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
            Shape normal = Memory.Clusters.Dominant.Shape;
            if (normal.First.Energy == 0 && normal.Second.Energy == 0)
            {
                Relearn();
            }
        }

        /// <summary>Takes the block at <paramref name="start"/>, once both leads are filtered.</summary>
        public void Add(int start)
        {
            Detector.Add(start);
            int now = _now = start + Timing.BlockFrames;
            if (Queue.Count != _knownCandidates || now - _wakeFrame >= 0)
            {
                Busy = true;
            }
        }

        public void Step()
        {
            if (_job == Job.Measure)
            {
                Measure(Queue.At(Queue.Measured));
            }
            else if (_job == Job.Judge)
            {
                if (Judge.Step(Queue.At(0), Model, _now))
                {
                    Queue.RemoveOldest();
                    _job = Job.None;
                }
            }
            else if (_relearn)
            {
                _relearn = false;
                Memory.Relearn();
                ForgetDistances();
            }
            else if (_confirmed < ReferenceBeats.Usual)
            {
                Memory.Confirm(_confirmed++);
                ForgetDistances();
            }
            else
            {
                ChooseJob();
            }
        }

        private void Measure(Candidate candidate)
        {
            if (!_meter.Step(candidate, Model))
            {
                return;
            }

            _job = Job.None;
            if (_meter.Rejected)
            {
                Queue.RemoveUnmeasured();
            }
            else
            {
                Cluster dominant = Memory.Clusters.Dominant;
                candidate.Distance = dominant.Beats == 0 ? KltVector.Unrelated : candidate.Shape.Distance(dominant.Shape, candidate.Share);
                Queue.Measured++;
            }
        }

        private void ForgetDistances()
        {
            for (int i = 0; i < Queue.Measured; i++)
            {
                Queue.At(i).Distance = KltVector.Unrelated;
            }
        }

        private void ChooseJob()
        {
            CandidateQueue queue = Queue;
            int wait = Timing.FramesPerSecond;
            NoteLastQrs();
            if (queue.Measured > 0)
            {
                Candidate oldest = queue.At(0);
                bool plain = Judge.IsPlain(oldest);
                wait = oldest.Frame + LongestWaitFrames - _now;
                if (plain || wait <= 0 || SeesNextBeat())
                {
                    Judge.Begin(plain);
                    _job = Job.Judge;
                    return;
                }
            }

            if (queue.Count > queue.Measured)
            {
                wait = Integers.Min(wait, queue.At(queue.Measured).Frame + RipeFrames - _now);
                if (wait <= 0)
                {
                    _job = Job.Measure;
                    return;
                }
            }

            _wakeFrame = _now + wait;
            _knownCandidates = queue.Count;
            Busy = false;
        }

        private bool SeesNextBeat()
        {
            int newest = Queue.Measured - 1;
            if (newest == 0 || newest >= MostLookedAhead)
            {
                return newest != 0;
            }

            Candidate next = Queue.At(newest);
            return FeatureSet.LooksNormal(next) || (!Detector.Guessing && Detector.NoisePercent() < 12 && Detector.HeightPercent(next) > 80);
        }

        private void NoteLastQrs()
        {
            RecentBeats recent = Memory.Recent;
            if (recent.Unbroken)
            {
                _lastBeatFrame = recent.Frame - LeadSignal.FilteredDelayFrames;
            }

            if (_now - _lastBeatFrame > LongestGapFrames)
            {
                // Kept from growing so old that it would wrap.
                _lastBeatFrame = _now - LongestGapFrames;
                recent.Unbroken = false;
            }

            LastQrsFrame = _lastBeatFrame;
            for (int i = Queue.Count - 1; i >= 0; i--)
            {
                Candidate candidate = Queue.At(i);
                if (i < Queue.Measured && Detector.HeightPercent(candidate) > 50)
                {
                    LastQrsFrame = candidate.Frame - LeadSignal.FilteredDelayFrames;
                    break;
                }
            }
        }
    }
}
