using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Watches the two leads' waveforms for a ventricular oscillation, one slice a call. It needs no beats and no learning.</summary>
    internal sealed class VfDetector
    {
        /// <summary>The score of a lead that is missing, faint or not yet seen for four seconds.</summary>
        public const int NoScore = int.MinValue;

        // Each second, the score's excess over Neutral is added to the evidence, within these bounds.
        private const int Neutral = -2 * VfScore.One;
        private const int MostFor = 3 * VfScore.One;
        private const int MostAgainst = 3 * VfScore.One;
        private const int Enough = 6 * VfScore.One;
        private const int MostEvidence = 10 * VfScore.One;

        private const int UnmistakableScore = 2 * VfScore.One;

        /// <summary>The rings hold two seconds, and the lag of the leakage takes a segment of them.</summary>
        private const int LongestBacklogFrames = 4 * LeadWaveform.SegmentFrames;

        public readonly LeadWaveform First, Second;

        /// <summary>Cross-validation puts other weights here.</summary>
        public short[] Weights = VfTable.Weights;

        public int FirstScore, SecondScore;

        /// <summary>The leads show fibrillation, flutter, or a tachycardia that looks like them.</summary>
        public bool Oscillating;

        /// <summary>The last score leaves no doubt, whatever the beats say.</summary>
        public bool Unmistakable;

        /// <summary>The frame that the next segment follows.</summary>
        public int Start;

        private Stage _stage;
        private int _evidence;
        private int _segments;

        public VfDetector(LeadSignal first, LeadSignal second)
        {
            First = new LeadWaveform(first);
            Second = new LeadWaveform(second);
        }

        private enum Stage
        {
            AddFirst,
            SummariseFirst,
            ScoreFirst,
            AddSecond,
            SummariseSecond,
            ScoreSecond,
        }

        public void Reset(int frame)
        {
            First.Reset();
            Second.Reset();
            FirstScore = SecondScore = NoScore;
            Oscillating = Unmistakable = false;
            Start = frame;
            _stage = Stage.AddFirst;
            _evidence = _segments = 0;
        }

        /// <summary>Call when the rings reach more than a segment beyond <see cref="Start"/>. True when that segment is done with.</summary>
        public bool Step(int now)
        {
            switch (_stage)
            {
                case Stage.AddFirst:
                    Start = now - Start > LongestBacklogFrames ? now - LeadWaveform.SegmentFrames - 1 : Start;
                    _stage = First.Add(Start, now) ? Stage.SummariseFirst : Stage.AddSecond;
                    return false;
                case Stage.SummariseFirst:
                    FirstScore = NoScore;
                    _stage = First.Summarise() ? Stage.ScoreFirst : Stage.AddSecond;
                    return false;
                case Stage.ScoreFirst:
                    FirstScore = VfScore.Of(First.Features, Weights);
                    _stage = Stage.AddSecond;
                    return false;
                case Stage.AddSecond:
                    _stage = Stage.SummariseSecond;
                    return !Second.Add(Start, now) && EndSegment();
                case Stage.SummariseSecond:
                    SecondScore = NoScore;
                    _stage = Stage.ScoreSecond;
                    return !Second.Summarise() && EndSegment();
                default:
                    SecondScore = VfScore.Of(Second.Features, Weights);
                    return EndSegment();
            }
        }

        private bool EndSegment()
        {
            _stage = Stage.AddFirst;
            Start += LeadWaveform.SegmentFrames;
            if (++_segments == LeadWaveform.SegmentsPerStretch)
            {
                _segments = 0;
                Weigh(First.Empty ? NoScore : FirstScore, Second.Empty ? NoScore : SecondScore);
            }

            return true;
        }

        private void Weigh(int first, int second)
        {
            int score = first == NoScore ? second : second == NoScore ? first : (first + second) >> 1;
            int excess = score == NoScore ? -MostAgainst : Integers.Clamp(score - Neutral, -MostAgainst, MostFor);
            Unmistakable = score > UnmistakableScore;
            _evidence = Integers.Clamp(_evidence + excess, 0, MostEvidence);
            Oscillating = _evidence >= Enough || (Oscillating && _evidence > 0);
        }
    }
}
