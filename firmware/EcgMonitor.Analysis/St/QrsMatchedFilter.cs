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

        private Climb _climb;

        private enum Climb
        {
            NotBegun,
            Later,
            Earlier,
        }

        public void Start()
        {
            ShiftFrames = 0;
            _climb = Climb.NotBegun;
        }

        /// <summary>Tries one shift. True when <see cref="ShiftFrames"/> is the peak.</summary>
        public bool Step(AverageBeat template)
        {
            if (_climb == Climb.NotBegun)
            {
                _bestOutput = Output(template, 0);
                _climb = Climb.Later;
                return false;
            }

            int shift = _climb == Climb.Later ? ShiftFrames + 1 : ShiftFrames - 1;
            int output = Output(template, shift);
            if (output > _bestOutput)
            {
                _bestOutput = output;
                ShiftFrames = shift;
                return shift == MaxShiftFrames || shift == -MaxShiftFrames;
            }

            if (shift == 1)
            {
                _climb = Climb.Earlier;
                return false;
            }

            return true;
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
