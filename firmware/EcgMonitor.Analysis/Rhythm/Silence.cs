using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Tells a heart that has stopped from beats that were missed, by whether every lead was quiet. Raises asystole and pause.</summary>
    internal sealed class Silence
    {
        private const int Segment = LeadWaveform.SegmentFrames;

        /// <summary>The last beat's T wave, and the filters' answer to it, are over by then.</summary>
        private const int AfterBeatFrames = 720 / Timing.MsPerFrame;
        private const int BeforeBeatFrames = 120 / Timing.MsPerFrame;

        /// <summary>A beat just inside the limit has reached the filtered leads by then.</summary>
        private const int GraceFrames = 60 / Timing.MsPerFrame;

        // A lead is quiet under a quarter of the usual beat, within these bounds, and calm under twice that. P waves are quiet.
        private const int LowestQuietMicrovolts = 170;
        private const int HighestQuietMicrovolts = 500;

        /// <summary>After so much longer without a beat, calm leads are enough.</summary>
        private const int PatienceFrames = 3 * Timing.FramesPerSecond;
        private const int PauseHoldSeconds = 4;
        private const int LongAgoFrames = Timing.FramesPerMinute;

        /// <summary>The asystole and pause bits.</summary>
        public int Conditions;

        private readonly AlarmLimits _limits;

        // A bit for each segment, set if a lead was not quiet, or not calm. The newest is the lowest, and ends at _end.
        private int _restless, _loud;
        private int _end;

        /// <summary>The last beat, or the start of the signal, moved on by the gaps since.</summary>
        private int _from;
        private int _usualMicrovolts;
        private int _quietMicrovolts;
        private int _pauseLeft;

        public Silence(AlarmLimits limits) => _limits = limits;

        public void NewPatient(int frame)
        {
            _usualMicrovolts = 0;
            _quietMicrovolts = LowestQuietMicrovolts;
            Restart(frame);
        }

        public void Restart(int frame)
        {
            Conditions = _restless = _loud = _pauseLeft = 0;
            _from = _end = frame;
        }

        /// <summary>Time without signal is no evidence of asystole, but does not undo the evidence so far.</summary>
        public void Skip(int frames) => _from += frames;

        /// <summary>Takes the larger of the leads' sizes in the segment that ends at <paramref name="end"/>.</summary>
        public void OnSegment(int end, int spanMicrovolts, int lastQrs)
        {
            _end = end;
            _restless = (_restless << 1) | (spanMicrovolts > _quietMicrovolts ? 1 : 0);
            _loud = (_loud << 1) | (spanMicrovolts > 2 * _quietMicrovolts ? 1 : 0);
            if (lastQrs - _from > 0)
            {
                _from = lastQrs;
                Conditions &= ~ConditionMask.Asystole;
            }

            int limit = _limits.AsystoleMs / Timing.MsPerFrame, beyond = end - _from - limit - GraceFrames;
            if (beyond >= 0)
            {
                int recent = (1 << ((limit - AfterBeatFrames) / Segment)) - 1;
                Conditions |= ((beyond < PatienceFrames ? _restless : _loud) & recent) == 0 ? ConditionMask.Asystole : 0;
                _from = beyond > LongAgoFrames ? _from + Segment : _from;
            }
        }

        /// <summary>False if the beat's interval is long and something as large as a beat happened in it.</summary>
        public bool Add(Beat beat)
        {
            if (beat.Kind < BeatKind.Ventricular)
            {
                // A running median, which the odd artefact cannot drag.
                int usual = _usualMicrovolts, size = beat.AmplitudeMicrovolts;
                _usualMicrovolts = usual = usual == 0 ? size : size > usual ? usual + (usual >> 3) : usual - (usual >> 3);
                _quietMicrovolts = usual < 4 * LowestQuietMicrovolts ? LowestQuietMicrovolts : usual > 4 * HighestQuietMicrovolts ? HighestQuietMicrovolts : usual >> 2;
            }

            return beat.RrFrames < AfterBeatFrames + Segment + BeforeBeatFrames || AddLongInterval(beat);
        }

        public void OnSecond() => Conditions &= _pauseLeft != 0 && --_pauseLeft == 0 ? ~ConditionMask.Pause : -1;

        private bool AddLongInterval(Beat beat)
        {
            int newest = Integers.Clamp((_end - beat.Frame + BeforeBeatFrames + Segment - 1) / Segment, 0, 30);
            int oldest = Integers.Clamp((_end - beat.Frame + beat.RrFrames - Integers.Max(AfterBeatFrames, beat.RrFrames / 3)) / Segment, newest, 30);
            bool calm = (_loud & ((1 << oldest) - (1 << newest))) == 0;
            bool wasAsystole = beat.RrFrames > (_limits.AsystoleMs / Timing.MsPerFrame) + GraceFrames + Segment;
            if (calm && !wasAsystole && beat.RrFrames * Timing.MsPerFrame >= _limits.PauseMs)
            {
                Conditions |= ConditionMask.Pause;
                _pauseLeft = PauseHoldSeconds;
            }

            return calm;
        }
    }
}
