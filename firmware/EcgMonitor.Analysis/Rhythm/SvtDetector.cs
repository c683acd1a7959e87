using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Finds a narrow, regular tachycardia that began at once. Sinus tachycardia speeds up by degrees, and the usual interval follows it.
    /// It only adds a name: the rate's limits and VT take no notice of it.
    /// </summary>
    /// <remarks>The thresholds are choices, checked on mitdb and svdb. Slower or shorter runs are common, and need no action.</remarks>
    internal sealed class SvtDetector
    {
        private const int StartRrFrames = Timing.FramesPerMinute / 130;
        private const int EndRrFrames = Timing.FramesPerMinute / 115;

        /// <summary>The intervals must be under this share of the usual one.</summary>
        private const int SuddenPercent = 78;

        /// <summary>An interval is steady within an eighth of the one before. Fast AF seldom manages that for long.</summary>
        private const int SteadyDivisor = 8;

        // A beat that fits counts one towards the start, and one that does not takes two away.
        private const int StartBeats = 7;
        private const int MisfitBeats = 2;

        /// <summary>A fast rhythm that has not been SVT within so many beats becomes the usual one.</summary>
        private const int LongestWaitBeats = 24;

        /// <summary>So many slow or wide beats in a row end it.</summary>
        private const int EndBeats = 4;

        // A wide tachycardia is never called supraventricular, since it may be VT. The second limit catches one in a patient with a very narrow QRS.
        private const int WidestMs = 112;
        private const int MostWidthGainMs = 32;

        /// <summary>The usual interval follows about so many, and must rest on as many.</summary>
        private const int UsualIntervals = 4;

        /// <summary>The svt bit, or 0.</summary>
        public int Condition;

        private int _usualRr, _intervals, _lastRr;

        /// <summary>The beats that speak for a change of <see cref="Condition"/>.</summary>
        private int _beats;
        private int _waitedBeats;

        public void Reset()
        {
            Condition = 0;
            _intervals = 0;
        }

        /// <summary><paramref name="excluded"/>: the rhythm has another name, such as AF or VT.</summary>
        public void Add(Beat beat, bool excluded)
        {
            int rr = beat.RrFrames;
            if (rr == 0)
            {
                return;
            }

            if (Condition != 0)
            {
                SeekEnd(beat, excluded);
            }
            else if (rr <= StartRrFrames && 100 * rr < SuddenPercent * _usualRr && _intervals == UsualIntervals && _waitedBeats < LongestWaitBeats)
            {
                SeekStart(beat, excluded);
            }
            else
            {
                Follow(rr);
            }

            _lastRr = rr;
        }

        private static bool IsNarrow(Beat beat) => beat.Kind < BeatKind.Ventricular && beat.WidthMs <= WidestMs && beat.WidthGainMs <= MostWidthGainMs;

        private void Follow(int rr)
        {
            _beats = 0;
            if (rr > StartRrFrames || 100 * rr >= SuddenPercent * _usualRr)
            {
                _waitedBeats = 0;
            }

            if (_intervals < UsualIntervals)
            {
                _intervals++;
            }

            // A pause or missed beats must not make the next intervals look short.
            int longestRr = 3 * _usualRr / 2;
            _usualRr += ((_intervals > 1 && rr > longestRr ? longestRr : rr) - _usualRr) / _intervals;
        }

        private void SeekStart(Beat beat, bool excluded)
        {
            _waitedBeats++;

            // T waves that are taken for beats double the rate at once too, but their shape alternates with the QRS's.
            bool alike = beat.DistanceToLast < Shape.AlikeDistance || beat.DistanceToNormal < Shape.AlikeDistance;
            bool fits = !excluded && alike && IsNarrow(beat) && SteadyDivisor * Integers.Abs(beat.RrFrames - _lastRr) <= _lastRr;
            _beats = fits ? _beats + 1 : Integers.Max(_beats - MisfitBeats, 0);
            if (_beats == StartBeats)
            {
                Condition = ConditionMask.Svt;
                _beats = 0;
            }
        }

        private void SeekEnd(Beat beat, bool excluded)
        {
            _beats = beat.RrFrames <= EndRrFrames && IsNarrow(beat) ? 0 : _beats + 1;
            if (excluded || _beats == EndBeats)
            {
                Condition = 0;
                _beats = 0;
                _waitedBeats = 0;
            }
        }
    }
}
