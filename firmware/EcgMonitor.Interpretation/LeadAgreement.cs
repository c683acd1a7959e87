using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>Decides which beats one lead of the median takes, and follows its baseline. Levels are in steps of a sample's top 16 bits, 12.2 uV.</summary>
    internal sealed class LeadAgreement
    {
        /// <summary>A beat's level is the mean of this point, 96 ms before the middle of the QRS, and the next, half a period of the mains later.</summary>
        public const int LevelPoint = MedianBeat.QrsPoint - 12;

        // Beats are compared at every 13th point, which passes over the QRS complex: the nearest lie 56 ms before and 48 ms after its middle.
        public const int Probes = 8;
        private const int PointsPerProbe = 13;
        private const int FirstProbePoint = 11;

        /// <summary>The leads share one array: the probes of each one's last beat, and from here on those of the beat in hand.</summary>
        public const int NewProbesAt = FrameHistory.Leads * Probes;

        // One difference is far greater than another from this multiple on, plus 37 uV a probe for very clean leads. Both are choices.
        private const int OutlierRatio = 3;
        private const int OutlierSteps = 3 * Probes;

        private const int Stride = BeatCopy.BytesPerPoint;

        /// <summary>The beats that it has taken. 1 after <see cref="TryTake"/> means that those before are dropped.</summary>
        public int Beats;

        private int _leastDifference;
        private int _differenceSum;
        private int _firstFrame, _lastFrame;
        private int _firstLevel, _lastLevel;

        /// <summary>How far a beat lay from the one before it, on average; 0 after only one.</summary>
        public int NoiseMicrovolts => _differenceSum / Integers.Max(Beats - 1, 1) * FrameHistory.MicrovoltsPer16CodesQ12 / (Probes << 8);

        /// <summary>The slope of the beats' sum, a point. Their mean slope is taken to be that from the first one's level to the last one's.</summary>
        public int DriftQ8 => Beats == 1 ? 0 : (_lastLevel - _firstLevel) * Beats * (MedianBeat.FramesPerPoint << 8) / (_lastFrame - _firstFrame);

        /// <summary>False if the beat, whose first point is at <paramref name="at"/>, is an outlier in this lead.</summary>
        public bool TryTake(byte[] bytes, int at, int qrsFrame, bool isFirst, short[] probes, int lead)
        {
            int levelAt = at + (LevelPoint * Stride);
            int level = (((bytes[levelAt] << 24) >> 16) + bytes[levelAt + 1] + ((bytes[levelAt + Stride] << 24) >> 16) + bytes[levelAt + Stride + 1]) >> 1;
            int difference = Probe(bytes, at + (FirstProbePoint * Stride), level, probes, lead * Probes);
            if (isFirst)
            {
                Begin(qrsFrame, level, int.MaxValue, 0);
            }
            else if (Beats > 1 && difference > (OutlierRatio * _leastDifference) + OutlierSteps)
            {
                return false;
            }
            else if (Beats == 2 && _leastDifference > (OutlierRatio * difference) + OutlierSteps)
            {
                // The first beat was the outlier, and cannot be taken out of the sum without the second.
                Begin(qrsFrame, level, difference, difference);
            }
            else
            {
                _leastDifference = Integers.Min(_leastDifference, difference);
                _differenceSum = Beats == 1 ? difference : _differenceSum + difference;
            }

            Array.Copy(probes, NewProbesAt, probes, lead * Probes, Probes);
            _lastFrame = qrsFrame;
            _lastLevel = level;
            Beats++;
            return true;
        }

        /// <summary>Reads the beat's probes, and gives the sum of their distances from the last beat's.</summary>
        private static int Probe(byte[] bytes, int at, int level, short[] probes, int lastAt)
        {
            int sum = 0;
            for (int i = 0; i < Probes; i++)
            {
                int probe = (short)((bytes[at] << 8) + bytes[at + 1] - level);
                probes[NewProbesAt + i] = (short)probe;
                probe -= probes[lastAt + i];
                sum += probe < 0 ? -probe : probe;
                at += PointsPerProbe * Stride;
            }

            return sum;
        }

        private void Begin(int qrsFrame, int level, int leastDifference, int differenceSum)
        {
            Beats = 0;
            _firstFrame = qrsFrame;
            _firstLevel = level;
            _leastDifference = leastDifference;
            _differenceSum = differenceSum;
        }
    }
}
