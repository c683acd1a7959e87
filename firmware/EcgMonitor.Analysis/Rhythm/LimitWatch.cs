namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Delays a condition's start and its end, so that a value which hovers at its limit gives one alarm and not many.</summary>
    internal sealed class LimitWatch
    {
        private readonly int _condition;
        private readonly int _startSegments;
        private readonly int _endSegments;
        private int _active;
        private int _segments;

        public LimitWatch(int condition, int startMs, int endMs)
        {
            _condition = condition;
            _startSegments = startMs / RhythmMonitor.SegmentMs;
            _endSegments = endMs / RhythmMonitor.SegmentMs;
        }

        public void Reset() => _active = _segments = 0;

        /// <summary>Call once a segment. Returns the condition's bit, or 0.</summary>
        public int Update(bool beyond)
        {
            if (beyond == (_active != 0))
            {
                _segments = 0;
            }
            else if (++_segments > (beyond ? _startSegments : _endSegments))
            {
                _active ^= _condition;
                _segments = 0;
            }

            return _active;
        }
    }
}
