using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>
    /// The patient's usual beat in all eight leads, from 352 ms before the middle of the QRS to 552 ms after it.
    /// A true median would need every beat in memory. So this is a mean in which a beat moves a point by at most twice
    /// what the beat before it differed in that lead, which gives an artefact as little say.
    /// </summary>
    internal sealed class MedianBeat
    {
        public const int FramesPerPoint = 2;
        public const int MsPerPoint = FramesPerPoint * Timing.MsPerFrame;
        public const int Points = 114;

        /// <summary>The middle of the QRS complex, as the two analysed leads place it.</summary>
        public const int QrsPoint = 44;

        /// <summary>A beat is read in the top 16 bits of its samples, 12.2 uV a step, and summed with these bits of a fraction.</summary>
        public const int FractionBits = 2;

        // A beat's level is the mean of four points from 104 ms before the middle of the QRS. They span a period of the mains.
        private const int LevelPoint = QrsPoint - 13;
        private const int LevelPoints = 1 << FractionBits;

        private const int AddedPointsPerSlice = Points / 4;
        private const int FinishedPointsPerSlice = Points / 3;

        /// <summary>50 uV, so that a very clean lead can still change.</summary>
        private const int LeastLimit = 16;

        /// <summary>
        /// <see cref="Points"/> for each <see cref="Lead"/> in turn. They are microvolts once <see cref="Finish"/> is done: smoothed by (1, 2, 1) / 4,
        /// with no high-pass but the drift taken off, and zero about 90 ms before <see cref="QrsPoint"/>. Until then they are quarters of a step.
        /// </summary>
        public readonly short[] Microvolts = new short[FrameHistory.Leads * Points];

        /// <summary>By <see cref="Lead"/>: how far a beat's points lay from those of the beats before it, on average.</summary>
        public readonly int[] NoiseMicrovolts = new int[FrameHistory.Leads];

        public int Beats;

        // By lead, in quarters of a step.
        private readonly int[] _limits = new int[FrameHistory.Leads];
        private readonly int[] _deviationSums = new int[FrameHistory.Leads];
        private readonly int[] _firstLevels = new int[FrameHistory.Leads];
        private readonly int[] _levels = new int[FrameHistory.Leads];
        private int _firstFrame;
        private int _lastFrame;
        private int _shiftFrames;
        private int _lead;
        private int _point;
        private int _deviation;
        private int _pointBefore;

        public void Clear() => Beats = 0;

        public void StartBeat(int qrsFrame, int shiftFrames)
        {
            Beats++;
            if (Beats == 1)
            {
                _firstFrame = qrsFrame;
            }

            _lastFrame = qrsFrame;
            _shiftFrames = shiftFrames;
            _lead = 0;
            _point = 0;
        }

        /// <summary>Adds a part of one lead. True when the beat is in.</summary>
        public bool Add(byte[] bytes)
        {
            int lead = _lead;
            if (_point == 0)
            {
                BeginLead(bytes, lead);
            }

            // The first two slices take the points that are left over.
            int count = _point < 2 * AddedPointsPerSlice ? AddedPointsPerSlice + 1 : AddedPointsPerSlice;
            int from = (lead * Points) + _point;
            int at = BeatCopy.At(lead, _point, _shiftFrames);
            if (Beats == 1)
            {
                Set(bytes, at, from, from + count, _levels[lead]);
            }
            else
            {
                _deviation += Move(bytes, at, from, from + count, _levels[lead], _limits[lead]);
            }

            _point += count;
            if (_point == Points)
            {
                EndLead(lead);
            }

            return _lead == FrameHistory.Leads;
        }

        /// <summary>It takes two beats or more.</summary>
        public void StartFinish()
        {
            _lead = 0;
            _point = 0;
        }

        /// <summary>Turns a part of one lead into microvolts. True when all are done.</summary>
        /// <remarks>The smoothing leaves 10 % of 50 Hz and none of 60, and little that a record at 100 Hz would lack.</remarks>
        public bool Finish()
        {
            short[] points = Microvolts;
            int lead = _lead;
            int at = (lead * Points) + _point;
            int end = at + FinishedPointsPerSlice;
            int last = (lead * Points) + Points - 1;
            int before = _point == 0 ? points[at] : _pointBefore;
            int here = points[at];

            // The beats' mean slope is that from the first one's level to the last one's. The kernel's sum has 2 more bits, and the slope 4 more again.
            int slopeQ4 = (_levels[lead] - _firstLevels[lead]) * (FramesPerPoint << 6) / (_lastFrame - _firstFrame);
            int driftQ4 = slopeQ4 * (_point - LevelPoint - 1);
            for (; at < end; at++)
            {
                int after = at < last ? points[at + 1] : here;
                points[at] = (short)(((before + here + here + after - (driftQ4 >> 4)) * FrameHistory.MicrovoltsPer16CodesQ12) >> 12);
                driftQ4 += slopeQ4;
                before = here;
                here = after;
            }

            _pointBefore = before;
            _point += FinishedPointsPerSlice;
            if (_point == Points)
            {
                NoiseMicrovolts[lead] = (_deviationSums[lead] / (Beats - 1) * FrameHistory.MicrovoltsPer16CodesQ12) >> 10;
                _point = 0;
                _lead++;
            }

            return _lead == FrameHistory.Leads;
        }

        private void BeginLead(byte[] bytes, int lead)
        {
            int level = 0;
            int at = BeatCopy.At(lead, LevelPoint, _shiftFrames);
            for (int i = 0; i < LevelPoints; i++)
            {
                level += ((bytes[at] << 24) >> 16) | bytes[at + 1];
                at += BeatCopy.BytesPerPoint;
            }

            _levels[lead] = level;
            _deviation = 0;
        }

        private void EndLead(int lead)
        {
            if (Beats == 1)
            {
                _firstLevels[lead] = _levels[lead];
                _deviationSums[lead] = 0;
                _limits[lead] = short.MaxValue;
            }
            else
            {
                int deviation = _deviation / Points;
                _deviationSums[lead] += deviation;
                _limits[lead] = LeastLimit + (2 * deviation);
            }

            _point = 0;
            _lead++;
        }

        // A swing of over 100 mV wraps. The beats then differ so much that the lead is found poor.
        private void Set(byte[] bytes, int at, int point, int end, int level)
        {
            short[] points = Microvolts;
            for (; point < end; point++)
            {
                points[point] = (short)(((((bytes[at] << 24) >> 16) | bytes[at + 1]) << FractionBits) - level);
                at += BeatCopy.BytesPerPoint;
            }
        }

        /// <summary>Moves the points towards the beat's, and gives the sum of their distances.</summary>
        private int Move(byte[] bytes, int at, int point, int end, int level, int limit)
        {
            short[] points = Microvolts;
            int beats = Beats;
            int lowest = -limit;
            int deviation = 0;
            for (; point < end; point++)
            {
                int old = points[point];
                int change = ((((bytes[at] << 24) >> 16) | bytes[at + 1]) << FractionBits) - level - old;
                if (change > 0)
                {
                    deviation += change;
                    if (change > limit)
                    {
                        change = limit;
                    }
                }
                else
                {
                    deviation -= change;
                    if (change < lowest)
                    {
                        change = lowest;
                    }
                }

                points[point] = (short)(old + (change / beats));
                at += BeatCopy.BytesPerPoint;
            }

            return deviation;
        }
    }
}
