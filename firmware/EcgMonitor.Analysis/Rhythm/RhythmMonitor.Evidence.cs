using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    // Every piece of evidence about the heart is found here: in a beat, in a segment of the waveform, or once a second.
    internal sealed partial class RhythmMonitor
    {
        /// <summary>A sign of VT or VF accounts for the time since the one before: at most a stretch of the waveform, and the wait for a label.</summary>
        private const int EvidenceFrames = 2 * Timing.FramesPerSecond;

        // Empirical, all five. An orderly oscillation is VT between these rates: faster is flutter, and slower under an unmistakable
        // waveform means that only every other wave is taken for a beat. Once it is VF, it must be slower and more orderly to be VT again.
        private const int SlowestVtBpm = 130;
        private const int FastestVtBpm = 220;
        private const int FastestVtAfterVfBpm = 198;
        private const int DisorderPercent = 45;
        private const int OrderPercent = 80;

        /// <summary>Fewer abnormal beats in a row than a default VT has do not undo a recovery, or bigeminy and couplets could never end one.</summary>
        private const int RelapseBeats = 5;

        /// <summary>The last beat's interval was long, and nothing in it could have been a beat.</summary>
        private bool _endsPause;

        /// <summary>The last interval, if its beat resembled none of the patient's. It was a PVC and no noise if a clear beat follows.</summary>
        private int _oddIntervalFrames;

        /// <summary>Takes a labelled beat. True if it must be ventricular whatever its label, being part of a VT in a patient with no normal beat to compare with.</summary>
        public bool OnBeat(Beat beat)
        {
            int rrMs = beat.RrFrames * Timing.MsPerFrame;
            bool inVt = State == RhythmState.Vt;
            bool noneMissed = _asystole.AddBeat(beat);
            bool isInterval = rrMs < _limits.AsystoleMs && !(inVt && _vt.HidesBeats(beat));
            bool trusted = _readability.Add(beat, noneMissed) && isInterval;
            if (trusted)
            {
                _rate.Add(beat.RrFrames);
            }

            AccountForInterval(beat, trusted, isInterval);
            Abnormality grade = _readability.HasRepeated ? _grader.Grade(beat, inVt, Vf.Oscillating, _readability.Hidden) : Abnormality.Normal;
            bool fast = beat.RrFrames * _limits.VtBpm < Timing.FramesPerMinute;
            if (_vt.Add(beat, grade, !inVt && !_readability.Hidden))
            {
                OnVentricularRun();
            }
            else if (State >= RhythmState.Vt)
            {
                SeekRecovery(trusted, fast ? grade : Abnormality.Normal);
            }
            else if (trusted)
            {
                Apply(beat.Learning || _grader.NormalUnknown ? Evidence.Beat : Evidence.KnownBeat);
            }

            _endsPause = noneMissed && rrMs >= _limits.PauseMs;
            return State == RhythmState.Vt && fast && grade > Abnormality.Strange && _grader.NormalUnknown;
        }

        /// <summary>
        /// Call after <see cref="OnBeat"/>, once the beat has its last label, to count it in the rate's alarms and the patterns.
        /// What the beat has shown is published only here, so that an alarm which it ends and one which it begins leave no gap.
        /// </summary>
        public void CountBeat(Beat beat)
        {
            if (State != RhythmState.Vf && !_readability.Hidden)
            {
                _beatConditions.Add(beat, beat.Kind == BeatKind.Ventricular, _endsPause, State == RhythmState.Asystole);
            }

            Publish();
        }

        private void AccountForInterval(Beat beat, bool trusted, bool isInterval)
        {
            int oddFrames = _readability.LastClear ? _oddIntervalFrames : 0;
            _oddIntervalFrames = 0;

            // Between two beats that are beyond doubt the heart was not still for long, even if that interval is not sure.
            if ((trusted && _readability.LastPlausible) || (isInterval && _readability.LastTwoClear && _rate.Bpm > 0))
            {
                _blindTime.Account(beat.Frame, beat.RrFrames + oddFrames);
            }
            else if (trusted)
            {
                _oddIntervalFrames = beat.RrFrames;
            }
        }

        private void OnVentricularRun()
        {
            _recovery.PutOffUntil(_now + RecoveryDetector.AfterVtFrames);
            _blindTime.Account(_now, EvidenceFrames);
            Apply(IsOrderly() ? Evidence.OrderlyRun : Evidence.VentricularRun);
        }

        /// <summary>A beat that is slower than VT comes with the <paramref name="grade"/> of a normal one.</summary>
        private void SeekRecovery(bool trusted, Abnormality grade)
        {
            if (grade > Abnormality.Strange)
            {
                if (_vt.Length >= RelapseBeats)
                {
                    _recovery.Interrupt();
                }

                return;
            }

            // With no beat to outweigh it, noise passes for beats most easily in asystole. So only clear ones in a row end that.
            bool inAsystole = State == RhythmState.Asystole;
            bool better = trusted && (_readability.LastTwoClear || (!inAsystole && grade == Abnormality.Normal && _readability.LastClear));
            if (!better)
            {
                if (inAsystole)
                {
                    _recovery.Interrupt();
                }

                return;
            }

            // The rate must be known too, so that a slow rhythm has its own alarm before this one ends.
            if (_recovery.AddInterval(_now) && _rate.Bpm > 0)
            {
                Apply(Evidence.Recovery);
            }
        }

        /// <summary>True if the segment shows fibrillation or silence, so that no VT need be looked for.</summary>
        private bool JudgeSegment()
        {
            int pWaveMicrovolts = Integers.Max(_normal.PWaveMicrovolts(_first.Lead), _normal.PWaveMicrovolts(_second.Lead));
            bool silent = _asystole.AddSegment(Vf.StartFrame, LargestMicrovolts(), pWaveMicrovolts, _lastQrsFrame, _survey.IsolatedLeads != 0);
            if (Vf.Oscillating && !IsOrderly())
            {
                // Across a gap the detector keeps its last word, which is no new evidence.
                if (Vf.IsCurrent)
                {
                    _recovery.PutOffUntil(_now + RecoveryDetector.AfterVfFrames);
                    _blindTime.Account(_now, EvidenceFrames);
                    Apply(Evidence.Fibrillation);
                }

                return true;
            }

            if (silent)
            {
                _recovery.Reset();
                _rate.Reset();
                _beatConditions.OnAsystole();
                _blindTime.Account(_now, _limits.AsystoleMs / Timing.MsPerFrame);
                Apply(Evidence.Silence);
            }

            return silent;
        }

        /// <summary>The largest complex that the last segment could hold, by all the leads that have a say in asystole.</summary>
        private int LargestMicrovolts()
        {
            if (_first.Lead == Lead.None && _second.Lead == Lead.None)
            {
                return LeadWaveform.Unmeasured;
            }

            if (_survey.BeatsElsewhere)
            {
                return AsystoleDetector.BeatMicrovolts;
            }

            int first = _survey.IsIsolated(_first.Lead) ? 0 : Vf.First.LargestMicrovolts;
            int second = _survey.IsIsolated(_second.Lead) ? 0 : Vf.Second.LargestMicrovolts;
            return Integers.Max(first, second);
        }

        /// <summary>The waveform cannot tell a fast wide tachycardia from flutter; the beats can. In doubt it is VF.</summary>
        private bool IsOrderly()
        {
            bool inVf = State == RhythmState.Vf;
            int bpm = _rate.Bpm;
            if (bpm <= 0 || bpm > (inVf ? FastestVtAfterVfBpm : FastestVtBpm) || (Vf.Unmistakable && bpm <= SlowestVtBpm))
            {
                return false;
            }

            return _readability.OrderPercent > (inVf && Vf.Oscillating ? OrderPercent : DisorderPercent);
        }

        private void JudgeSecond()
        {
            _readability.OnSecond(State >= RhythmState.Vt && _blindTime.IsCurrent);
            if (_readability.Hidden)
            {
                Apply(Evidence.Unreadable);
            }

            if (_readability.Hidden || (State == RhythmState.Vf && Vf.Oscillating && _readability.OrderPercent <= DisorderPercent))
            {
                _rate.Reset();
                _beatConditions.Interrupt();
            }

            _beatConditions.OnSecond(State < RhythmState.Vf);
        }
    }
}
