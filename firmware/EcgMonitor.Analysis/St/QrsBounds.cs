namespace EcgMonitor.Analysis.St
{
    /// <summary>Finds the QRS onset and the J point: where the two averaged leads, taken together, fall quiet.</summary>
    internal sealed class QrsBounds
    {
        // The onset is at most so long before the middle of the QRS, and the J point after it. Together that is wider than any conducted beat.
        public const int LongestOnsetMs = 116;
        public const int LongestJMs = 140;

        // A bound lies up to half a point beyond the last point that is searched.
        private const int Middle = AverageBeat.QrsPoint;
        private const int FirstPoint = Middle - (LongestOnsetMs / AverageBeat.MsPerPoint);
        private const int LastPoint = Middle + (LongestJMs / AverageBeat.MsPerPoint);

        /// <summary>The steepest part is within 56 ms of the middle.</summary>
        private const int PeakReach = 7;

        /// <summary>Quiet is under this part of the steepest slope, above twice the calmest. Chosen on LUDB.</summary>
        private const int PeakDivisor = 20;
        private const int CalmestFactor = 2;

        /// <summary>The calmest slope is a mean over 24 ms, for one interval alone can be flat by chance.</summary>
        private const int CalmIntervals = 3;

        // Before the QRS it is sought from 128 ms to 40 ms before the middle, where the PR segment lies.
        private const int FirstCalmPoint = Middle - 16;
        private const int EndCalmPoint = Middle - 4;

        /// <summary>Neither bound is sought within 16 ms of the middle, where the turn of the R wave is quiet too.</summary>
        private const int CorePoints = 2;

        /// <summary>Milliseconds from the middle of the QRS; the onset is below zero.</summary>
        public int OnsetMs;
        public int JMs;

        private readonly AverageBeat _first;
        private readonly AverageBeat _second;

        /// <summary>How far both leads move from each point to the next.</summary>
        private readonly int[] _speed = new int[2 * Middle];
        private int _peakPoint;
        private Stage _stage;

        public QrsBounds(AverageBeat first, AverageBeat second)
        {
            _first = first;
            _second = second;
        }

        private enum Stage
        {
            SpeedBefore,
            SpeedAfter,
            Onset,
            J,
        }

        public void Start() => _stage = Stage.SpeedBefore;

        /// <summary>One slice. True when both bounds are new.</summary>
        public bool Step()
        {
            switch (_stage)
            {
                case Stage.SpeedBefore:
                    FillSpeed(0);
                    _stage = Stage.SpeedAfter;
                    return false;
                case Stage.SpeedAfter:
                    FillSpeed(Middle);
                    _stage = Stage.Onset;
                    return false;
                case Stage.Onset:
                    FindPeak();
                    FindOnset();
                    _stage = Stage.J;
                    return false;
                default:
                    FindJ();
                    return true;
            }
        }

        /// <summary>Where the speed crosses the threshold, in milliseconds beyond the middle of the last busy interval.</summary>
        private static int CrossingMs(int busy, int quiet, int threshold)
        {
            if (busy <= threshold)
            {
                return 0;
            }

            if (quiet >= threshold)
            {
                return AverageBeat.MsPerPoint;
            }

            return (busy - threshold) * AverageBeat.MsPerPoint / (busy - quiet);
        }

        private void FillSpeed(int from)
        {
            int[] first = _first.Q4;
            int[] second = _second.Q4;
            int[] speed = _speed;
            for (int point = from; point < from + Middle; point++)
            {
                int a = first[point + 1] - first[point];
                int b = second[point + 1] - second[point];
                speed[point] = (a < 0 ? -a : a) + (b < 0 ? -b : b);
            }
        }

        private void FindPeak()
        {
            int[] speed = _speed;
            int peak = Middle - PeakReach;
            for (int point = peak + 1; point < Middle + PeakReach; point++)
            {
                if (speed[point] > speed[peak])
                {
                    peak = point;
                }
            }

            _peakPoint = peak;
        }

        /// <summary>The calmest three intervals stand for noise, and for the slope of a steep ST segment.</summary>
        private int Threshold(int from, int to)
        {
            int[] speed = _speed;
            int calmest = int.MaxValue;
            for (int point = from; point < to; point++)
            {
                int sum = speed[point] + speed[point + 1] + speed[point + 2];
                if (sum < calmest)
                {
                    calmest = sum;
                }
            }

            return (speed[_peakPoint] / PeakDivisor) + (calmest * CalmestFactor / CalmIntervals);
        }

        /// <summary>Two quiet intervals, for the PR segment can be short.</summary>
        private void FindOnset()
        {
            int[] speed = _speed;
            int threshold = Threshold(FirstCalmPoint, EndCalmPoint);
            int point = Integers.Min(_peakPoint, Middle - CorePoints);
            while (point > FirstPoint && (speed[point - 1] > threshold || speed[point - 2] > threshold))
            {
                point--;
            }

            OnsetMs = ((point - Middle) * AverageBeat.MsPerPoint) + (AverageBeat.MsPerPoint / 2) - CrossingMs(speed[point], speed[point - 1], threshold);
        }

        /// <summary>Three quiet intervals, so that the turn of a broad S wave or a notch does not pass for the end.</summary>
        private void FindJ()
        {
            int[] speed = _speed;
            int threshold = Threshold(Middle + CorePoints, LastPoint + 1);
            int point = _peakPoint > Middle ? _peakPoint + 1 : Middle + CorePoints;
            while (point < LastPoint && (speed[point] > threshold || speed[point + 1] > threshold || speed[point + 2] > threshold))
            {
                point++;
            }

            JMs = ((point - Middle) * AverageBeat.MsPerPoint) - (AverageBeat.MsPerPoint / 2) + CrossingMs(speed[point - 1], speed[point], threshold);
        }
    }
}
