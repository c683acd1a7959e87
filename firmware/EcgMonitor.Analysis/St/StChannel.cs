namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// The ST segment of one measured lead, read from the unfiltered frames. No high-pass touches it: the baseline is
    /// the straight line from a beat's PR segment to that of the next beat measured.
    /// </summary>
    internal sealed class StChannel
    {
        public const int EarlyMsAfterJ = 20;
        public const int LevelMsAfterJ = 60;

        /// <summary>The baseline is read this long before the QRS onset, so that the window stays clear of the Q wave.</summary>
        public const int BaselineMsBeforeOnset = 20;

        /// <summary>Frames read on either side of a point.</summary>
        private const int WindowReachFrames = 3;

        /// <summary>Beyond this, a line says too little of the wander between two beats.</summary>
        private const int MaxSpanFrames = 3 * Timing.FramesPerSecond;

        /// <summary>A step of the baseline, or a level, beyond this is an artefact.</summary>
        private const int MaxMicrovolts = 3000;

        private const int MinBeats = 4;

        /// <summary>Each beat averaged allows this much scatter between beats.</summary>
        private const int SpreadMicrovoltsPerBeat = 30;

        private const int StaleSeconds = 15;

        /// <summary>The level at J + 20 ms.</summary>
        public readonly RobustMean Early = new();

        /// <summary>The level at J + 60 ms.</summary>
        public readonly RobustMean Level = new();

        private readonly BeatCopy _copy;
        private readonly int _offset;

        // The beat before, which waits for the end of its baseline.
        private bool _waiting;
        private int _baselineFrame;
        private int _baseline;
        private int _earlyFrames;
        private int _early;
        private int _level;
        private int _lastBeatSecond;

        public StChannel(BeatCopy copy, Lead lead)
        {
            _copy = copy;
            _offset = (int)lead * FrameHistory.BytesPerSample;
        }

        public void Clear()
        {
            _waiting = false;
            Early.Count = 0;
            Level.Count = 0;
        }

        /// <summary>Whether there are enough beats, recent and in agreement. Forgets stale ones.</summary>
        public bool IsMeasured(int second)
        {
            if (second - _lastBeatSecond > StaleSeconds)
            {
                Clear();
            }

            RobustMean level = Level;
            return level.Count >= MinBeats && level.Spread < level.Count * SpreadMicrovoltsPerBeat;
        }

        /// <summary>Reads this beat's baseline, at an index of the copy that stands for <paramref name="frame"/>, and with it finishes the beat before.</summary>
        public void ReadBaseline(int index, int frame, int second)
        {
            int baseline = Microvolts(index);
            int span = frame - _baselineFrame;
            int drift = baseline - _baseline;
            if (_waiting && span > 0 && span <= MaxSpanFrames && IsPlausible(drift) && IsPlausible(_level))
            {
                Early.Add(_early - (drift * _earlyFrames / span));
                Level.Add(_level - (drift * (_earlyFrames + ((LevelMsAfterJ - EarlyMsAfterJ) / Timing.MsPerFrame)) / span));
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

        public void ReadSegment(int baselineIndex, int jIndex)
        {
            int earlyIndex = jIndex + (EarlyMsAfterJ / Timing.MsPerFrame);
            _earlyFrames = earlyIndex - baselineIndex;
            _early = Microvolts(earlyIndex) - _baseline;
            _level = Microvolts(jIndex + (LevelMsAfterJ / Timing.MsPerFrame)) - _baseline;
            _waiting = true;
        }

        private static bool IsPlausible(int microvolts) => microvolts > -MaxMicrovolts && microvolts < MaxMicrovolts;

        /// <summary>The mean of seven frames weighted 1 1 2 2 2 1 1, which removes 50 Hz and 99 % of 60 Hz. Unrolled, as it runs 24 times a beat.</summary>
        private int Microvolts(int middleIndex)
        {
            const int Next = FrameHistory.BytesPerFrame;
            byte[] raw = _copy.Raw;
            int at = ((middleIndex - WindowReachFrames) * Next) + _offset;
            int sum = (sbyte)raw[at] + (sbyte)raw[at + Next] + (sbyte)raw[at + (5 * Next)] + (sbyte)raw[at + (6 * Next)]
                + (2 * ((sbyte)raw[at + (2 * Next)] + (sbyte)raw[at + (3 * Next)] + (sbyte)raw[at + (4 * Next)]));
            for (int last = at + FrameHistory.BytesPerSample - 1; at++ < last;)
            {
                sum = (sum << 8) + raw[at] + raw[at + Next] + raw[at + (5 * Next)] + raw[at + (6 * Next)]
                    + (2 * (raw[at + (2 * Next)] + raw[at + (3 * Next)] + raw[at + (4 * Next)]));
            }

            return (sum / (10 * 16) * FrameHistory.MicrovoltsPer16CodesQ12) >> 12;
        }
    }
}
