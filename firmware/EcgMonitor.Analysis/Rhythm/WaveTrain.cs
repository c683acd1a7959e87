using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Follows the detector's candidates before they are judged, for a steady train of complexes unlike the patient's own.
    /// That is VT even if the classifier throws it away as noise.
    /// </summary>
    internal sealed class WaveTrain
    {
        /// <summary>Under this rate only the labels make a VT, for a bundle branch block can look the same.</summary>
        public const int SlowestBpm = 130;

        private const int ForeignDistance = 250;

        // Noise has no pace: an interval must be within this share of the one before, and the size within this share of the two sizes' sum.
        private const int PaceDivisor = 6;
        private const int SizeDivisor = 6;

        /// <summary>Anything sooner than this share of the interval is part of the same beat.</summary>
        private const int SameBeatPercent = 70;

        private readonly AlarmLimits _limits;
        private readonly CandidateQueue _waiting;
        private int _seenFrame;
        private int _count, _frame, _rr, _firstHeight, _secondHeight;

        public WaveTrain(AlarmLimits limits, CandidateQueue waiting)
        {
            _limits = limits;
            _waiting = waiting;
        }

        public void Reset(int frame)
        {
            _seenFrame = frame;
            _count = 0;
        }

        /// <summary>Takes the candidates that were measured since the last call. True if they end a train that is longer than the VT limit.</summary>
        public bool Follow(int now)
        {
            if (now - _seenFrame > Timing.FramesPerMinute)
            {
                // Kept from growing so old that it would wrap.
                Reset(now);
            }

            bool complete = false;
            for (int i = 0; i < _waiting.Measured; i++)
            {
                Candidate next = _waiting.At(i);
                if (next.Frame - _seenFrame > 0)
                {
                    _seenFrame = next.Frame;
                    complete |= Add(next);
                }
            }

            return complete;
        }

        private bool Add(Candidate next)
        {
            if (next.Distance < ForeignDistance)
            {
                _count = 0;
                return false;
            }

            int interval = next.Frame - _frame, first = next.First.Height, second = next.Second.Height;
            bool sized = (Integers.Abs(first - _firstHeight) + Integers.Abs(second - _secondHeight)) * SizeDivisor <= first + second + _firstHeight + _secondHeight;
            bool fast = interval < Timing.FramesPerMinute / Integers.Max(_limits.VtBpm, SlowestBpm);
            if (_count != 0 && fast && (_count == 1 ? first + second < _firstHeight + _secondHeight && !sized : 100 * interval < SameBeatPercent * _rr))
            {
                return false;
            }

            _count = _count == 0 || !sized || !fast ? 1 : _count > 1 && Integers.Abs(interval - _rr) * PaceDivisor > _rr ? 2 : Integers.Min(_count, _limits.VtBeats) + 1;
            _frame = next.Frame;
            _rr = interval;
            _firstHeight = first;
            _secondHeight = second;
            return _count > _limits.VtBeats;
        }
    }
}
