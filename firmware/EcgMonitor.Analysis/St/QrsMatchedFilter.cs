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
        private const int Taps = (2 * HalfPoints) + 1;

        private readonly int[] _taps = new int[Taps];

        /// <summary>Matches the filter to this average's QRS complex.</summary>
        public void Match(AverageBeat template)
        {
            // The sum of slope times slope is also that of each sample times the change of the template's slope there.
            int[] average = template.Q4;
            int[] taps = _taps;
            int slopeBefore = 0;
            for (int tap = 0; tap < Taps - 1; tap++)
            {
                int slope = (average[tap + (AverageBeat.QrsPoint - HalfPoints + 1)] - average[tap + (AverageBeat.QrsPoint - HalfPoints)]) >> AverageBeat.FractionBits;
                taps[tap] = slopeBefore - slope;
                slopeBefore = slope;
            }

            taps[Taps - 1] = slopeBefore;
        }

        /// <summary>How much later than its label the beat in this <see cref="AverageBeat.Head"/> fits best.</summary>
        public int FindShiftFrames(int[] beat)
        {
            int unshifted = Output(beat, 0);
            int later = Output(beat, 1);
            int step = later > unshifted ? 1 : -1;
            int shift = later > unshifted ? 1 : 0;
            int best = later > unshifted ? later : unshifted;
            while (shift * step < MaxShiftFrames)
            {
                int output = Output(beat, shift + step);
                if (output <= best)
                {
                    break;
                }

                best = output;
                shift += step;
            }

            return shift;
        }

        /// <summary>Unrolled, as it runs for each sample of up to seven shifts. The products may wrap; the electrode offset cancels all the same.</summary>
        private int Output(int[] beat, int shiftFrames)
        {
            const int Next = AverageBeat.FramesPerPoint;
            int[] taps = _taps;
            int at = AverageBeat.QrsIndex - (HalfPoints * Next) + shiftFrames;
            return (taps[0] * beat[at]) + (taps[1] * beat[at + Next]) + (taps[2] * beat[at + (2 * Next)]) + (taps[3] * beat[at + (3 * Next)])
                + (taps[4] * beat[at + (4 * Next)]) + (taps[5] * beat[at + (5 * Next)]) + (taps[6] * beat[at + (6 * Next)])
                + (taps[7] * beat[at + (7 * Next)]) + (taps[8] * beat[at + (8 * Next)]) + (taps[9] * beat[at + (9 * Next)])
                + (taps[10] * beat[at + (10 * Next)]) + (taps[11] * beat[at + (11 * Next)]) + (taps[12] * beat[at + (12 * Next)]);
        }
    }
}
