using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// Where the network's windows begin: at the point where the speed across all leads first reaches a fifth of its peak.
    /// A Q wave is then at the same place in every patient. It is not the onset that is reported, so that tuning that one needs no new fit.
    /// </summary>
    internal sealed class QrsOnset
    {
        public const int FractionBits = 3;

        private const int FirstPoint = 28;
        private const int LatestOnsetPoint = 42;
        private const int SpeedPoints = 32;
        private const int PointsPerSlice = 6;

        /// <summary>Chosen by trial on PTB-XL; an eighth does as well.</summary>
        private const int PeakDivisor = 5;

        /// <summary>In eighths of a point of the median beat.</summary>
        public int PointQ3;

        private readonly short[] _points;
        private readonly int[] _speeds;
        private int _filled;
        private int _peak;

        /// <summary>It keeps its speeds in the first 32 places of <paramref name="scratch"/>.</summary>
        public QrsOnset(short[] points, int[] scratch)
        {
            _points = points;
            _speeds = scratch;
        }

        public void Start()
        {
            _filled = 0;
            _peak = 1;
        }

        /// <summary>True when <see cref="PointQ3"/> is new.</summary>
        public bool Step()
        {
            if (_filled < SpeedPoints)
            {
                FillSpeeds();
                return false;
            }

            Find();
            return true;
        }

        /// <summary>The speed so many points after the onset, up to 16, in thousandths of its peak.</summary>
        public int SpeedAfter(int points)
        {
            int at = (PointQ3 >> FractionBits) - FirstPoint + points;
            int here = _speeds[at];
            int speed = here + (((_speeds[at + 1] - here) * (PointQ3 & ((1 << FractionBits) - 1))) >> FractionBits);
            return 1000 * speed / _peak;
        }

        private void FillSpeeds()
        {
            short[] points = _points;
            int end = Integers.Min(_filled + PointsPerSlice, SpeedPoints);
            for (int i = _filled; i < end; i++)
            {
                int speed = 0;
                for (int at = FirstPoint + i - 1; at < FrameHistory.Leads * MedianBeat.Points; at += MedianBeat.Points)
                {
                    int change = points[at + 2] - points[at];
                    speed += change < 0 ? -change : change;
                }

                _speeds[i] = speed;
                if (speed > _peak)
                {
                    _peak = speed;
                }
            }

            _filled = end;
        }

        // It goes back from the first steep point, so that a P wave is not taken for the onset.
        private void Find()
        {
            int[] speeds = _speeds;
            int steep = _peak / 2;
            int threshold = _peak / PeakDivisor;
            int at = 0;
            while (at < LatestOnsetPoint - FirstPoint && speeds[at] < steep)
            {
                at++;
            }

            while (at > 0 && speeds[at] >= threshold)
            {
                at--;
            }

            int rise = speeds[at + 1] - speeds[at];
            int fractionQ3 = rise > 0 ? Integers.Clamp(((threshold - speeds[at]) << FractionBits) / rise, 0, (1 << FractionBits) - 1) : 0;
            PointQ3 = ((FirstPoint + at) << FractionBits) + fractionQ3;
        }
    }
}
