using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// The patient's usual beat in all eight leads, from 352 ms before the middle of the QRS to 552 ms after it.
    /// A median of each point would need every beat in memory, so each lead is the mean of those beats that agree in it.
    /// </summary>
    /// <remarks>
    /// It sums the top 16 bits of the samples, and lets the sums wrap: the electrode's offset drops out of any difference between two of them.
    /// Slices are what the device lacks, so the loops are unrolled.
    /// </remarks>
    internal sealed class MedianBeat
    {
        public const int FramesPerPoint = 2;
        public const int MsPerPoint = FramesPerPoint * Timing.MsPerFrame;
        public const int Points = 114;

        /// <summary>The middle of the QRS complex, as the two analysed leads place it.</summary>
        public const int QrsPoint = 44;

        // A beat's slices first compare two leads each, and then add a part of one lead each. The parts are multiples of six points.
        private const int ComparedPerSlice = 2;
        private const int ComparingSlices = FrameHistory.Leads / ComparedPerSlice;
        private const int FirstPartPoints = 54;

        /// <summary>Three slices a lead. The last point has none after it, so the last three repeat the one before them.</summary>
        private const int SmoothedPerSlice = 39;
        private const int SmoothedPoints = Points - 3;

        private const int Stride = BeatCopy.BytesPerPoint;

        /// <summary>
        /// <see cref="Points"/> for each <see cref="Lead"/> in turn. They are microvolts once <see cref="Finish"/> is done: smoothed by (1, 2, 1) / 4,
        /// with no high-pass but the drift taken off, and zero about 90 ms before <see cref="QrsPoint"/>. Until then they are sums.
        /// </summary>
        public readonly short[] Microvolts = new short[FrameHistory.Leads * Points];

        /// <summary>By <see cref="Lead"/>.</summary>
        public readonly LeadAgreement[] Leads = new LeadAgreement[FrameHistory.Leads];

        /// <summary>The beats that were offered. A lead may have left some out.</summary>
        public int Beats;

        private readonly short[] _probes = new short[LeadAgreement.NewProbesAt + LeadAgreement.Probes];
        private int _qrsFrame;
        private int _shiftFrames;
        private int _takenLeads;
        private int _slice;

        // What one slice of smoothing hands on to the next.
        private int _levelQ8, _before, _here;

        public MedianBeat()
        {
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                Leads[lead] = new LeadAgreement();
            }
        }

        public void Clear() => Beats = 0;

        public void StartBeat(int qrsFrame, int shiftFrames)
        {
            Beats++;
            _qrsFrame = qrsFrame;
            _shiftFrames = shiftFrames;
            _takenLeads = 0;
            Rewind();
        }

        /// <summary>One slice. True when the beat is in.</summary>
        public bool Add(byte[] bytes)
        {
            int part = _slice - ComparingSlices;
            int lead = part >> 1;
            if (part < 0)
            {
                Compare(bytes, _slice * ComparedPerSlice);
            }
            else if (((_takenLeads >> lead) & 1) == 0)
            {
                // Neither of its parts is wanted.
                _slice++;
            }
            else if ((part & 1) == 0)
            {
                AddPoints(bytes, BeatCopy.At(lead, 0, _shiftFrames), lead * Points, FirstPartPoints);
            }
            else
            {
                AddPoints(bytes, BeatCopy.At(lead, FirstPartPoints, _shiftFrames), (lead * Points) + FirstPartPoints, Points - FirstPartPoints);
            }

            _slice++;
            return _slice == ComparingSlices + (2 * FrameHistory.Leads);
        }

        /// <summary>Call before <see cref="Finish"/>.</summary>
        public void Rewind() => _slice = 0;

        /// <summary>Turns a third of one lead into microvolts. True when all are done.</summary>
        public bool Finish()
        {
            short[] points = Microvolts;
            LeadAgreement lead = Leads[_slice / 3];
            int start = _slice / 3 * Points;
            int from = _slice % 3 * SmoothedPerSlice;
            int end = Integers.Min(from + SmoothedPerSlice, SmoothedPoints);
            int driftQ8 = lead.DriftQ8;
            if (from == 0)
            {
                // Each level serves three points, and is that of the middle one.
                _levelQ8 = (points[start + LeadAgreement.LevelPoint] << 8) - (driftQ8 * (LeadAgreement.LevelPoint - 2));
                _here = (short)(points[start] - (_levelQ8 >> 8));
                _before = _here;
            }

            Smooth(start + from, start + end, lead.Beats, driftQ8);
            for (int point = end; end == SmoothedPoints && point < Points; point++)
            {
                points[start + point] = points[start + end - 1];
            }

            _slice++;
            return _slice == 3 * FrameHistory.Leads;
        }

        private void Compare(byte[] bytes, int firstLead)
        {
            for (int lead = firstLead; lead < firstLead + ComparedPerSlice; lead++)
            {
                if (!Leads[lead].TryTake(bytes, BeatCopy.At(lead, 0, _shiftFrames), _qrsFrame, Beats == 1, _probes, lead))
                {
                    continue;
                }

                _takenLeads |= 1 << lead;
                if (Leads[lead].Beats == 1)
                {
                    Array.Clear(Microvolts, lead * Points, Points);
                }
            }
        }

        private void AddPoints(byte[] bytes, int at, int point, int count)
        {
            short[] points = Microvolts;
            for (int end = point + count; point < end; point += 6)
            {
                points[point] += (short)((bytes[at] << 8) + bytes[at + 1]);
                points[point + 1] += (short)((bytes[at + Stride] << 8) + bytes[at + (Stride + 1)]);
                points[point + 2] += (short)((bytes[at + (2 * Stride)] << 8) + bytes[at + ((2 * Stride) + 1)]);
                points[point + 3] += (short)((bytes[at + (3 * Stride)] << 8) + bytes[at + ((3 * Stride) + 1)]);
                points[point + 4] += (short)((bytes[at + (4 * Stride)] << 8) + bytes[at + ((4 * Stride) + 1)]);
                points[point + 5] += (short)((bytes[at + (5 * Stride)] << 8) + bytes[at + ((5 * Stride) + 1)]);
                at += 6 * Stride;
            }
        }

        /// <summary>The kernel leaves 10 % of 50 Hz and none of 60, and little that a record at 100 Hz would lack.</summary>
        private void Smooth(int point, int end, int beats, int driftQ8)
        {
            short[] points = Microvolts;

            // A step is 16 times 16 codes, and the kernel sums to 4.
            int gainQ10 = FrameHistory.MicrovoltsPer16CodesQ12 / beats;
            int levelQ8 = _levelQ8, stepQ8 = 3 * driftQ8;
            int a = _before, b = _here;
            for (; point < end; point += 3)
            {
                int level = levelQ8 >> 8;
                int c = (short)(points[point + 1] - level);
                points[point] = (short)((a + b + b + c) * gainQ10 >> 10);
                a = (short)(points[point + 2] - level);
                points[point + 1] = (short)((b + c + c + a) * gainQ10 >> 10);
                b = (short)(points[point + 3] - level);
                points[point + 2] = (short)((c + a + a + b) * gainQ10 >> 10);
                levelQ8 += stepQ8;
            }

            _levelQ8 = levelQ8;
            _before = a;
            _here = b;
        }
    }
}
