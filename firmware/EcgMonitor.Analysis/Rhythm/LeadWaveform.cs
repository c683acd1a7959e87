using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Describes the last four seconds of one lead without looking for beats. It reads every fifth frame, a segment at a time;
    /// three segments make a stretch of about a second, and four stretches the window.
    /// </summary>
    internal sealed class LeadWaveform
    {
        public const int SegmentFrames = 320 / Timing.MsPerFrame;
        public const int SegmentsPerStretch = 3;
        public const int Stretches = 4;
        public const int FeatureCount = (int)WaveFeature.Range + 1;
        public const int Unmeasured = int.MaxValue;

        /// <summary>50 samples a second hold all of the filtered signal, which ends at about 13 Hz.</summary>
        private const int Stride = 5;
        private const int SegmentSamples = SegmentFrames / Stride;
        private const int WindowSamples = Stretches * SegmentsPerStretch * SegmentSamples;

        /// <summary>A lead whose mean size is under this has nothing to judge. It is a sine wave of some 70 uV peak to peak.</summary>
        private const int FaintMicrovolts = 18;

        // Broadband noise leaves little after filtering, yet beats are missed in it. Above this mean step in 20 ms, which a P wave
        // or fine VF keeps well under, a segment could hide a complex of so many steps. Empirical: higher calls white noise asystole.
        private const int NoisyStepMicrovolts = 75;
        private const int HiddenSteps = 12;

        // Half periods of 10 Hz and of 2 Hz, in frames.
        private const int ShortestLag = 12;
        private const int LongestLag = 64;

        /// <summary>After so many segments without signal, the window no longer describes the present.</summary>
        private const int LongestBreakSegments = 6;

        // A stretch's row holds the features that are sums, then the extremes of the wide-band signal.
        private const int Summed = (int)WaveFeature.LargestSlope;
        private const int RowTop = Summed;
        private const int RowBottom = Summed + 1;
        private const int RowLength = Summed + 2;

        /// <summary>The window's features by <see cref="WaveFeature"/>, after <see cref="Summarise"/>.</summary>
        public readonly int[] Features = new int[FeatureCount];

        /// <summary>The largest complex that the last segment could hold: its size after filtering, or more where noise would hide one. 0 without a lead, <see cref="Unmeasured"/> across a jump or a gap.</summary>
        public int LargestMicrovolts;

        private readonly LeadSignal _signal;
        private readonly int[] _rows = new int[Stretches * RowLength];
        private int _row;
        private int _segments;
        private int _stretches;
        private int _missedSegments;
        private int _lagFrames;
        private int _lastTravel;

        public LeadWaveform(LeadSignal signal)
        {
            _signal = signal;
            Reset();
        }

        /// <summary>There has been no signal for a while, so that earlier features no longer hold.</summary>
        public bool Empty => _stretches < Stretches;

        public Lead Lead => _signal.Lead;

        public void Reset()
        {
            LargestMicrovolts = 0;
            _row = 0;
            _segments = 0;
            _stretches = 0;
            _missedSegments = 0;
            _lastTravel = 0;
            _lagFrames = 2 * ShortestLag;
        }

        /// <summary>Takes the segment after <paramref name="start"/>, when the rings reach <paramref name="now"/>. True if that ends a stretch.</summary>
        public bool Add(int start, int now)
        {
            if (_signal.Lead == Lead.None || (_signal.SteadyBlocks + 1) * Timing.BlockFrames < now - start)
            {
                LargestMicrovolts = _signal.Lead == Lead.None ? 0 : Unmeasured;
                _missedSegments = Integers.Min(_missedSegments + 1, LongestBreakSegments);
                if (_missedSegments == LongestBreakSegments)
                {
                    _stretches = 0;
                }

                return false;
            }

            _missedSegments = 0;
            if (_segments == 0)
            {
                System.Array.Clear(_rows, _row, Summed);
                _rows[_row + RowTop] = int.MinValue;
                _rows[_row + RowBottom] = int.MaxValue;
            }

            Measure(start & LeadSignal.Mask);
            _segments++;
            return _segments == SegmentsPerStretch;
        }

        /// <summary>Call when a stretch has ended. True if <see cref="Features"/> describe a whole window that is not too faint.</summary>
        public bool Summarise()
        {
            int[] rows = _rows, features = Features;
            _segments = 0;
            _row = (_row + RowLength) % rows.Length;
            _stretches = Integers.Min(_stretches + 1, Stretches);
            if (_stretches < Stretches)
            {
                return false;
            }

            for (int i = 0; i < Summed; i++)
            {
                features[i] = rows[i] + rows[i + RowLength] + rows[i + (2 * RowLength)] + rows[i + (3 * RowLength)];
            }

            int slope = 0, top = int.MinValue, bottom = int.MaxValue;
            for (int row = 0; row < rows.Length; row += RowLength)
            {
                slope = Integers.Max(slope, rows[row + (int)WaveFeature.StretchSlopes]);
                top = Integers.Max(top, rows[row + RowTop]);
                bottom = Integers.Min(bottom, rows[row + RowBottom]);
            }

            // The small shares that are added keep a logarithm from making much of a chance zero.
            int size = features[(int)WaveFeature.Size], travel = features[(int)WaveFeature.Travel];
            features[(int)WaveFeature.LargestSlope] = slope;
            features[(int)WaveFeature.Range] = top - bottom;
            features[(int)WaveFeature.Lopsidedness] = Integers.Abs(features[(int)WaveFeature.Lopsidedness]) + (features[(int)WaveFeature.Spans] >> 5);
            features[(int)WaveFeature.Unevenness] += travel >> 5;
            features[(int)WaveFeature.Leakage] += size >> 4;

            // A sine wave's half period is pi times its size over its travel, in samples.
            _lagFrames = Integers.Clamp((size >> 4) * 22 * Stride / (7 * ((travel >> 4) + 1)), ShortestLag, LongestLag);
            return size >= FaintMicrovolts * WindowSamples;
        }

        // One loop on locals, because a call or a field costs the interpreter as much as several sums.
        private void Measure(int index)
        {
            int[] filtered = _signal.Filtered, wide = _signal.Wide;
            int lag = _lagFrames, end = (index + SegmentFrames) & LeadSignal.Mask;
            int lastX = filtered[index], lastW = wide[index];
            int size = 0, travel = 0, wideTravel = 0, leakage = 0, slope = 0, high = lastX, low = lastX, top = lastW, bottom = lastW;
            do
            {
                index = (index + Stride) & LeadSignal.Mask;
                int x = filtered[index], w = wide[index];
                size += x < 0 ? -x : x;
                int step = x + filtered[(index - lag) & LeadSignal.Mask];
                leakage += step < 0 ? -step : step;
                if (x > lastX)
                {
                    travel += x - lastX;
                    if (x > high)
                    {
                        high = x;
                        top = w;
                    }
                }
                else
                {
                    travel += lastX - x;
                    if (x < low)
                    {
                        low = x;
                        bottom = w;
                    }
                }

                step = w > lastW ? w - lastW : lastW - w;
                wideTravel += step;
                if (step > slope)
                {
                    slope = step;
                }

                lastX = x;
                lastW = w;
            }
            while (index != end);

            int[] rows = _rows;
            int row = _row;
            int meanStep = wideTravel / SegmentSamples;
            LargestMicrovolts = meanStep > NoisyStepMicrovolts ? Integers.Max(high - low, HiddenSteps * meanStep) : high - low;
            rows[row + (int)WaveFeature.Size] += size;
            rows[row + (int)WaveFeature.Travel] += travel;
            rows[row + (int)WaveFeature.WideTravel] += wideTravel;
            rows[row + (int)WaveFeature.Leakage] += leakage;
            rows[row + (int)WaveFeature.Spans] += high - low;
            rows[row + (int)WaveFeature.Lopsidedness] += high + low;
            rows[row + (int)WaveFeature.Unevenness] += travel > _lastTravel ? travel - _lastTravel : _lastTravel - travel;
            rows[row + (int)WaveFeature.SegmentSlopes] += slope;
            _lastTravel = travel;
            KeepExtremes(slope, top, bottom);
        }

        private void KeepExtremes(int slope, int top, int bottom)
        {
            int[] rows = _rows;
            int row = _row;
            if (slope > rows[row + (int)WaveFeature.StretchSlopes])
            {
                rows[row + (int)WaveFeature.StretchSlopes] = slope;
            }

            if (top > rows[row + RowTop])
            {
                rows[row + RowTop] = top;
            }

            if (bottom < rows[row + RowBottom])
            {
                rows[row + RowBottom] = bottom;
            }
        }
    }
}
