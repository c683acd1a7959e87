namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Finds a rhythm whose intervals keep changing, such as atrial fibrillation. Intervals next to a ventricular or unreadable beat are left out.</summary>
    internal sealed class Irregularity
    {
        /// <summary>The share of irregular intervals is averaged over about 2^5 of them, half a minute at rest.</summary>
        private const int InertiaShift = 5;
        private const int Whole = 1 << 12;

        // Empirical, all three: looser takes sinus arrhythmia for fibrillation.
        private const int ToleranceDivisor = 12;
        private const int StartShare = Whole * 40 / 100;
        private const int EndShare = Whole * 15 / 100;

        /// <summary>It takes a minute of regular rhythm to end it, so that it is raised once and not again and again.</summary>
        private const int EndSeconds = 60;

        /// <summary>The irregular bit, or 0.</summary>
        public int Condition;

        private readonly LimitWatch _watch = new(ConditionMask.Irregular, 0, EndSeconds);
        private int _share;
        private int _lastRr, _rrBefore;
        private bool _lastConducted;

        public void Reset()
        {
            _watch.Reset();
            Condition = 0;
            _share = 0;
            _lastRr = 0;
            _rrBefore = 0;
            _lastConducted = false;
        }

        public void Add(bool conducted, int rrFrames)
        {
            if (conducted && _lastConducted && rrFrames > 0)
            {
                // Unlike both intervals before it, so that alternating ones are regular.
                int tolerance = rrFrames / ToleranceDivisor;
                bool irregular = _rrBefore != 0 && Integers.Abs(rrFrames - _lastRr) > tolerance && Integers.Abs(rrFrames - _rrBefore) > tolerance;
                _share += ((irregular ? Whole : 0) - _share) >> InertiaShift;
                _rrBefore = _lastRr;
                _lastRr = rrFrames;
            }

            _lastConducted = conducted;
        }

        public void OnSecond()
        {
            _watch.Update(_share > (Condition != 0 ? EndShare : StartShare));
            Condition = _watch.Condition;
        }
    }
}
