namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// The ST segment of one measured lead, read from the unfiltered frames. No high-pass touches it: the baseline is
    /// the straight line from a beat's PR segment to that of the next beat measured.
    /// </summary>
    internal sealed class StChannel
    {
        // The level is read at J + 60 ms. The early point is the first whose window is clear of the QRS complex.
        public const int EarlyMsAfterJ = 20;
        public const int LevelMsAfterJ = 60;

        /// <summary>The baseline is read this long before the QRS onset, so that the window stays clear of the Q wave.</summary>
        public const int BaselineMsBeforeOnset = 20;

        /// <summary>Frames read on either side of a point.</summary>
        public const int WindowReachFrames = 3;

        /// <summary>A choice: beyond this, most of a breath, a line says too little of the wander between two beats.</summary>
        private const int MaxSpanFrames = 3 * Timing.FramesPerSecond;

        /// <summary>A step of the baseline, or a level, beyond this is an artefact: half as much again as the 2 mV that monitors display.</summary>
        public const int MaxMicrovolts = 3000;

        /// <summary>One more than the median that the mean starts from, and few enough for a strip of 10 s.</summary>
        public const int MinBeats = 4;

        /// <summary>A choice: each beat averaged allows this much scatter between beats. Less would withhold the level under wander.</summary>
        private const int SpreadMicrovoltsPerBeat = 30;

        private const int WindowWeights = 10;
        private const int SlopeFrames = (LevelMsAfterJ - EarlyMsAfterJ) / Timing.MsPerFrame;

        /// <summary>The level at J + 20 ms.</summary>
        public readonly RobustMean Early = new();

        /// <summary>The level at J + 60 ms.</summary>
        public readonly RobustMean Level = new();

        private readonly int _offset;

        // The beat before, which waits for the end of its baseline.
        private bool _waiting;
        private int _baselineFrame;
        private int _baseline;
        private int _earlyFrames;
        private int _early;
        private int _level;
        private int _lastBeatSecond;

        public StChannel(Lead lead) => _offset = (int)lead * FrameHistory.BytesPerSample;

        public void Clear()
        {
            _waiting = false;
            Early.Clear();
            Level.Clear();
        }

        /// <summary>Whether there are enough beats, recent and in agreement.</summary>
        public bool IsMeasured(int second)
        {
            int beats = Level.Count;
            return beats >= MinBeats && second - _lastBeatSecond <= StMonitor.StaleSeconds && Level.SpreadMicrovolts < beats * SpreadMicrovoltsPerBeat;
        }

        /// <summary>Reads this beat's baseline, at an index of the raw frames that stands for <paramref name="frame"/>, and with it finishes the beat before.</summary>
        public void ReadBaseline(byte[] raw, int index, int frame, int second)
        {
            if (second - _lastBeatSecond > StMonitor.StaleSeconds)
            {
                Clear();
            }

            int baseline = Microvolts(raw, index);
            int span = frame - _baselineFrame;
            int drift = baseline - _baseline;
            if (_waiting && span > 0 && span <= MaxSpanFrames && IsPlausible(drift) && IsPlausible(_level))
            {
                Early.Add(_early - (drift * _earlyFrames / span));
                Level.Add(_level - (drift * (_earlyFrames + SlopeFrames) / span));
                _lastBeatSecond = second;
            }
            else if (Level.Count == 0)
            {
                _lastBeatSecond = second;
            }

            _waiting = false;
            _baselineFrame = frame;
            _baseline = baseline;
        }

        public void ReadSegment(byte[] raw, int baselineIndex, int jIndex)
        {
            int earlyIndex = jIndex + (EarlyMsAfterJ / Timing.MsPerFrame);
            _earlyFrames = earlyIndex - baselineIndex;
            _early = Microvolts(raw, earlyIndex) - _baseline;
            _level = Microvolts(raw, jIndex + (LevelMsAfterJ / Timing.MsPerFrame)) - _baseline;
            _waiting = true;
        }

        private static bool IsPlausible(int microvolts) => microvolts > -MaxMicrovolts && microvolts < MaxMicrovolts;

        /// <summary>The mean of seven frames weighted 1 1 2 2 2 1 1, which removes 50 Hz and 99 % of 60 Hz. Unrolled, as it runs 24 times a beat.</summary>
        private int Microvolts(byte[] raw, int middleIndex)
        {
            const int Next = FrameHistory.BytesPerFrame;
            int at = ((middleIndex - WindowReachFrames) * Next) + _offset;
            int sum = (sbyte)raw[at] + (sbyte)raw[at + Next] + (sbyte)raw[at + (5 * Next)] + (sbyte)raw[at + (6 * Next)]
                + (2 * ((sbyte)raw[at + (2 * Next)] + (sbyte)raw[at + (3 * Next)] + (sbyte)raw[at + (4 * Next)]));
            for (int lowerByte = 1; lowerByte < FrameHistory.BytesPerSample; lowerByte++)
            {
                at++;
                sum = (sum << 8) + raw[at] + raw[at + Next] + raw[at + (5 * Next)] + raw[at + (6 * Next)]
                    + (2 * (raw[at + (2 * Next)] + raw[at + (3 * Next)] + raw[at + (4 * Next)]));
            }

            return (sum / (WindowWeights * 16) * FrameHistory.MicrovoltsPer16CodesQ12) >> 12;
        }
    }
}
