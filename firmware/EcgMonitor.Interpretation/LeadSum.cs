using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// One lead of the median beat. It sums the top 16 bits of the samples, 12.2 uV a step, and lets the sums wrap: the electrode's offset
    /// drops out of any difference between two of them. Slices are what the device lacks, so the loops are unrolled.
    /// </summary>
    internal sealed class LeadSum
    {
        private const int Points = MedianBeat.Points;
        private const int Stride = BeatCopy.BytesPerPoint;

        /// <summary>A beat's level is the mean of this point, 96 ms before the middle of the QRS, and the next, half a period of the mains later.</summary>
        private const int LevelPoint = MedianBeat.QrsPoint - 12;

        // Beats are compared at every 13th point, which passes over the QRS complex: the nearest lie 56 ms before and 48 ms after its middle.
        private const int Probes = 8;
        private const int PointsPerProbe = 13;
        private const int FirstProbePoint = 11;

        // One difference is far greater than another from this multiple on, plus 37 uV a probe for very clean leads. Both are choices.
        private const int OutlierRatio = 3;
        private const int OutlierSteps = 3 * Probes;

        /// <summary>The first slice also compares the beat, so it adds fewer points. A multiple of six.</summary>
        private const int FirstAddedPoints = 42;

        /// <summary>The beats in the sums.</summary>
        public int Beats;

        private readonly short[] _points;
        private readonly int _start;

        // The probes of the last beat that was taken, and of the one in hand.
        private short[] _lastProbes = new short[Probes];
        private short[] _probes = new short[Probes];

        private int _leastDifference;
        private int _differenceSum;
        private int _differences;
        private int _firstFrame, _lastFrame;
        private int _firstLevel, _lastLevel;

        // What FinishFirstHalf hands on.
        private int _levelQ8, _slopeQ8, _before, _here;

        public LeadSum(short[] points, int lead)
        {
            _points = points;
            _start = lead * Points;
        }

        /// <summary>0 after only one beat.</summary>
        public int NoiseMicrovolts => _differences == 0 ? 0 : _differenceSum / _differences * FrameHistory.MicrovoltsPer16CodesQ12 / (Probes << 8);

        /// <summary>Adds the start of a beat, unless it is an outlier in this lead. If true, <see cref="AddRest"/> must follow.</summary>
        public bool TryBegin(byte[] bytes, int at, int qrsFrame, bool isFirst)
        {
            int levelAt = at + (LevelPoint * Stride);
            int level = (((bytes[levelAt] << 24) >> 16) + bytes[levelAt + 1] + ((bytes[levelAt + Stride] << 24) >> 16) + bytes[levelAt + Stride + 1]) >> 1;
            int difference = Probe(bytes, at + (FirstProbePoint * Stride), level);
            if (isFirst)
            {
                Clear(qrsFrame, level);
            }
            else if (Beats > 1 && difference > (OutlierRatio * _leastDifference) + OutlierSteps)
            {
                return false;
            }
            else
            {
                if (Beats == 2 && _leastDifference > (OutlierRatio * difference) + OutlierSteps)
                {
                    // The first beat was the outlier.
                    Clear(qrsFrame, level);
                }

                _leastDifference = difference < _leastDifference ? difference : _leastDifference;
                _differenceSum += difference;
                _differences++;
            }

            short[] probes = _probes;
            _probes = _lastProbes;
            _lastProbes = probes;
            _lastFrame = qrsFrame;
            _lastLevel = level;
            Beats++;
            Add(bytes, at, _start, _start + FirstAddedPoints);
            return true;
        }

        public void AddRest(byte[] bytes, int at) => Add(bytes, at + (FirstAddedPoints * Stride), _start + FirstAddedPoints, _start + Points);

        /// <summary>The beats' mean slope is taken to be that from the first one's level to the last one's.</summary>
        public void FinishFirstHalf()
        {
            int frames = _lastFrame - _firstFrame;
            _slopeQ8 = frames == 0 ? 0 : (_lastLevel - _firstLevel) * Beats * (MedianBeat.FramesPerPoint << 8) / frames;
            _levelQ8 = (_points[_start + LevelPoint] << 8) - (_slopeQ8 * (LevelPoint - 2));
            _here = (short)(_points[_start] - (_levelQ8 >> 8));
            _before = _here;
            Smooth(_start, _start + (Points / 2));
        }

        public void FinishSecondHalf()
        {
            // The last point has none after it, so the last three repeat the one before them.
            int end = _start + Points - 3;
            Smooth(_start + (Points / 2), end);
            short[] points = _points;
            short last = points[end - 1];
            points[end] = last;
            points[end + 1] = last;
            points[end + 2] = last;
        }

        private void Clear(int qrsFrame, int level)
        {
            Array.Clear(_points, _start, Points);
            Beats = 0;
            _firstFrame = qrsFrame;
            _firstLevel = level;
            _leastDifference = int.MaxValue;
            _differenceSum = 0;
            _differences = 0;
        }

        /// <summary>Reads the beat's probes, and gives the sum of their distances from the last beat's.</summary>
        private int Probe(byte[] bytes, int at, int level)
        {
            short[] probes = _probes, lastProbes = _lastProbes;
            int sum = 0;
            for (int i = 0; i < Probes; i++)
            {
                int probe = (short)((bytes[at] << 8) + bytes[at + 1] - level);
                probes[i] = (short)probe;
                probe -= lastProbes[i];
                sum += probe < 0 ? -probe : probe;
                at += PointsPerProbe * Stride;
            }

            return sum;
        }

        private void Add(byte[] bytes, int at, int point, int end)
        {
            short[] points = _points;
            for (; point < end; point += 6)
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
        private void Smooth(int point, int end)
        {
            short[] points = _points;

            // A step is 16 times 16 codes, and the kernel sums to 4.
            int gainQ10 = FrameHistory.MicrovoltsPer16CodesQ12 / Beats;
            int levelQ8 = _levelQ8, stepQ8 = 3 * _slopeQ8;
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
