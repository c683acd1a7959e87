using EcgMonitor.Analysis.Filters;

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

        /// <summary>The best fit so far.</summary>
        public int Frame;

        private int _detectedFrame;
        private int _bestOutput;

        /// <summary>Which way the climb goes; 0 before it starts.</summary>
        private int _direction;

        public void Start(int qrsFrame)
        {
            Frame = qrsFrame;
            _detectedFrame = qrsFrame;
            _direction = 0;
        }

        /// <summary>Tries one shift. True when <see cref="Frame"/> is the peak.</summary>
        public bool Step(AverageBeat template)
        {
            int output = Output(template, Frame + _direction);
            if (_direction == 0)
            {
                _bestOutput = output;
                _direction = 1;
                return false;
            }

            if (output > _bestOutput)
            {
                _bestOutput = output;
                Frame += _direction;
                return (Frame - _detectedFrame) * _direction == MaxShiftFrames;
            }

            bool turn = _direction == 1 && Frame == _detectedFrame;
            _direction = -1;
            return !turn;
        }

        private static int Output(AverageBeat template, int qrsFrame)
        {
            int[] average = template.Q4;
            int[] wide = template.Signal.Wide;
            int frame = qrsFrame + LeadSignal.WideDelayFrames - (HalfPoints * AverageBeat.FramesPerPoint);
            int lastAverage = average[AverageBeat.QrsPoint - HalfPoints];
            int lastSample = wide[frame & LeadSignal.Mask];
            int sum = 0;
            for (int point = AverageBeat.QrsPoint - HalfPoints + 1; point <= AverageBeat.QrsPoint + HalfPoints; point++)
            {
                frame += AverageBeat.FramesPerPoint;
                int value = average[point];
                int sample = wide[frame & LeadSignal.Mask];
                sum += ((value - lastAverage) >> AverageBeat.FractionBits) * (sample - lastSample);
                lastAverage = value;
                lastSample = sample;
            }

            return sum;
        }
    }
}
