using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>The running average of one analysed lead's normal beats, from 160 ms before the QRS to 632 ms after it.</summary>
    internal sealed class AverageBeat
    {
        /// <summary>The mains filter leaves little above 60 Hz, so every second frame is enough.</summary>
        public const int FramesPerPoint = 2;
        public const int MsPerPoint = FramesPerPoint * Timing.MsPerFrame;
        public const int Points = 100;
        public const int QrsPoint = 20;
        public const int FramesBefore = QrsPoint * FramesPerPoint;
        public const int FramesAfter = (Points - QrsPoint) * FramesPerPoint;
        public const int FractionBits = 4;

        /// <summary>The first beats count equally; from this one on, older beats fade.</summary>
        public const int FullBeats = 8;

        private const int PointsPerSlice = 34;

        public readonly LeadSignal Signal;

        /// <summary>Sixteenths of a microvolt, against the first point. All zero until a beat is added.</summary>
        public readonly int[] Q4 = new int[Points];

        /// <summary>Beats in the average, up to <see cref="FullBeats"/>.</summary>
        public int Beats;

        private Lead _lead = Lead.None;
        private int _nextPoint;

        public AverageBeat(LeadSignal signal) => Signal = signal;

        public void Clear()
        {
            Array.Clear(Q4, 0, Points);
            Beats = 0;
            _lead = Lead.None;
        }

        /// <summary>Starts afresh if another lead has taken this place. True if one has.</summary>
        public bool FollowLead()
        {
            if (_lead == Signal.Lead)
            {
                return false;
            }

            Clear();
            _lead = Signal.Lead;
            return true;
        }

        public void Start() => _nextPoint = 0;

        /// <summary>Adds a part of the beat at <paramref name="qrsFrame"/>. True when the beat is done with.</summary>
        public bool AddSlice(int qrsFrame, int nowFrame)
        {
            // A gap, a jump or a change of lead within the beat would spoil the average for minutes.
            int frame = qrsFrame + LeadSignal.WideDelayFrames - FramesBefore;
            if (_lead == Lead.None || (Signal.SteadyBlocks + 1) * Timing.BlockFrames < nowFrame - frame)
            {
                return true;
            }

            int[] wide = Signal.Wide;
            int baseline = wide[frame & LeadSignal.Mask];
            int point = _nextPoint;
            Beats += point == 0 && Beats < FullBeats ? 1 : 0;
            int[] average = Q4;
            int beats = Beats;
            int end = Integers.Min(point + PointsPerSlice, Points);
            for (frame += point * FramesPerPoint; point < end; point++, frame += FramesPerPoint)
            {
                int old = average[point];
                average[point] = old + ((((wide[frame & LeadSignal.Mask] - baseline) << FractionBits) - old) / beats);
            }

            _nextPoint = end;
            return end == Points;
        }

        /// <summary>The peak-to-peak size between two points, both included.</summary>
        public int RangeMicrovolts(int firstPoint, int lastPoint)
        {
            int[] average = Q4;
            int low = average[lastPoint];
            int high = low;
            for (int point = firstPoint; point < lastPoint; point++)
            {
                int value = average[point];
                if (value > high)
                {
                    high = value;
                }
                else if (value < low)
                {
                    low = value;
                }
            }

            return (high - low) >> FractionBits;
        }
    }
}
