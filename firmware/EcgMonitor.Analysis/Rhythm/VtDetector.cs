using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Finds fast runs of ventricular beats.</summary>
    internal sealed class VtDetector
    {
        private const int Mask = 15;
        private const int HoldSegments = 3072 / RhythmMonitor.SegmentMs;

        /// <summary>Beats in a row whose interval is close to the one before.</summary>
        public int SteadyBeats;

        private readonly AlarmLimits _limits;
        private readonly int[] _frames = new int[Mask + 1];
        private int _newest;
        private int _run;
        private int _lastRr;
        private int _holdLeft;

        public VtDetector(AlarmLimits limits) => _limits = limits;

        public void Reset() => SteadyBeats = _run = _lastRr = _holdLeft = 0;

        public void Add(Beat beat)
        {
            int rr = beat.RrFrames, beats = _limits.VtBeats;
            SteadyBeats = (rr - _lastRr) / ((rr >> 3) + 1) != 0 ? 0 : SteadyBeats + (SteadyBeats <= Mask ? 1 : 0);
            _lastRr = rr;
            _frames[_newest = (_newest + 1) & Mask] = beat.Frame;
            _run = beat.Kind != BeatKind.Ventricular ? 0 : _run + (_run <= Mask ? 1 : 0);
            if (_run >= beats && (beat.Frame - _frames[(_newest + 1 - beats) & Mask]) * _limits.VtBpm < (beats - 1) * Timing.FramesPerMinute)
            {
                _holdLeft = HoldSegments;
            }
        }

        /// <summary>Call once a segment. Returns the condition's bit, or 0.</summary>
        public int Update() => _holdLeft > 0 && --_holdLeft > 0 ? ConditionMask.Vt : 0;
    }
}
