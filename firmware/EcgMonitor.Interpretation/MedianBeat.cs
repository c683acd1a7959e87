using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// The patient's usual beat in all eight leads, from 352 ms before the middle of the QRS to 552 ms after it.
    /// A median of each point would need every beat in memory, so each lead is the mean of those beats that agree in it.
    /// </summary>
    internal sealed class MedianBeat
    {
        public const int FramesPerPoint = 2;
        public const int MsPerPoint = FramesPerPoint * Timing.MsPerFrame;
        public const int Points = 114;

        /// <summary>The middle of the QRS complex, as the two analysed leads place it.</summary>
        public const int QrsPoint = 44;

        /// <summary>
        /// <see cref="Points"/> for each <see cref="Lead"/> in turn. They are microvolts once <see cref="Finish"/> is done: smoothed by (1, 2, 1) / 4,
        /// with no high-pass but the drift taken off, and zero about 90 ms before <see cref="QrsPoint"/>. Until then they are sums: see <see cref="LeadSum"/>.
        /// </summary>
        public readonly short[] Microvolts = new short[FrameHistory.Leads * Points];

        /// <summary>By <see cref="Lead"/>: how far a beat lay from the one before it, on average, outside the QRS complex.</summary>
        public readonly int[] NoiseMicrovolts = new int[FrameHistory.Leads];

        /// <summary>By <see cref="Lead"/>.</summary>
        public readonly LeadSum[] Sums = new LeadSum[FrameHistory.Leads];

        /// <summary>The beats that were offered. A lead may have left some out.</summary>
        public int Beats;

        private int _qrsFrame;
        private int _shiftFrames;
        private int _lead;
        private bool _secondHalf;

        public MedianBeat()
        {
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                Sums[lead] = new LeadSum(Microvolts, lead);
            }
        }

        public void Clear() => Beats = 0;

        public void StartBeat(int qrsFrame, int shiftFrames)
        {
            Beats++;
            _qrsFrame = qrsFrame;
            _shiftFrames = shiftFrames;
            Rewind();
        }

        /// <summary>Adds half of one lead. True when the beat is in.</summary>
        public bool Add(byte[] bytes)
        {
            LeadSum sum = Sums[_lead];
            int at = BeatCopy.At(_lead, 0, _shiftFrames);
            if (_secondHalf)
            {
                sum.AddRest(bytes, at);
                return NextLead();
            }

            _secondHalf = sum.TryBegin(bytes, at, _qrsFrame, Beats == 1);
            return !_secondHalf && NextLead();
        }

        /// <summary>Call before <see cref="Finish"/>.</summary>
        public void Rewind()
        {
            _lead = 0;
            _secondHalf = false;
        }

        /// <summary>Turns half of one lead into microvolts. True when all are done.</summary>
        public bool Finish()
        {
            LeadSum sum = Sums[_lead];
            if (_secondHalf)
            {
                sum.FinishSecondHalf();
                NoiseMicrovolts[_lead] = sum.NoiseMicrovolts;
                return NextLead();
            }

            sum.FinishFirstHalf();
            _secondHalf = true;
            return false;
        }

        private bool NextLead()
        {
            _secondHalf = false;
            _lead++;
            return _lead == FrameHistory.Leads;
        }
    }
}
