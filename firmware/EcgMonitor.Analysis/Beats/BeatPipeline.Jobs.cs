using EcgMonitor.Analysis.Leads;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Analysis.Beats
{
    // The order of the work. Every candidate is measured first; the oldest then takes one of three ways:
    //   doubtful: ClassifyQrs, MeasureDetails, ClassifyQrs, CheckQrs (if in doubt), ClassifyVentricular, Label, Learn
    //   plain:    MeasureDetails (now and then), TakePlain, Label, Learn
    //   a repeat, or a steady copy while slices are short: RepeatLabel
    internal sealed partial class BeatPipeline
    {
        // A candidate is measured once all of it is filtered. Centring may move it 32 ms later.
        private const int ReadyFrames = LeadWindow.FramesAfter + (32 / Timing.MsPerFrame);

        // With nothing in hand, the time of the last beat is still looked after once a second.
        private const int IdleFrames = Timing.FramesPerSecond;

        // Half of the queue. A steady tachycardia waits for nothing, so it has so many only if the work has fallen behind.
        private const int BacklogCandidates = 4;

        // From a couplet on, the load limiter treats the rhythm as ventricular.
        private const int VentricularRunBeats = 2;

        private Job _job;
        private Candidate _candidate;
        private bool _isPlain, _hasDetails, _lastWasBeat;

        // Slices that the load limiter has not been told of yet.
        private int _slices;

        private enum Job
        {
            Choose,
            Measure,
            ClassifyQrs,
            MeasureDetails,
            CheckQrs,
            ClassifyVentricular,
            TakePlain,
            Label,
            RepeatLabel,
            Learn,
        }

        public void Step()
        {
            switch (_job)
            {
                case Job.Choose:
                    // Choosing is not charged.
                    Choose();
                    return;
                case Job.Measure:
                    CandidateMeter.Result measured = _meter.Step(_candidate, _model);
                    if (measured != CandidateMeter.Result.Unfinished)
                    {
                        EndMeasuring(measured);
                    }

                    break;
                case Job.ClassifyQrs:
                    QrsClassifier.Result classified = _qrsClassifier.Step(_candidate, _model);
                    if (classified != QrsClassifier.Result.Unfinished)
                    {
                        FollowQrsClassifier(classified);
                    }

                    break;
                case Job.MeasureDetails:
                    if (_detailMeter.Step(_candidate, _now))
                    {
                        _job = _isPlain ? Job.TakePlain : Job.ClassifyQrs;
                    }

                    break;
                case Job.CheckQrs:
                    CheckQrs();
                    break;
                case Job.ClassifyVentricular:
                    if (_ventricularClassifier.Step(_candidate, _model))
                    {
                        _job = Job.Label;
                    }

                    break;
                case Job.TakePlain:
                    TakePlain();
                    break;
                case Job.Label:
                    Label();
                    break;
                case Job.RepeatLabel:
                    RepeatLabel();
                    break;
                case Job.Learn:
                    if (_learner.Step(_candidate, _now))
                    {
                        FinishOldest();
                    }

                    break;
            }

            _slices++;
        }

        private void Choose()
        {
            NoteLastQrs();
            if (_forgetPatient)
            {
                // This slice has room for it: no candidate has been measured yet.
                ForgetPatient();
            }

            if (_firstLoader.Busy || _secondLoader.Busy)
            {
                (_firstLoader.Busy ? _firstLoader : _secondLoader).Step(_model, _now);
                return;
            }

            if (_relearn || _confirmationSteps != 0)
            {
                FollowOrder();
                return;
            }

            // Measuring comes first, because the detector's rings are short.
            CandidateQueue queue = Queue;
            int waitFrames = IdleFrames;
            if (queue.Count > queue.Measured)
            {
                Candidate next = queue.At(queue.Measured);
                waitFrames = next.Frame + ReadyFrames - _now;
                if (waitFrames <= 0)
                {
                    BeginMeasuring(next);
                    return;
                }
            }

            if (queue.Measured != 0)
            {
                Candidate oldest = queue.At(0);
                int framesLeft = oldest.Frame + WaitRules.LongestWaitFrames - _now;
                if (TryBeginClassifying(oldest, framesLeft))
                {
                    return;
                }

                waitFrames = framesLeft < waitFrames ? framesLeft : waitFrames;
            }

            _wakeFrame = _now + waitFrames;
            Busy = false;
        }

        private void ForgetPatient()
        {
            _forgetPatient = false;
            _lastWasBeat = false;
            _slices = 0;
            Memory.Relearn();
            _detailMeter.NewPatient();
            _learner.NewPatient();
        }

        // A relearn takes one slice, and a confirmation one to make room and one for each beat.
        private void FollowOrder()
        {
            if (_relearn)
            {
                _relearn = false;
                Memory.Relearn();
            }
            else if (_confirmationSteps > ReferenceBeats.Usual)
            {
                Memory.BeginConfirmation();
                _confirmationSteps--;
            }
            else
            {
                Memory.Confirm(ReferenceBeats.Usual - _confirmationSteps);
                _confirmationSteps--;
            }

            for (int i = 0; i < Queue.Measured; i++)
            {
                Queue.At(i).ForgetDistance();
            }
        }

        private void BeginMeasuring(Candidate candidate)
        {
            Load.Charge(_slices);
            _slices = 0;
            switch (Load.Decide(candidate, _now, _rhythm == RhythmState.Vf || _rhythm == RhythmState.Vt || _recent.Run >= VentricularRunBeats))
            {
                case LoadLimiter.Decision.Measure:
                    _candidate = candidate;
                    _meter.Begin(_now - candidate.Frame);
                    _job = Job.Measure;
                    break;
                case LoadLimiter.Decision.Repeat:
                    candidate.Repeat(Queue.Measured == 0 ? _candidate : Queue.At(Queue.Measured - 1));
                    Queue.MarkMeasured();
                    break;
                case LoadLimiter.Decision.Drop:
                    Queue.RemoveUnmeasured();
                    break;
            }
        }

        private void EndMeasuring(CandidateMeter.Result result)
        {
            if (result == CandidateMeter.Result.Measured)
            {
                Queue.MarkMeasured();
            }
            else
            {
                Queue.RemoveUnmeasured();
            }

            _job = Job.Choose;
        }

        // False if the candidate must go on waiting.
        private bool TryBeginClassifying(Candidate oldest, int framesLeft)
        {
            _candidate = oldest;
            if (!Memory.CanCompare(oldest.Shape))
            {
                HandleNoCommonLead(oldest);
                return true;
            }

            if (oldest.IsRepeat)
            {
                _job = Job.RepeatLabel;
                return true;
            }

            if (_waitRules.IsPlain(oldest))
            {
                BeginPlain();
                return true;
            }

            // When the slices run short in a steady tachycardia, sparing the forests loses least.
            bool shortOfTime = Load.IsShortOfCredit() || Queue.Count >= BacklogCandidates;
            if (shortOfTime && _waitRules.IsSteadyCopy(oldest))
            {
                _lastWasBeat = true;
                _job = Job.RepeatLabel;
                return true;
            }

            bool waited = framesLeft <= 0 || _waitRules.SeesNextBeat();
            if (!waited && !_waitRules.NeedsNoWait(oldest))
            {
                return false;
            }

            _isPlain = false;
            _lastWasBeat = false;
            _qrsClassifier.Begin(waited, _waitRules.IsSteadyCopy(oldest));
            _job = Job.ClassifyQrs;
            return true;
        }

        // If the candidate is on no lead that the dominant shape is known on, that must be learnt again.
        private void HandleNoCommonLead(Candidate oldest)
        {
            if (oldest.Shape.IsKnown())
            {
                _relearn = true;
            }
            else
            {
                FinishOldest();
            }
        }

        private void BeginPlain()
        {
            _isPlain = true;
            if (_learner.NeedsDetails())
            {
                BeginDetails();
            }
            else
            {
                _hasDetails = false;
                _job = Job.TakePlain;
            }
        }

        private void BeginDetails()
        {
            _hasDetails = true;
            _detailMeter.Begin();
            _job = Job.MeasureDetails;
        }

        private void FollowQrsClassifier(QrsClassifier.Result result)
        {
            switch (result)
            {
                case QrsClassifier.Result.NeedsDetails:
                    BeginDetails();
                    break;
                case QrsClassifier.Result.Beat:
                    _ventricularClassifier.Begin(_qrsClassifier.Score);
                    _job = _check != null && _check.Begin(_detailMeter.Details) ? Job.CheckQrs : Job.ClassifyVentricular;
                    break;
                case QrsClassifier.Result.NoBeat:
                    FinishOldest();
                    break;
            }
        }

        private void CheckQrs()
        {
            QrsCheck.Result result = _check!.Step(_candidate, _detailMeter.Details, Memory.Clusters.Dominant);
            if (result == QrsCheck.Result.Qrs)
            {
                _job = Job.ClassifyVentricular;
            }
            else if (result == QrsCheck.Result.NoQrs)
            {
                FinishOldest();
            }
        }

        private void TakePlain()
        {
            _ventricularClassifier.TakePlain(_candidate, _hasDetails);
            if (!_hasDetails)
            {
                _learner.CountWithoutDetails();
            }

            // The label needs this distance, and its slice has no room to measure it.
            _candidate.DistanceFromLast(_recent.Shape);
            _job = Job.Label;
        }

        private void Label()
        {
            VentricularClassifier scored = _ventricularClassifier;
            int weight = _labeller.Label(_candidate, scored.Cluster, scored.QrsScore, scored.Score);
            HasNewBeat = true;
            _lastWasBeat = true;
            if (_rhythm < RhythmState.Vt)
            {
                _learner.Begin(_candidate, weight, _beat.Kind, _hasDetails);
            }
            else if (_rhythm == RhythmState.Vt && scored.Cluster != Memory.Clusters.Dominant)
            {
                // The shape of a VT is learnt, which helps to label it, but with no weight towards being the normal one.
                _learner.Begin(_candidate, 0, BeatKind.Ventricular, _hasDetails);
            }
            else
            {
                FinishOldest();
                return;
            }

            _job = Job.Learn;
        }

        // The repeat of something that was no beat is none either.
        private void RepeatLabel()
        {
            if (_lastWasBeat && _recent.Unbroken)
            {
                _labeller.Repeat(_candidate);
                HasNewBeat = true;
            }

            FinishOldest();
        }

        private void FinishOldest()
        {
            Queue.RemoveOldest();
            _job = Job.Choose;
        }
    }
}
