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

        private readonly FrameHistory _history;
        private readonly int _offset;

        // The beat before, which waits for the end of its baseline.
        private bool _waiting;
        private int _baselineFrame;
        private int _baseline;
        private int _earlyFrames;
        private int _early;
        private int _level;
        private int _lastBeatSecond;

        public StChannel(FrameHistory history, Lead lead)
        {
            _history = history;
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

        /// <summary>Reads this beat's baseline, and with it finishes the beat before.</summary>
        public void ReadBaseline(int frame, int second)
        {
            int baseline = Microvolts(frame);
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

        public void ReadSegment(int jFrame)
        {
            int earlyFrame = jFrame + (EarlyMsAfterJ / Timing.MsPerFrame);
            _earlyFrames = earlyFrame - _baselineFrame;
            _early = Microvolts(earlyFrame) - _baseline;
            _level = Microvolts(jFrame + (LevelMsAfterJ / Timing.MsPerFrame)) - _baseline;
            _waiting = true;
        }

        private static bool IsPlausible(int microvolts) => microvolts > -MaxMicrovolts && microvolts < MaxMicrovolts;

        /// <summary>The mean of seven frames, weighted by the digits 1122211, which removes 50 Hz and 99 % of 60 Hz.</summary>
        private int Microvolts(int middleFrame)
        {
            byte[] bytes = _history.Bytes;
            int at = (((middleFrame - WindowReachFrames) & FrameHistory.Mask) * FrameHistory.BytesPerFrame) + _offset;
            int sum = 0;
            for (int weights = 0x1122211; weights != 0; weights >>= 4)
            {
                sum += (weights & 0xF) * (((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 8);
                at = (at + FrameHistory.BytesPerFrame) % (FrameHistory.Frames * FrameHistory.BytesPerFrame);
            }

            return (sum / (10 * 16) * FrameHistory.MicrovoltsPer16CodesQ12) >> 12;
        }
    }
}
