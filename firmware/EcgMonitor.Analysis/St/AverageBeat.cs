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

        /// <summary>A beat can be read from this age on, when the filters have passed the end of its T wave...</summary>
        public const int MinAgeFrames = FramesAfter + QrsMatchedFilter.MaxShiftFrames + LeadSignal.WideDelayFrames + (2 * Timing.BlockFrames);

        /// <summary>...and up to this one, when the ring loses its start.</summary>
        public const int MaxAgeFrames = HeldFrames - ReachFrames;

        /// <summary>A gap blanks the ring up to a block ahead of the present.</summary>
        private const int HeldFrames = LeadSignal.Frames - Timing.BlockFrames;

        /// <summary>How long before a beat's time its earliest point may stand in the ring.</summary>
        private const int ReachFrames = QrsIndex - LeadSignal.WideDelayFrames;

        /// <summary>Three slices of about 1,500 units.</summary>
        private const int PointsPerSlice = (Points + 2) / 3;

        /// <summary>Where the labelled middle of the QRS lies in <see cref="Head"/>.</summary>
        public const int QrsIndex = FramesBefore + QrsMatchedFilter.MaxShiftFrames;

        private const int HeadFrames = ((PointsPerSlice - 1) * FramesPerPoint) + (2 * QrsMatchedFilter.MaxShiftFrames) + 1;

        /// <summary>The newest beat's first slice, at every frame. A label can come when the ring is about to lose that; the rest can wait there.</summary>
        public readonly int[] Head = new int[HeadFrames];

        /// <summary>Sixteenths of a microvolt, against the first point. All zero until a beat is added.</summary>
        public readonly int[] Q4 = new int[Points];

        /// <summary>Beats in the average, up to <see cref="FullBeats"/>.</summary>
        public int Beats;

        /// <summary>The newest beat is whole and of this lead.</summary>
        public bool HasBeat;

        /// <summary>The averaged QRS complex from peak to peak.</summary>
        public int QrsMicrovolts;

        private readonly LeadSignal _signal;
        private Lead _lead = Lead.None;
        private int _nextPoint;

        /// <summary>Where <see cref="Head"/> begins in the time of the ring.</summary>
        private int _headFrame;

        public AverageBeat(LeadSignal signal) => _signal = signal;

        public void Clear()
        {
            Array.Clear(Q4, 0, Points);
            Beats = 0;
            QrsMicrovolts = 0;
            _lead = Lead.None;
        }

        /// <summary>Turns to a new beat, and starts afresh if another lead has taken this place.</summary>
        public void Take(int qrsFrame, int nowFrame)
        {
            LeadSignal signal = _signal;
            if (_lead != signal.Lead)
            {
                Clear();
                _lead = signal.Lead;
            }

            // A gap, a jump or a change of lead within the beat would spoil the average for minutes.
            HasBeat = _lead != Lead.None && (signal.SteadyBlocks + 1) * Timing.BlockFrames >= nowFrame - qrsFrame + ReachFrames;
            _headFrame = qrsFrame - ReachFrames;
            Rings.Copy(signal.Wide, LeadSignal.Frames, _headFrame & LeadSignal.Mask, Head, 0, HeadFrames);
            _nextPoint = 0;
        }

        /// <summary>Adds a part of the beat, moved by so many frames. True when the beat is done with, or the ring has lost that part.</summary>
        public bool AddSlice(int shiftFrames, int nowFrame)
        {
            if (!HasBeat)
            {
                return true;
            }

            int point = _nextPoint;
            int start = QrsMatchedFilter.MaxShiftFrames + shiftFrames;
            int[] samples = Head;
            int baseline = samples[start];
            if (point == 0)
            {
                Beats = Integers.Min(Beats + 1, FullBeats);
            }
            else
            {
                samples = _signal.Wide;
                start += _headFrame;
                if (nowFrame - start - (point * FramesPerPoint) > HeldFrames)
                {
                    // Part of a first beat is no average.
                    if (Beats == 1)
                    {
                        Clear();
                    }

                    return true;
                }
            }

            int[] average = Q4;
            int beats = Beats;
            int end = Integers.Min(point + PointsPerSlice, Points);
            for (; point < end; point++)
            {
                int old = average[point];
                average[point] = old + ((((samples[(start + (point * FramesPerPoint)) & LeadSignal.Mask] - baseline) << FractionBits) - old) / beats);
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
