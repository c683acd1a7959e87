namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Finds the end of the T wave on one curve: an averaged lead, or the magnitude of several. The area between the last 128 ms of the curve and the level
    /// of its newest point is greatest where a wave has just ended; an area is far calmer under noise than a slope.
    /// </summary>
    internal sealed class TWaveEnd
    {
        /// <summary>The <see cref="Strength"/> of a wave whose last stretch is one microvolt high on average.</summary>
        public const int StrengthPerMicrovolt = WindowPoints << AverageBeat.FractionBits;

        // The constants were chosen by trial against the cardiologists' marks in LUDB and the QT Database.

        /// <summary>128 ms, about the falling limb of a T wave.</summary>
        private const int WindowPoints = 16;

        /// <summary>No end is taken until the window, which grows from the J point, is this wide.</summary>
        private const int LeastWindowPoints = WindowPoints * 2 / 3;

        /// <summary>About 1,100 units.</summary>
        private const int PointsPerSlice = 14;

        /// <summary>To follow a long QT past the usual end, the search goes on after its last find: 48 ms, or 160 ms from a wave's top.</summary>
        private const int FollowPoints = 6;
        private const int FollowTopPoints = 20;

        /// <summary>Of an upright and an inverted wave the later ends the T, unless the earlier is this many times larger.</summary>
        private const int EarlierWaveRatio = 6;

        /// <summary>A wave whose last stretch is under 12 uV high on average is flat.</summary>
        private const int FlatAreaQ4 = 12 * StrengthPerMicrovolt;

        // The usual QT lies between two straight lines over the RR interval, through a QTc of about 220 and of about 500 ms.
        private const int ShortestQtMs = 110;
        private const int ShortestQtPercentOfRr = 10;
        private const int LongestQtMs = 275;
        private const int LongestQtNinthsOfRr = 2;

        /// <summary>What a QRS complex lasts beyond this lengthens the QT.</summary>
        private const int NarrowQrsMs = 100;

        // The search ends short of the next P wave: 150 ms before the next beat, or above 100 a minute a quarter of the interval.
        private const int PrMs = 150;
        private const int PrPartsOfFastRr = 4;

        /// <summary>Laid out as <see cref="AverageBeat.Q4"/>.</summary>
        private readonly int[] _curve;
        private readonly int _points;
        private readonly bool _isMagnitude;
        private int _baseline;
        private int _point;
        private int _firstPoint;
        private int _usualLastPoint;
        private int _lastPoint;
        private int _width;
        private int _sum;
        private int _highArea;
        private int _highPoint;
        private int _lowArea;
        private int _lowPoint;

        public TWaveEnd(int[] curveQ4, bool isMagnitude)
        {
            _curve = curveQ4;
            _points = curveQ4.Length;
            _isMagnitude = isMagnitude;
        }

        /// <summary>Milliseconds from the middle of the QRS.</summary>
        public int EndMs { get; private set; }

        /// <summary>How marked the end is; 0 if the wave is flat or runs into the next beat.</summary>
        public int Strength { get; private set; }

        /// <summary>A wave that is not flat was still under way where the search had to stop.</summary>
        public bool IsCutOff { get; private set; }

        /// <summary>Sets the search up. <paramref name="roomMs"/> is the shortest time to the next beat of late.</summary>
        public void Start(QrsBounds qrs, int rrMs, int roomMs)
        {
            int widerMs = Integers.Max(qrs.JMs - qrs.OnsetMs - NarrowQrsMs, 0);
            int shortestQtMs = ShortestQtMs + (rrMs * ShortestQtPercentOfRr / 100);
            int usualLongestQtMs = LongestQtMs + (rrMs * LongestQtNinthsOfRr / 9) + widerMs;
            int beforeNextPMs = Integers.Max(roomMs - PrMs, roomMs * (PrPartsOfFastRr - 1) / PrPartsOfFastRr);

            _baseline = _curve[PointAt(qrs.OnsetMs) - 1];
            _point = PointAt(qrs.JMs) + 1;
            _firstPoint = Integers.Max(PointAt(qrs.OnsetMs + shortestQtMs), _point + LeastWindowPoints);
            _usualLastPoint = PointAt(qrs.OnsetMs + usualLongestQtMs);
            _lastPoint = PointAt(qrs.OnsetMs + beforeNextPMs);
            _width = 0;
            _sum = 0;
            _highArea = 0;
            _lowArea = 0;
            _highPoint = 0;
            _lowPoint = 0;
        }

        /// <summary>One slice. True when <see cref="EndMs"/> and <see cref="Strength"/> are new.</summary>
        public bool Step()
        {
            int last = Integers.Min(_point < _usualLastPoint ? _usualLastPoint : Followed(), _lastPoint);
            if (_point < last)
            {
                Scan(Integers.Min(_point + PointsPerSlice, last));
                return false;
            }

            bool upright = _highPoint > _lowPoint ? _highArea > -_lowArea / EarlierWaveRatio : _highArea / EarlierWaveRatio >= -_lowArea;
            if (_isMagnitude && !upright)
            {
                // A magnitude ends by falling. A rise after the last fall is the next P wave, or else a T wave that has not ended.
                upright = _highArea > -_lowArea;
            }

            int point = upright ? _highPoint : _lowPoint;
            int area = upright ? _highArea : -_lowArea;

            // If the search is cut short after the top of a wave, the end is not in sight.
            bool cutOff = point >= _lastPoint || (_isMagnitude ? !upright : _point >= _lastPoint && IsTop(point));
            EndMs = (point - AverageBeat.QrsPoint) * AverageBeat.MsPerPoint;
            IsCutOff = cutOff && area >= FlatAreaQ4;
            Strength = area < FlatAreaQ4 || cutOff ? 0 : area;
            return true;
        }

        private int PointAt(int ms) => Integers.Min((ms + (AverageBeat.QrsPoint * AverageBeat.MsPerPoint)) / AverageBeat.MsPerPoint, _points - 1);

        /// <summary>A find that lies further from the PR level than from the curve before it is the top of a wave, not its end.</summary>
        private bool IsTop(int point)
        {
            int area = point == _highPoint ? _highArea : _lowArea;
            int height = (_curve[point] - _baseline) * WindowPoints;
            bool top = area > 0 ? height < -area : height > -area;
            return top && Integers.Abs(area) >= FlatAreaQ4;
        }

        private int Followed()
        {
            int point = Integers.Max(_highPoint, _lowPoint);
            return point + (IsTop(point) ? FollowTopPoints : FollowPoints);
        }

        private void Scan(int last)
        {
            int[] average = _curve;
            int width = _width;
            int sum = _sum;
            int first = _firstPoint;
            int point = _point;
            while (point < last)
            {
                // The window grows from the J point, so that the QRS never enters it.
                sum += average[point];
                if (width == WindowPoints)
                {
                    sum -= average[point - WindowPoints];
                }
                else
                {
                    width++;
                }

                point++;
                int area = sum - (width * average[point]);
                if (area > _highArea && point >= first)
                {
                    _highArea = area;
                    _highPoint = point;
                }
                else if (area < _lowArea && point >= first)
                {
                    _lowArea = area;
                    _lowPoint = point;
                }
            }

            _point = last;
            _width = width;
            _sum = sum;
        }
    }
}
