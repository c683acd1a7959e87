using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Leads;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Analysis
{
    // What each part is told of the others' findings, and of the operator's word. Analyzer.cs holds the order of the slices.
    internal sealed partial class Analyzer
    {
        /// <summary>From this rate on the beats fill the envelope, so that every lead looks poor. Empirical.</summary>
        private const int FastestLeadReviewBpm = 135;

        /// <summary>The rhythm's state that the other parts were last told of.</summary>
        private RhythmState _followedState;

        /// <summary>The rhythm hears of a new beat first, since it may change the beat's label.</summary>
        private enum BeatStage
        {
            Judge,
            Count,
            Announce,
        }

        /// <summary>Whether the operator's word that a shape is normal is in force.</summary>
        public bool NormalConfirmed => Beats.Memory.Clusters.ConfirmedCount != 0;

        /// <summary>Learns the normal beat afresh. Ignored in a deadly state, whose beats it would take for normal.</summary>
        public void Relearn()
        {
            if (Rhythm.State < RhythmState.Vt)
            {
                Beats.Relearn();
                Rhythm.OnRelearn();
                Learning = true;
            }
        }

        /// <summary>The operator vouches for the last five beats as this patient's normal ones. Ignored in a deadly state.</summary>
        public void ConfirmReferenceBeats()
        {
            if (Rhythm.State < RhythmState.Vt)
            {
                Beats.ConfirmReferenceBeats();
                Rhythm.OnConfirm();
            }
        }

        /// <summary>One slice for a new beat. True when it is announced.</summary>
        private bool StepBeat()
        {
            switch (_beatStage)
            {
                case BeatStage.Judge:
                    if (Rhythm.OnBeat(Beat))
                    {
                        Beats.CallVentricular();
                    }

                    _beatStage = BeatStage.Count;
                    break;
                case BeatStage.Count:
                    Rhythm.CountBeat(Beat);
                    _beatStage = BeatStage.Announce;
                    break;
                case BeatStage.Announce:
                    _beatStage = BeatStage.Judge;
                    return Announce();
            }

            FollowRhythm();
            return false;
        }

        /// <summary>False for a wave of fibrillation, which is no beat to report.</summary>
        private bool Announce()
        {
            Beat beat = Beat;
            Beats.AcknowledgeBeat();
            Learning = beat.Learning;
            bool usual = beat.DistanceToNormal < Shape.AlikeDistance && !beat.Learning;
            if (usual || beat.DistanceToLast < Shape.AlikeDistance / 2)
            {
                _survey.OnFamiliarBeat(Frame - beat.Frame, Frame);
            }

            if (Rhythm.State < RhythmState.Vt)
            {
                St.OnBeat(beat, UsableLeads, Frame);
                if (usual && beat.Kind == BeatKind.Normal)
                {
                    _normal.Offer(beat.Frame, Frame, GapEndFrame, UsableLeads);
                }
            }

            if (Rhythm.State == RhythmState.Vf && !beat.IsOrderly())
            {
                return false;
            }

            if (_interpreting)
            {
                _interpreter!.OnBeat(beat);
                _interpreterBusy = _interpreter.Busy;
            }

            Triage.OnBeat(beat);
            return true;
        }

        /// <summary>Call when the rhythm may have changed, so that no finding reassures for a moment longer than it is true.</summary>
        private void FollowRhythm()
        {
            if ((Rhythm.Conditions & ConditionMask.High) != 0)
            {
                Triage.OnRedAlarm();
            }

            RhythmState state = Rhythm.State, before = _followedState;
            if (state == before)
            {
                return;
            }

            _followedState = state;
            Beats.SetRhythm(state);
            FollowInterpreter();
            if (state >= RhythmState.Vt)
            {
                St.OnDeadlyRhythm();
            }
            else if (before >= RhythmState.Vt && Rhythm.NormalUnknown)
            {
                // The patient came in that state, so what was learnt before it was recognised is its own shape.
                _normal.NewPatient(Frame);
                Relearn();
            }
        }

        private void StepSurvey()
        {
            int analysed = LeadChooser.Bit(First.Lead) | LeadChooser.Bit(Second.Lead);
            if (!_survey.Step(Frame, GapEndFrame, UsableLeads, analysed) || _survey.LeadToTry == Lead.None)
            {
                return;
            }

            // VT and VF are seen where they are, and a change would break their four seconds of waveform.
            if (Rhythm.State != RhythmState.Vt && Rhythm.State != RhythmState.Vf)
            {
                _secondChooser.Ask(_survey.LeadToTry);
                _pendingChoice = PendingChoice.FirstLead;
            }
        }

        /// <summary>Call once a second. A fast, ventricular or deadly rhythm makes every lead look poor, and is no time for a change.</summary>
        private void ReviewLeads(int usableLeads)
        {
            bool mayChange = Rhythm.State < RhythmState.Vt && Rhythm.HeartRateBpm < FastestLeadReviewBpm && Beats.Memory.Recent.Run == 0;
            bool secondLeaves = _secondChooser.Review(usableLeads, mayChange);
            bool firstLeaves = _firstChooser.Review(usableLeads, mayChange && !secondLeaves);
            if (firstLeaves || secondLeaves)
            {
                _pendingChoice = PendingChoice.FirstLead;
            }
        }
    }
}
