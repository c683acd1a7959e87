namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Delays a condition's start and its end, so that a value which hovers at its limit gives one alarm and not many.</summary>
    internal sealed class LimitWatch
    {
        /// <summary>The condition's bit, or 0.</summary>
        public int Condition;

        private readonly int _bit;
        private readonly int _startSeconds;
        private readonly int _endSeconds;

        /// <summary>For how long the value has disagreed with the condition.</summary>
        private int _seconds;

        public LimitWatch(int bit, int startSeconds, int endSeconds)
        {
            _bit = bit;
            _startSeconds = startSeconds;
            _endSeconds = endSeconds;
        }

        public void Reset()
        {
            Condition = 0;
            _seconds = 0;
        }

        /// <summary>Call once a second.</summary>
        public void Update(bool beyond)
        {
            int wanted = beyond ? _bit : 0;
            if (wanted == Condition)
            {
                _seconds = 0;
                return;
            }

            _seconds++;
            if (_seconds > (beyond ? _startSeconds : _endSeconds))
            {
                Condition = wanted;
                _seconds = 0;
            }
        }
    }
}
