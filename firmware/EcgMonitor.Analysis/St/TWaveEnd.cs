namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Finds the end of the T wave on one averaged lead. The area between the last 128 ms of the curve and the level
    /// of its newest point is greatest where a wave has just ended; an area is far calmer under noise than a slope.
    /// </summary>
    internal sealed class TWaveEnd
    {
        private const int WindowPoints = 16;
        private const int PointsPerSlice = 14;

        /// <summary>To follow a long QT past the usual end, the search goes on after its last find: 48 ms, or 160 ms from a wave's top.</summary>
        private const int FollowPoints = 6;
        private const int FollowTopPoints = 20;

        /// <summary>Of an upright and an inverted wave the later ends the T, unless the earlier is this many times larger.</summary>
        private const int EarlierWaveRatio = 6;

        /// <summary>A wave whose last stretch is under 12 uV high on average is flat.</summary>
        private const int FlatAreaQ4 = (WindowPoints * 12) << AverageBeat.FractionBits;

        /// <summary>Milliseconds from the middle of the QRS.</summary>
        public int EndMs;

        /// <summary>How marked the end is; 0 if the wave is flat or runs into the next beat.</summary>
        public int Strength;

        private readonly AverageBeat _average;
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

        public TWaveEnd(AverageBeat average) => _average = average;

        /// <summary>Sets the search up. <paramref name="roomMs"/> is the shortest time to the next beat of late.</summary>
        public void Start(QrsBounds qrs, int rrMs, int roomMs)
        {
            // Straight lines through a QTc of about 220 and of about 500 ms; a wide QRS lengthens the QT.
            int widerMs = qrs.JMs - qrs.OnsetMs - 100;
            int shortestQtMs = 110 + (rrMs / 10);
            int usualLongestQtMs = 275 + (rrMs * 2 / 9) + Integers.Max(widerMs, 0);
            int beforeNextPMs = roomMs > 600 ? roomMs - 150 : roomMs * 3 / 4;

            _baseline = _average.Q4[PointAt(qrs.OnsetMs) - 1];
            _point = PointAt(qrs.JMs) + 1;
            _firstPoint = Integers.Max(PointAt(qrs.OnsetMs + shortestQtMs), _point + (WindowPoints * 2 / 3));
            _usualLastPoint = PointAt(qrs.OnsetMs + usualLongestQtMs);
            _lastPoint = PointAt(qrs.OnsetMs + beforeNextPMs);
            _width = _sum = _highArea = _lowArea = _highPoint = _lowPoint = 0;
        }

        /// <summary>One slice. True when <see cref="EndMs"/> and <see cref="Strength"/> are new.</summary>
        public bool Step()
        {
            int last = Integers.Min(_point < _usualLastPoint ? _usualLastPoint : Followed(), _lastPoint);
            if (_point < last && _average.Beats > 0)
            {
                Scan(Integers.Min(_point + PointsPerSlice, last));
                return false;
            }

            bool upright = _highPoint > _lowPoint ? _highArea > -_lowArea / EarlierWaveRatio : _highArea / EarlierWaveRatio >= -_lowArea;
            int point = upright ? _highPoint : _lowPoint;
            int area = upright ? _highArea : -_lowArea;
            EndMs = (point - AverageBeat.QrsPoint) * AverageBeat.MsPerPoint;
            Strength = area < FlatAreaQ4 || point >= _lastPoint ? 0 : area;
            return true;
        }

        private static int PointAt(int ms) => Integers.Min((ms + (AverageBeat.QrsPoint * AverageBeat.MsPerPoint)) / AverageBeat.MsPerPoint, AverageBeat.Points - 1);

        /// <summary>A find that lies further from the PR level than from the curve before it is the top of a wave, not its end.</summary>
        private int Followed()
        {
            int point = Integers.Max(_highPoint, _lowPoint);
            int area = point == _highPoint ? _highArea : _lowArea;
            int height = (_average.Q4[point] - _baseline) * WindowPoints;
            bool top = area > 0 ? height < -area : height > -area;
            return point + (top && Integers.Abs(area) >= FlatAreaQ4 ? FollowTopPoints : FollowPoints);
        }

        private void Scan(int last)
        {
            int[] average = _average.Q4;
            int width = _width;
            int sum = _sum;
            int first = _firstPoint;
            for (int point = _point; point < last;)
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

                int area = sum - (width * average[++point]);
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
