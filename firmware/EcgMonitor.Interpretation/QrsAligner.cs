using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// Finds the shift at which a beat's QRS complex fits the median's best, and whether it is the same shape at all.
    /// It compares slopes, which need no baseline, in three leads that look at the heart from three sides.
    /// </summary>
    internal sealed class QrsAligner
    {
        private const int FirstPoint = MedianBeat.QrsPoint - 6;

        /// <summary>A slope spans two points, 16 ms, which is near a period of the mains.</summary>
        private const int PointsPerSlope = 2;
        private const int Slopes = 6;

        /// <summary>Slopes that differ by more than this share of the median's are another shape. A choice: a clean beat has about 15.</summary>
        private const int AlikePercent = 70;

        public int ShiftFrames;

        private readonly MedianBeat _median;
        private readonly byte[] _bytes;
        private int _triedShift;
        private int _direction;
        private int _leastDistance;
        private int _size;

        public QrsAligner(MedianBeat median, BeatCopy copy)
        {
            _median = median;
            _bytes = copy.Bytes;
        }

        public bool IsAlike => _leastDistance <= _size * AlikePercent / 100;

        public void Start()
        {
            ShiftFrames = 0;
            _triedShift = 0;
            _direction = 1;
            _leastDistance = int.MaxValue;
        }

        /// <summary>Tries one shift: later ones while they fit better, and else earlier ones. True when the best is known.</summary>
        public bool Step()
        {
            _size = 0;
            int distance = Distance(Lead.II) + Distance(Lead.V2) + Distance(Lead.V5);
            if (distance < _leastDistance)
            {
                _leastDistance = distance;
                ShiftFrames = _triedShift;
            }
            else if (_triedShift == 1)
            {
                _direction = -1;
            }
            else
            {
                return true;
            }

            _triedShift = ShiftFrames + _direction;
            return Integers.Abs(_triedShift) > BeatCopy.MaxShiftFrames;
        }

        private int Distance(Lead lead)
        {
            byte[] bytes = _bytes;
            short[] points = _median.Microvolts;
            int at = BeatCopy.At((int)lead, FirstPoint, _triedShift);
            int point = ((int)lead * MedianBeat.Points) + FirstPoint;
            int lastOwn = ((bytes[at] << 24) >> 16) | bytes[at + 1];
            int lastUsual = points[point];
            int beats = _median.Leads[(int)lead].Beats;
            int distance = 0;
            int size = 0;
            for (int i = 0; i < Slopes; i++)
            {
                at += PointsPerSlope * BeatCopy.BytesPerPoint;
                point += PointsPerSlope;
                int own = ((bytes[at] << 24) >> 16) | bytes[at + 1];
                int usual = points[point];
                int slope = (short)(usual - lastUsual) / beats;
                int difference = own - lastOwn - slope;
                distance += difference < 0 ? -difference : difference;
                size += slope < 0 ? -slope : slope;
                lastOwn = own;
                lastUsual = usual;
            }

            _size += size;
            return distance;
        }
    }
}
