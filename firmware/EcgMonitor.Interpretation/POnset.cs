using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>Finds where the P wave of the median beat begins: first its peak, then the bend before that.</summary>
    internal sealed class POnset
    {
        public const int None = -1;

        // The constants were chosen by trial on half of LUDB and on PTB-XL's folds 1 to 8.

        /// <summary>A peak is measured against the points 48 ms to either side.</summary>
        private const int FlankPoints = 6;
        private const int StridePoints = 2;

        /// <summary>The way up and down again, in the mean of the leads.</summary>
        private const int LeastSwingMicrovolts = 20;

        // The onset is sought within 112 ms of the peak, and there must be 32 ms to seek it in.
        private const int RisePoints = 14;
        private const int LeastRisePoints = 4;

        /// <summary>A point of the median beat, or <see cref="None"/>.</summary>
        public int Point;

        private readonly BeatDistance _distance;

        /// <summary>The distances from the first point of the rise.</summary>
        private readonly int[] _rise = new int[RisePoints + 1];
        private Stage _stage;
        private int _point, _firstPoint, _lastPoint, _peakPoint, _peakSwing;

        public POnset(BeatDistance distance) => _distance = distance;

        private enum Stage
        {
            Peak,
            Rise,
            Bend,
        }

        /// <summary>Searches from the end of the T wave before to the last point before the QRS complex.</summary>
        public void Start(int firstPoint, int lastPoint)
        {
            _firstPoint = Integers.Max(firstPoint, 0);
            _lastPoint = lastPoint;
            _point = lastPoint - StridePoints - 1;
            _peakSwing = 0;
            _stage = Stage.Peak;
            Point = None;
        }

        /// <summary>One slice. True when <see cref="Point"/> is new.</summary>
        public bool Step()
        {
            switch (_stage)
            {
                case Stage.Peak:
                    return !SeekPeak();
                case Stage.Rise:
                    FillRise();
                    return false;
                default:
                    FindBend();
                    return true;
            }
        }

        /// <summary>False if the search has ended with no P wave.</summary>
        private bool SeekPeak()
        {
            BeatDistance distance = _distance;
            for (int i = 0; i < BeatDistance.PerSlice / 3 && _point > _firstPoint; i++)
            {
                int before = Integers.Max(_point - FlankPoints, _firstPoint);
                int after = Integers.Min(_point + FlankPoints, _lastPoint);
                int swing = distance.Microvolts(before, _point) + distance.Microvolts(_point, after) - distance.Microvolts(before, after);
                if (swing > _peakSwing)
                {
                    _peakSwing = swing;
                    _peakPoint = _point;
                }

                _point -= StridePoints;
            }

            if (_point > _firstPoint)
            {
                return true;
            }

            // A peak at the start of the search may be the T wave's, or a part of a P wave that begins earlier.
            bool found = _peakSwing >= LeastSwingMicrovolts * BeatDistance.Leads && _peakPoint - _firstPoint >= LeastRisePoints;
            _firstPoint = Integers.Max(_peakPoint - RisePoints, _firstPoint);
            _point = _firstPoint;
            _stage = Stage.Rise;
            return found;
        }

        private void FillRise()
        {
            int first = _firstPoint;
            int end = Integers.Min(_point + BeatDistance.PerSlice, _peakPoint + 1);
            for (int point = _point; point < end; point++)
            {
                _rise[point - first] = _distance.Microvolts(first, point);
            }

            _point = end;
            if (end > _peakPoint)
            {
                _stage = Stage.Bend;
            }
        }

        /// <summary>The bend is the point that lies furthest below the chord of the rise.</summary>
        private void FindBend()
        {
            int[] rise = _rise;
            int top = 0;
            for (int i = 1; i <= _peakPoint - _firstPoint; i++)
            {
                if (rise[i] > rise[top])
                {
                    top = i;
                }
            }

            int bend = 0;
            int deepest = 0;
            for (int i = 1; i < top; i++)
            {
                int depth = (rise[top] * i) - (rise[i] * top);
                if (depth > deepest)
                {
                    deepest = depth;
                    bend = i;
                }
            }

            Point = _firstPoint + bend;
        }
    }
}
