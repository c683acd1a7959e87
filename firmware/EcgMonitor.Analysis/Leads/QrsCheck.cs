using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Leads
{
    /// <summary>
    /// Holds what the QRS forest has accepted against the other leads and against what is known of the patient, one slice a call.
    /// The forest judges a wave by the recent ones, so once the ventricles stop it would come to accept P waves, or one lead's noise.
    /// </summary>
    /// <remarks>
    /// The thresholds lie between the P waves and the small QRS complexes of the safety matrix's development patients, the
    /// 2015 Challenge's records and mitdb's first leads. Looser, and a standstill has a heart rate; tighter, and a patient with low voltage has asystole.
    /// </remarks>
    internal sealed class QrsCheck
    {
        /// <summary>No P wave is this large, even with the baseline's movement.</summary>
        private const int LargestDoubtfulMicrovolts = 600;

        // A P wave is no larger than this after filtering, and no steeper than 9 mV/s; or 12 mV/s if the patient's QRS is known to be steeper.
        private const int PWaveSpanMicrovolts = 300;
        private const int FaintSlopeMicrovolts = 75;
        private const int PWaveSlopeMicrovolts = 95;

        // A small QRS has its P wave before it, of this share of its size. A P wave has a flat line, and a flutter wave its like.
        private const int SmallestPrecedingPercent = 30;
        private const int LargestPrecedingPercent = 75;

        // A wave over 16 mV/s is a QRS if it is so many times as steep as the noise before it.
        private const int SpikeSlopeMicrovolts = 125;
        private const int SpikeOverNoise = 3;

        // A QRS that has shrunk to the size of its P wave has a wave of this share of its size before it.
        private const int SmallestPeerPercent = 55;
        private const int LargestPeerPercent = 110;

        // A wave with this share of the known QRS's steepness is one. With the size of the known P wave it needs nearly all of it.
        private const int QrsStepPercent = 50;
        private const int PWaveSizedQrsStepPercent = 90;

        // A QRS that has shrunk keeps its form and stays as sharp.
        private const int QrsLikeness = 900;
        private const int QrsBluntnessPercent = 130;

        // A complex that only isolated leads show is a beat if it is this near the normal shape, or the third in a row this near each other.
        private const int CopyDistance = Shape.AlikeDistance / 2;
        private const int NeededCopies = 2;

        private readonly LeadSignal _first, _second;
        private readonly NormalBeats _normal;
        private readonly LeadSurvey _survey;
        private readonly WaveMeasures _wave = new();
        private readonly Shape _lastIsolated = new();
        private State _state;
        private int _copies;

        public QrsCheck(LeadSignal first, LeadSignal second, NormalBeats normal, LeadSurvey survey)
        {
            _first = first;
            _second = second;
            _normal = normal;
            _survey = survey;
        }

        public enum Result
        {
            Unfinished,
            Qrs,
            NoQrs,
        }

        private enum State
        {
            OtherLeads,
            FirstLead,
            SecondLead,
            Preceding,
        }

        public void NewPatient()
        {
            _lastIsolated.Clear();
            _copies = 0;
        }

        /// <summary>False if the candidate is beyond doubt, and needs no steps.</summary>
        public bool Begin(BeatDetails details)
        {
            bool isolated = _survey.IsolatedLeads != 0;
            _state = isolated ? State.OtherLeads : State.FirstLead;
            return isolated || details.AmplitudeMicrovolts < LargestDoubtfulMicrovolts;
        }

        public Result Step(Candidate candidate, BeatDetails details, Cluster dominant)
        {
            switch (_state)
            {
                case State.OtherLeads:
                    _state = State.FirstLead;
                    return _survey.WasIsolatedAt(candidate.Frame - LeadSignal.FilteredDelayFrames) && !IsCopy(candidate, dominant) ? Result.NoQrs : Result.Unfinished;
                case State.FirstLead:
                    _wave.Clear();
                    _wave.Add(_first, candidate.Frame, candidate.Shape.First, dominant.Shape.First, _normal.On(_first.Lead));
                    _state = State.SecondLead;
                    return Result.Unfinished;
                case State.SecondLead:
                    _wave.Add(_second, candidate.Frame, candidate.Shape.Second, dominant.Shape.Second, _normal.On(_second.Lead));
                    _state = State.Preceding;
                    return SeemsAtrial(details, dominant) ? Result.Unfinished : Result.Qrs;
                case State.Preceding:
                default:
                    _wave.AddPreceding(_first, candidate.Frame, candidate.Shape.First);
                    _wave.AddPreceding(_second, candidate.Frame, candidate.Shape.Second);
                    bool isQrs = _wave.NormalStepMicrovolts == 0 ? HasSmallerPWave() : IsTooSteepForPWave();
                    return isQrs ? Result.Qrs : Result.NoQrs;
            }
        }

        private bool IsCopy(Candidate candidate, Cluster dominant)
        {
            // The other analysed lead shows nothing, so its shape is left out.
            int share = _survey.IsIsolated(_first.Lead) ? QrsDetector.Whole : 0;
            bool copy = candidate.Shape.Distance(_lastIsolated, share) < CopyDistance;
            _lastIsolated.CopyFrom(candidate.Shape);
            _copies = copy ? Integers.Min(_copies + 1, NeededCopies) : 0;
            return _copies == NeededCopies || candidate.Shape.Distance(dominant.Shape, share) < CopyDistance;
        }

        private bool SeemsAtrial(BeatDetails details, Cluster dominant)
        {
            WaveMeasures wave = _wave;
            bool small = wave.SpanMicrovolts <= PWaveSpanMicrovolts;
            bool faint = small && wave.SlopeMicrovolts <= FaintSlopeMicrovolts;
            if (wave.NormalStepMicrovolts == 0)
            {
                // Nothing is known of this patient.
                return faint;
            }

            if (100 * wave.StepMicrovolts >= (wave.HasPWaveSize ? PWaveSizedQrsStepPercent : QrsStepPercent) * wave.NormalStepMicrovolts)
            {
                return false;
            }

            if (faint && wave.HasPWaveSize)
            {
                return true;
            }

            bool couldBe = wave.HasPWaveSize || (small && wave.SlopeMicrovolts <= PWaveSlopeMicrovolts);
            bool shrunkQrs = wave.Likeness >= QrsLikeness && 100 * Cluster.Scale * details.BluntnessMs <= QrsBluntnessPercent * dominant.BluntnessMs;
            return couldBe && !shrunkQrs;
        }

        private bool HasSmallerPWave() => _wave.PrecedingPercent is >= SmallestPrecedingPercent and <= LargestPrecedingPercent;

        /// <summary>The filters shrink a narrow QRS to the size of a P wave. Before them it is steeper, but so is a P wave in muscle noise.</summary>
        private bool IsTooSteepForPWave()
        {
            int slope = _wave.SlopeMicrovolts, preceding = _wave.PrecedingPercent;
            bool standsOut = slope > SpikeSlopeMicrovolts && slope > SpikeOverNoise * _wave.PrecedingSlopeMicrovolts;
            bool followsItsPWave = slope > PWaveSlopeMicrovolts && preceding >= SmallestPeerPercent && preceding < LargestPeerPercent;
            return standsOut || followsItsPWave;
        }
    }
}
