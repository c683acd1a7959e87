namespace EcgMonitor.Analysis.St
{
    /// <summary>Finds the QRS onset and the J point: where the leads of an averaged beat, taken together, fall quiet.</summary>
    internal sealed class QrsBounds
    {
        // The onset is at most so long before the middle of the QRS, and the J point after it. Together that is wider than any conducted beat.
        public const int LongestOnsetMs = 116;
        public const int LongestJMs = 140;

        public const int SpeedPoints = 2 * Middle;

        // A bound lies up to half a point beyond the last point that is searched.
        private const int Middle = AverageBeat.QrsPoint;
        private const int FirstPoint = Middle - (LongestOnsetMs / AverageBeat.MsPerPoint);
        private const int LastPoint = Middle + (LongestJMs / AverageBeat.MsPerPoint);

        /// <summary>The steepest part is within 56 ms of the middle.</summary>
        private const int PeakReach = 7;

        /// <summary>Chosen on LUDB.</summary>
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

        /// <summary>How far all leads move from each point to the next. The middle of the QRS is in its middle.</summary>
        private readonly int[] _speed;
        private readonly int _peakDivisor;
        private int _peakPoint;

        /// <summary>Quiet is under the steepest slope by <paramref name="peakDivisor"/>, above twice the calmest.</summary>
        public QrsBounds(int[] speed, int peakDivisor)
        {
            _speed = speed;
            _peakDivisor = peakDivisor;
        }

        public int WidthMs => JMs - OnsetMs;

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

            return (speed[_peakPoint] / _peakDivisor) + (calmest * CalmestFactor / CalmIntervals);
        }

        /// <summary>One slice. It asks for two quiet intervals, for the PR segment can be short.</summary>
        public void FindOnset()
        {
            FindPeak();
            int[] speed = _speed;
            int threshold = Threshold(FirstCalmPoint, EndCalmPoint);
            int point = Integers.Min(_peakPoint, Middle - CorePoints);
            while (point > FirstPoint && (speed[point - 1] > threshold || speed[point - 2] > threshold))
            {
                point--;
            }

            OnsetMs = ((point - Middle) * AverageBeat.MsPerPoint) + (AverageBeat.MsPerPoint / 2) - CrossingMs(speed[point], speed[point - 1], threshold);
        }

        /// <summary>The next slice. Three quiet intervals, so that the turn of a broad S wave or a notch does not pass for the end.</summary>
        public void FindJ()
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
