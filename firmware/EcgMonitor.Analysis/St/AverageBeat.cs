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

        // Room for the PR segment before the widest QRS, and for a QT interval of about 670 ms.
        public const int Points = 100;
        public const int QrsPoint = 20;
        public const int FramesBefore = QrsPoint * FramesPerPoint;
        public const int FramesAfter = (Points - QrsPoint) * FramesPerPoint;

        /// <summary>So that the division by the number of beats loses under a microvolt.</summary>
        public const int FractionBits = 4;

        /// <summary>The first beats count equally; from this one on, older beats fade. A choice: more would lessen noise, and follow a change later.</summary>
        public const int FullBeats = 8;

        /// <summary>About 1,100 units.</summary>
        private const int PointsPerSlice = Points / 4;

        /// <summary>The newest beat, at every frame.</summary>
        public readonly int[] Beat = new int[BeatCopy.WideFrames];

        /// <summary>Sixteenths of a microvolt, against the first point. All zero until a beat is added.</summary>
        public readonly int[] Q4 = new int[Points];

        /// <summary>Beats in the average, up to <see cref="FullBeats"/>.</summary>
        public int Beats;

        /// <summary><see cref="Beat"/> is whole and of this lead.</summary>
        public bool HasBeat;

        /// <summary>The averaged QRS complex from peak to peak.</summary>
        public int QrsMicrovolts;

        private readonly LeadSignal _signal;
        private Lead _lead = Lead.None;
        private int _nextPoint;

        public AverageBeat(LeadSignal signal) => _signal = signal;

        public void Clear()
        {
            Array.Clear(Q4, 0, Points);
            Beats = 0;
            QrsMicrovolts = 0;
            _lead = Lead.None;
        }

        /// <summary>Copies a beat out of the ring, and starts afresh if another lead has taken this place.</summary>
        public void Take(int qrsFrame, int nowFrame)
        {
            LeadSignal signal = _signal;
            if (_lead != signal.Lead)
            {
                Clear();
                _lead = signal.Lead;
            }

            // A gap, a jump or a change of lead within the beat would spoil the average for minutes.
            int start = qrsFrame + LeadSignal.WideDelayFrames - BeatCopy.QrsIndex;
            HasBeat = _lead != Lead.None && (signal.SteadyBlocks + 1) * Timing.BlockFrames >= nowFrame - start;
            BeatCopy.FromRing(signal.Wide, LeadSignal.Frames, start & LeadSignal.Mask, Beat, BeatCopy.WideFrames);
            _nextPoint = 0;
        }

        /// <summary>Adds a part of the beat, moved by so many frames. True when the beat is done with.</summary>
        public bool AddSlice(int shiftFrames)
        {
            if (!HasBeat)
            {
                return true;
            }

            int point = _nextPoint;
            if (point == 0 && Beats < FullBeats)
            {
                Beats++;
            }

            int beats = Beats;
            int[] beat = Beat;
            int[] average = Q4;
            int at = BeatCopy.QrsIndex + shiftFrames - FramesBefore;
            int baseline = beat[at];
            int end = point + PointsPerSlice;
            at += point * FramesPerPoint;
            for (; point < end; point++)
            {
                int old = average[point];
                average[point] = old + ((((beat[at] - baseline) << FractionBits) - old) / beats);
                at += FramesPerPoint;
            }

            _nextPoint = end;
            return end == Points;
        }

        /// <summary>Sets <see cref="QrsMicrovolts"/> from the points between these two, both included.</summary>
        public void MeasureQrs(int firstPoint, int lastPoint)
        {
            int[] average = Q4;
            int lowest = lastPoint;
            int highest = lastPoint;
            for (int point = firstPoint; point < lastPoint; point++)
            {
                int value = average[point];
                if (value > average[highest])
                {
                    highest = point;
                }
                else if (value < average[lowest])
                {
                    lowest = point;
                }
            }

            QrsMicrovolts = (Unsmoothed(highest) - Unsmoothed(lowest)) >> FractionBits;
        }

        /// <summary>The mains filter lowers a peak by its curvature times half the filter's variance, which is 3/4 of a point squared.</summary>
        private int Unsmoothed(int point)
        {
            int[] average = Q4;
            return average[point] + (((2 * average[point]) - average[point - 1] - average[point + 1]) * 3 / 8);
        }
    }
}
