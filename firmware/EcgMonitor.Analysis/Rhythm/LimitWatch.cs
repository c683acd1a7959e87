namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Delays a condition's start and its end, so that a value which hovers at its limit gives one alarm and not many.</summary>
    internal sealed class LimitWatch
    {
        private readonly int _condition;
        private readonly int _startSeconds;
        private readonly int _endSeconds;
        private int _active;
        private int _seconds;

        public LimitWatch(int condition, int startSeconds, int endSeconds)
        {
            _condition = condition;
            _startSeconds = startSeconds;
            _endSeconds = endSeconds;
        }

        public void Reset() => _active = _seconds = 0;

        /// <summary>Call once a second. Returns the condition's bit, or 0.</summary>
        public int Update(bool beyond)
        {
            if (beyond == (_active != 0))
            {
                _seconds = 0;
            }
            else if (++_seconds > (beyond ? _startSeconds : _endSeconds))
            {
                _active ^= _condition;
                _seconds = 0;
            }

            return _active;
        }
    }
}
