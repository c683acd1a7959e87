using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Follows how well the beats can be read, and raises the noise alarm when they cannot for long.</summary>
    internal sealed class Readability
    {
        // Beats this close in KLT distance are alike, or the same shape, which noise seldom makes twice.
        private const int AlikeDistance = 100;
        private const int SameDistance = 60;

        // A beat of a new shape is clear if the detector is sure of it and its surroundings are still, and counts for the rate if it is likely.
        private const int SureScore = 3 * BeatModel.ScoreScale;
        private const int LikelyScore = 2 * BeatModel.ScoreScale;
        private const int StillPercent = 25;

        // Shares of the recent beats, out of Whole, that follow about eight of them.
        private const int Whole = 256;
        private const int InertiaShift = 3;

        /// <summary>Without a trusted interval for this long, a second is bad. It is longer than an interval at 30 bpm.</summary>
        private const int StaleSeconds = 3;

        // A bad second adds one to the doubt, and a good one takes one away.
        private const int HiddenDoubt = 6;
        private const int AlarmDoubt = 15;

        /// <summary>The noise bit, or 0.</summary>
        public int Condition;

        /// <summary>The rhythm has been unreadable for so long that the last rate no longer holds.</summary>
        public bool Hidden;

        /// <summary>Some shape has been seen twice. Until then the signal may be nothing but noise.</summary>
        public bool HasRepeated;

        private int _unclear;
        private int _orderly;
        private int _lastRr;
        private int _secondsWithoutInterval;
        private int _doubt;
        private bool _lastReadable, _lastInStep;

        /// <summary>How far the recent beats had the usual shape, or came in step and in the shape of the one before. In VF they do neither.</summary>
        public int OrderPercent => _secondsWithoutInterval < StaleSeconds ? 100 * _orderly / Whole : 0;

        public void Reset()
        {
            Condition = _unclear = _orderly = _lastRr = _secondsWithoutInterval = _doubt = 0;
            Hidden = HasRepeated = _lastReadable = _lastInStep = false;
        }

        /// <summary>True if the interval that the beat ends can be trusted.</summary>
        public bool Add(Beat beat, bool noneMissed)
        {
            int rr = beat.RrFrames;
            bool alike = beat.DistanceToLast < AlikeDistance;
            bool inStep = rr != 0 && (rr - _lastRr) / ((rr >> 3) + 1) == 0;
            bool usual = beat.DistanceToNormal < SameDistance;
            bool clear = usual || beat.DistanceToLast < SameDistance || (inStep && _lastInStep)
                || (beat.QrsScore >= SureScore && beat.NoisePercent <= StillPercent);
            bool readable = clear || alike || beat.QrsScore >= LikelyScore;
            bool trusted = readable && _lastReadable && (noneMissed || inStep) && rr != 0;
            _unclear += ((clear ? 0 : Whole) - _unclear) >> InertiaShift;
            _orderly += ((usual ? Whole : (alike ? Whole / 2 : 0) + (inStep ? Whole / 2 : 0)) - _orderly) >> InertiaShift;
            HasRepeated |= alike || (usual && rr != 0);
            _lastRr = rr;
            _lastInStep = inStep;
            _lastReadable = readable;
            _secondsWithoutInterval = trusted ? 0 : _secondsWithoutInterval;
            return trusted && !Hidden && HasRepeated;
        }

        /// <summary><paramref name="explained"/>: another alarm already says why there are no good beats.</summary>
        public void OnSecond(bool explained)
        {
            _secondsWithoutInterval += _secondsWithoutInterval <= StaleSeconds ? 1 : 0;
            bool bad = !explained && (_secondsWithoutInterval > StaleSeconds || _unclear > Whole / 2);
            int doubt = _doubt = bad ? Integers.Min(_doubt + 1, AlarmDoubt) : Integers.Max(_doubt - (_unclear < Whole / 8 || explained ? 4 : 1), 0);
            Hidden = doubt >= HiddenDoubt && (bad || (Hidden && !explained && _unclear > Whole / 3));
            Condition = doubt == AlarmDoubt ? ConditionMask.Noise : doubt == 0 ? 0 : Condition;
        }
    }
}
