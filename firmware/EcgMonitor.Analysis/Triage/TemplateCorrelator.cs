using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>The normalised cross-correlation of one beat with its lead's healthy template, at three shifts around the QRS.</summary>
    internal sealed class TemplateCorrelator
    {
        /// <summary>The filtered leads end at about 13 Hz, so every fourth frame is enough.</summary>
        public const int FramesPerPoint = 4;

        /// <summary>From 160 ms before the QRS to 352 ms after it.</summary>
        public const int Points = 33;

        private const int PointsBeforeQrs = 10;

        /// <summary>Where the first and the last point lie in the filtered ring, from the beat's time.</summary>
        public const int FirstPointFrames = LeadSignal.FilteredDelayFrames - (PointsBeforeQrs * FramesPerPoint);
        public const int LastPointFrames = FirstPointFrames + ((Points - 1) * FramesPerPoint);

        /// <summary>A template has no mean, and this root of its sum of squares, which keeps three digits in a short.</summary>
        public const int TemplateNorm = 1000;

        /// <summary>How far the outer shifts lie from the middle one. A choice: 12 ms allows for a QRS whose middle is not the template's.</summary>
        public const int ShiftFrames = 3;

        /// <summary>The index reached alpha at one of the shifts.</summary>
        public bool Matches;

        private int _qrsFrame;
        private Shift _shift;

        /// <summary>In the order in which they are tried, the likeliest first.</summary>
        private enum Shift
        {
            Middle = 0,
            Later = ShiftFrames,
            Earlier = -ShiftFrames,
        }

        public void Start(int qrsFrame)
        {
            _qrsFrame = qrsFrame;
            _shift = Shift.Middle;
        }

        /// <summary>Tries one shift. True when <see cref="Matches"/> is final.</summary>
        public bool Step(LeadSignal signal, int alphaPercent)
        {
            int indexSquared = IndexSquared(signal.Filtered, _qrsFrame + (int)_shift + FirstPointFrames, TriageTemplates.Points, (int)signal.Lead * Points);
            Matches = indexSquared >= alphaPercent * alphaPercent;
            if (Matches || _shift == Shift.Earlier)
            {
                return true;
            }

            _shift = _shift == Shift.Middle ? Shift.Later : Shift.Earlier;
            return false;
        }

        /// <summary>
        /// The square of the index in percent, which needs no root; 0 if the index is negative.
        /// The drift filter has taken the signal's mean away already.
        /// </summary>
        public static int IndexSquared(int[] signal, int frame, short[] templates, int start)
        {
            long product = 0;
            long energy = 0;
            int end = start + Points;
            for (int at = start; at < end; at++)
            {
                long sample = signal[frame & LeadSignal.Mask];
                product += sample * templates[at];
                energy += sample * sample;
                frame += FramesPerPoint;
            }

            product /= TemplateNorm / 100;
            return product <= 0 ? 0 : (int)(product * product / energy);
        }
    }
}
