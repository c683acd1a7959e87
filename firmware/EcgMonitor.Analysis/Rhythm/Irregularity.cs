using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Finds a rhythm whose intervals keep changing, such as atrial fibrillation. Intervals next to a ventricular or unreadable beat are left out.</summary>
    internal sealed class Irregularity
    {
        /// <summary>The share of irregular intervals is averaged over about 2^5 of them.</summary>
        private const int InertiaShift = 5;
        private const int Whole = 1 << 12;
        private const int StartShare = Whole * 40 / 100;
        private const int EndShare = Whole * 15 / 100;

        /// <summary>It takes a minute of regular rhythm to end it, so that it is raised once and not again and again.</summary>
        private const int EndSeconds = 60;

        /// <summary>The irregular bit, or 0.</summary>
        public int Condition;

        private readonly LimitWatch _watch = new(ConditionMask.Irregular, 0, EndSeconds);
        private int _share;
        private int _lastRr, _rrBefore;
        private bool _lastUsable;

        public void Reset()
        {
            _watch.Reset();
            Condition = _share = _lastRr = _rrBefore = 0;
            _lastUsable = false;
        }

        public void Add(Beat beat)
        {
            bool usable = beat.Kind < BeatKind.Ventricular;
            int rr = beat.RrFrames;
            if (usable && _lastUsable && rr > 0)
            {
                // Unlike both intervals before it, so that alternating ones are regular.
                int tolerance = (rr / 12) + 1;
                bool irregular = _rrBefore != 0 && (rr - _lastRr) / tolerance != 0 && (rr - _rrBefore) / tolerance != 0;
                _share += ((irregular ? Whole : 0) - _share) >> InertiaShift;
                _rrBefore = _lastRr;
                _lastRr = rr;
            }

            _lastUsable = usable;
        }

        public void OnSecond() => Condition = _watch.Update(_share > (Condition != 0 ? EndShare : StartShare));
    }
}
