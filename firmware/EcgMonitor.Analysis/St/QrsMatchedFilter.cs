namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Aligns a beat with the average by climbing the output of a filter matched to the average's QRS complex.
    /// Both are differenced first, which whitens the noise: offset and wander drop out.
    /// </summary>
    internal sealed class QrsMatchedFilter
    {
        /// <summary>20 ms. A beat that fits better further off is of another shape.</summary>
        public const int MaxShiftFrames = 5;

        /// <summary>The template spans 48 ms either side of the middle of the QRS.</summary>
        private const int HalfPoints = 6;

        /// <summary>How much later than its label the beat fits best, so far.</summary>
        public int ShiftFrames;

        private int _bestOutput;

        /// <summary>Which way the climb goes; 0 before it starts.</summary>
        private int _direction;

        public void Start() => ShiftFrames = _direction = 0;

        /// <summary>Tries one shift. True when <see cref="ShiftFrames"/> is the peak.</summary>
        public bool Step(AverageBeat template)
        {
            int output = Output(template, ShiftFrames + _direction);
            if (_direction == 0)
            {
                _bestOutput = output;
                _direction = 1;
                return false;
            }

            if (output > _bestOutput)
            {
                _bestOutput = output;
                ShiftFrames += _direction;
                return ShiftFrames * _direction == MaxShiftFrames;
            }

            bool turn = _direction == 1 && ShiftFrames == 0;
            _direction = -1;
            return !turn;
        }

        private static int Output(AverageBeat template, int shiftFrames)
        {
            int[] average = template.Q4;
            int[] beat = template.Beat;
            int at = BeatCopy.QrsIndex + shiftFrames - (HalfPoints * AverageBeat.FramesPerPoint);
            int lastAverage = average[AverageBeat.QrsPoint - HalfPoints];
            int lastSample = beat[at];
            int sum = 0;
            for (int point = AverageBeat.QrsPoint - HalfPoints + 1; point <= AverageBeat.QrsPoint + HalfPoints; point++)
            {
                at += AverageBeat.FramesPerPoint;
                int value = average[point];
                int sample = beat[at];
                sum += ((value - lastAverage) >> AverageBeat.FractionBits) * (sample - lastSample);
                lastAverage = value;
                lastSample = sample;
            }

            return sum;
        }
    }
}
