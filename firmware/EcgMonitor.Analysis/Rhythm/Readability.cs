using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Follows how well the beats can be read, and raises the noise alarm when they cannot for long.</summary>
    /// <remarks>Its thresholds are empirical. Looser, and noise gets a heart rate; tighter, and a noisy patient has none.</remarks>
    internal sealed class Readability
    {
        /// <summary>Two beats in a row this close in KLT distance resemble each other, which noise seldom manages.</summary>
        private const int SimilarDistance = 100;

        /// <summary>Beats on the waves of AF stay this near the normal shape or the beat before. Bursts of noise hardly ever do.</summary>
        private const int RelatedDistance = 300;

        /// <summary>An interval is in step within an eighth of the one before.</summary>
        private const int InStepDivisor = 8;

        // A beat of a new shape is clear if the detector is sure of it and its surroundings are still, and counts for the rate if it is likely.
        private const int SureScore = 3 * BeatModel.ScoreScale;
        private const int LikelyScore = 2 * BeatModel.ScoreScale;
        private const int StillPercent = 25;

        /// <summary>A Q beat that bends more than this is broadband noise, however likely the detector finds it.</summary>
        private const int BroadbandSharpness = 110;

        // Shares of the recent beats, out of Whole, that follow about eight of them.
        private const int Whole = 256;
        private const int InertiaShift = 3;

        // A second is bad above the first share of unclear beats. The rhythm stays hidden down to the second, and is clean under the third.
        private const int BadShare = Whole / 2;
        private const int HiddenShare = Whole / 3;
        private const int CleanShare = Whole / 8;

        /// <summary>Without a trusted interval for this long, a second is bad. It is longer than an interval at 30 bpm.</summary>
        private const int StaleSeconds = 3;

        // A bad second adds one to the doubt, a good one takes one away, and a clean one more.
        private const int HiddenDoubt = 6;
        private const int AlarmDoubt = 15;
        private const int CleanDoubtStep = 4;

        /// <summary>The noise bit, or 0.</summary>
        public int Condition;

        /// <summary>The rhythm has been unreadable for so long that the last rate no longer holds.</summary>
        public bool Hidden;

        /// <summary>Some shape has been seen twice. Until then the signal may be nothing but noise.</summary>
        public bool HasRepeated;

        private int _unclearShare;
        private int _orderlyShare;
        private int _lastRr;
        private int _secondsWithoutInterval;
        private int _doubt;
        private bool _lastReadable, _lastInStep, _lastClear;

        /// <summary>Whether the last beat was beyond doubt.</summary>
        public bool LastClear => _lastClear;

        /// <summary>Whether the last beat was that, or at least had something of the shape of this patient's beats. Only then does it show that the heart beats.</summary>
        public bool LastPlausible { get; private set; }

        /// <summary>Whether the last beat and the one before it were both beyond doubt.</summary>
        public bool LastTwoClear { get; private set; }

        /// <summary>How far the recent beats had the usual shape, or came in step and in the shape of the one before. In VF they do neither.</summary>
        public int OrderPercent => _secondsWithoutInterval < StaleSeconds ? 100 * _orderlyShare / Whole : 0;

        public void NewPatient()
        {
            HasRepeated = false;
            Hidden = false;
            _unclearShare = 0;
            _doubt = 0;
            Interrupt();
        }

        /// <summary>The signal broke off, which a technical alarm of its own reports. The doubt stays.</summary>
        public void Interrupt()
        {
            Condition = 0;
            _orderlyShare = 0;
            _lastRr = 0;
            _secondsWithoutInterval = 0;
            _lastReadable = false;
            _lastInStep = false;
            _lastClear = false;
        }

        /// <summary>True if the interval that the beat ends can be trusted.</summary>
        public bool Add(Beat beat, bool noneMissed)
        {
            int rr = beat.RrFrames;
            bool similar = beat.DistanceToLast < SimilarDistance;
            bool inStep = rr != 0 && Integers.Abs(rr - _lastRr) <= rr / InStepDivisor;
            bool usual = beat.DistanceToNormal < Shape.AlikeDistance;
            bool sure = beat.QrsScore >= SureScore && beat.NoisePercent <= StillPercent;
            bool recognised = usual || sure || beat.DistanceToLast < Shape.AlikeDistance;
            bool clear = recognised || (inStep && _lastInStep);
            bool broadband = beat.Kind == BeatKind.Unknown && beat.Sharpness > BroadbandSharpness;
            bool readable = clear || similar || (beat.QrsScore >= LikelyScore && !broadband);
            bool trusted = readable && _lastReadable && (noneMissed || inStep) && rr != 0;

            _unclearShare += ((clear ? 0 : Whole) - _unclearShare) >> InertiaShift;
            _orderlyShare += (Order(usual, similar, inStep) - _orderlyShare) >> InertiaShift;
            if (similar || (usual && rr != 0))
            {
                HasRepeated = true;
            }

            if (trusted)
            {
                _secondsWithoutInterval = 0;
            }

            LastPlausible = recognised || beat.DistanceToNormal < RelatedDistance || beat.DistanceToLast < RelatedDistance;
            LastTwoClear = recognised && _lastClear;
            _lastClear = recognised;
            _lastRr = rr;
            _lastInStep = inStep;
            _lastReadable = readable;
            return trusted && !Hidden && HasRepeated;
        }

        /// <summary><paramref name="explained"/>: a deadly rhythm is why there are no good beats.</summary>
        public void OnSecond(bool explained)
        {
            if (_secondsWithoutInterval <= StaleSeconds)
            {
                _secondsWithoutInterval++;
            }

            bool bad = !explained && (_secondsWithoutInterval > StaleSeconds || _unclearShare > BadShare);
            if (bad)
            {
                _doubt = Integers.Min(_doubt + 1, AlarmDoubt);
            }
            else
            {
                _doubt = Integers.Max(_doubt - (explained || _unclearShare < CleanShare ? CleanDoubtStep : 1), 0);
            }

            bool stillHidden = Hidden && !explained && _unclearShare > HiddenShare;
            Hidden = _doubt >= HiddenDoubt && (bad || stillHidden);
            if (_doubt == AlarmDoubt)
            {
                Condition = ConditionMask.Noise;
            }
            else if (_doubt == 0)
            {
                Condition = 0;
            }
        }

        private static int Order(bool usual, bool similar, bool inStep)
        {
            if (usual)
            {
                return Whole;
            }

            return (similar ? Whole / 2 : 0) + (inStep ? Whole / 2 : 0);
        }
    }
}
