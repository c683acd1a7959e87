using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Leads;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// Takes each candidate from the detector to its label, one slice a call. This file holds what the analyzer tells it;
    /// BeatPipeline.Jobs.cs holds the order of the work.
    /// </summary>
    internal sealed partial class BeatPipeline
    {
        // Far beyond every alarm limit, and far short of where a frame count wraps.
        private const int LongestGapFrames = 10 * Timing.FramesPerMinute;

        public readonly CandidateQueue Queue = new();
        public readonly LoadLimiter Load = new();
        public readonly QrsDetector Detector;
        public readonly PatientMemory Memory;

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        /// <summary>Set by the step that filled in the beat, until <see cref="AcknowledgeBeat"/>.</summary>
        public bool HasNewBeat;

        /// <summary>The time of the last beat.</summary>
        public int LastQrsFrame;

        private readonly Beat _beat;
        private readonly RecentBeats _recent;
        private readonly CandidateMeter _meter;
        private readonly WaitRules _waitRules;
        private readonly QrsClassifier _qrsClassifier;
        private readonly DetailMeter _detailMeter;
        private readonly VentricularClassifier _ventricularClassifier;
        private readonly BeatLabeller _labeller;
        private readonly BeatLearner _learner;
        private readonly NormalBeatLoader _firstLoader, _secondLoader;
        private readonly QrsCheck? _check;
        private BeatModel _model = new FittedBeatModel();
        private int _now, _wakeFrame;
        private RhythmState _rhythm;

        // Orders that wait for the next choice of a job, so that they cost their caller little and meet no candidate half done.
        private bool _forgetPatient, _relearn;
        private int _confirmationSteps;

        /// <summary>Training gives no <paramref name="check"/>, so that the forests learn from every candidate.</summary>
        public BeatPipeline(LeadSignal first, LeadSignal second, Beat beat, QrsCheck? check)
        {
            _check = check;
            Detector = new QrsDetector(first, second, Queue);
            Memory = new PatientMemory(first, second);
            _beat = beat;
            _recent = Memory.Recent;
            _meter = new CandidateMeter(Detector, Memory);
            _waitRules = new WaitRules(Detector, Queue, Memory);
            _detailMeter = new DetailMeter(Detector, Memory);
            BeatDetails details = _detailMeter.Details;
            var features = new FeatureSet(Detector, Queue, Memory);
            _qrsClassifier = new QrsClassifier(features, Queue, Memory, details);
            _ventricularClassifier = new VentricularClassifier(features, Detector, Memory, details);
            _labeller = new BeatLabeller(Detector, Memory, details, beat);
            _learner = new BeatLearner(Memory, _detailMeter, _ventricularClassifier);
            _firstLoader = new NormalBeatLoader(Detector, Memory, true);
            _secondLoader = new NormalBeatLoader(Detector, Memory, false);
            _candidate = Queue.At(0);
        }

        /// <summary>For training and cross-validation: another fit takes the shipped one's place.</summary>
        public void UseModel(BeatModel model) => _model = model;

        public void NewPatient(int frame)
        {
            Detector.Reset();
            Load.Reset(frame);
            Queue.Clear();
            _recent.Clear();
            _labeller.NewPatient();
            _qrsClassifier.ResumeAt(frame);
            Busy = false;
            HasNewBeat = false;
            LastQrsFrame = frame;
            _now = frame;
            _wakeFrame = frame;
            _rhythm = RhythmState.Blind;
            _firstLoader.Begin(null);
            _secondLoader.Begin(null);
            _forgetPatient = true;
            _relearn = false;
            _confirmationSteps = 0;
            _job = Job.Choose;
        }

        /// <summary>The signal broke off until this frame: what was in hand is dropped, and the next beat has no interval.</summary>
        public void Interrupt(int frame)
        {
            Queue.Clear();
            Detector.Interrupt();
            _now = frame;
            _wakeFrame = frame;
            _job = Job.Choose;
            Break();
        }

        /// <summary>No lead is usable: once the candidates in hand are classified, the next beat has no interval.</summary>
        public void Break()
        {
            if (Queue.Count == 0)
            {
                NoteLastQrs();
                _recent.Break();
                _qrsClassifier.ResumeAt(_now);
            }
        }

        public void Relearn()
        {
            _relearn = true;
            Busy = true;
        }

        public void ConfirmReferenceBeats()
        {
            _confirmationSteps = ReferenceBeats.Usual + 1;
            Busy = true;
        }

        /// <summary>In a deadly state beats are labelled, but nothing is learnt as normal.</summary>
        public void SetRhythm(RhythmState rhythm) => _rhythm = rhythm;

        /// <summary>The rhythm shows that the new beat is ventricular, whatever its own score.</summary>
        public void CallVentricular() => _labeller.CallVentricular();

        public void AcknowledgeBeat() => HasNewBeat = false;

        /// <summary>Another lead has taken one of the two places. <paramref name="normal"/> is the normal beat on it, if that is known.</summary>
        public void ChangeLead(bool first, NormalBeat? normal)
        {
            (first ? _firstLoader : _secondLoader).Begin(normal);
            Busy = true;
            Detector.ForgetLead(first, normal != null);
            Memory.ForgetLead(first);
            _meter.ForgetLead(first);
            for (int i = 0; i < Queue.Measured; i++)
            {
                Queue.At(i).ForgetLead(first);
            }
        }

        /// <summary>Takes the block at <paramref name="start"/>, once both leads are filtered.</summary>
        public void Add(int start)
        {
            int now = start + Timing.BlockFrames;
            _now = now;
            if (Detector.Add(start) || now - _wakeFrame >= 0)
            {
                Busy = true;
            }
        }

        private void NoteLastQrs()
        {
            if (_recent.Unbroken)
            {
                LastQrsFrame = _recent.Frame - LeadSignal.FilteredDelayFrames;
            }

            if (_now - LastQrsFrame > LongestGapFrames)
            {
                // Kept from growing so old that it would wrap.
                LastQrsFrame = _now - LongestGapFrames;
                _recent.Break();
            }
        }
    }
}
