using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Leads;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Watches the two leads' waveforms for a ventricular oscillation, one slice a call. It needs no beats and no learning.
    /// While no lead can be scored its evidence stands as it was.
    /// </summary>
    internal sealed class VfDetector
    {
        /// <summary>The score of a lead that is missing, or not yet seen for four seconds.</summary>
        private const int NoScore = int.MinValue;

        /// <summary>The score of a lead with too little on it to judge.</summary>
        private const int FaintScore = NoScore + 1;

        // Each second, the score's excess over Neutral is added to the evidence, within these bounds. Empirical: two seconds of
        // clear VF are enough, four without it undo the most, and no single second decides.
        private const int Neutral = -2 * VfScore.One;
        private const int LargestStep = 3 * VfScore.One;
        private const int Enough = 6 * VfScore.One;
        private const int MostEvidence = 10 * VfScore.One;

        /// <summary>Odds of 7 to 1.</summary>
        private const int UnmistakableScore = 2 * VfScore.One;

        /// <summary>The rings hold two seconds, and the lag of the leakage takes a segment of them.</summary>
        private const int LongestBacklogFrames = 4 * LeadWaveform.SegmentFrames;

        public readonly LeadWaveform First, Second;

        /// <summary>The leads show fibrillation, flutter, or a tachycardia that looks like them.</summary>
        public bool Oscillating;

        private short[] _weights = VfTable.Weights;
        private Stage _stage;
        private int _firstScore, _secondScore;
        private int _evidence;
        private int _segments;
        private bool _scored;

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
            Weigh,
        }

        /// <summary>The last score leaves no doubt, whatever the beats say.</summary>
        public bool Unmistakable { get; private set; }

        /// <summary>Whether <see cref="Oscillating"/> rests on a score of the last second.</summary>
        public bool IsCurrent { get; private set; }

        /// <summary>The frame that the next segment follows.</summary>
        public int StartFrame { get; private set; }

        /// <summary>For cross-validation: another fit takes the shipped one's place.</summary>
        public void UseWeights(short[] weights) => _weights = weights;

        public void Reset(int frame)
        {
            First.Reset();
            Second.Reset();
            _firstScore = NoScore;
            _secondScore = NoScore;
            Oscillating = false;
            Unmistakable = false;
            _evidence = 0;
            _segments = 0;
            _scored = false;
            _stage = Stage.AddFirst;
            ResumeAt(frame);
        }

        /// <summary>There was no signal until this frame.</summary>
        public void ResumeAt(int frame)
        {
            StartFrame = frame;
            IsCurrent = false;
        }

        /// <summary>
        /// Call when the rings reach more than a segment beyond <see cref="StartFrame"/>. True when that segment is done with.
        /// The <paramref name="ignoredLeads"/> count as faint.
        /// </summary>
        public bool Step(int now, int ignoredLeads)
        {
            switch (_stage)
            {
                case Stage.AddFirst:
                    if (now - StartFrame > LongestBacklogFrames)
                    {
                        StartFrame = now - LeadWaveform.SegmentFrames - 1;
                    }

                    _stage = First.Add(StartFrame, now) ? Stage.SummariseFirst : Stage.AddSecond;
                    return false;
                case Stage.SummariseFirst:
                    _firstScore = FaintScore;
                    _stage = Summarise(First) ? Stage.ScoreFirst : Stage.AddSecond;
                    return false;
                case Stage.ScoreFirst:
                    _firstScore = VfScore.Of(First.Features, _weights);
                    _stage = Stage.AddSecond;
                    return false;
                case Stage.AddSecond:
                    if (Second.Add(StartFrame, now))
                    {
                        _stage = Stage.SummariseSecond;
                        return false;
                    }

                    break;
                case Stage.SummariseSecond:
                    _secondScore = FaintScore;
                    if (Summarise(Second))
                    {
                        _stage = Stage.ScoreSecond;
                        return false;
                    }

                    break;
                case Stage.ScoreSecond:
                    _secondScore = VfScore.Of(Second.Features, _weights);
                    break;
                case Stage.Weigh:
                    EndStretch(ignoredLeads);
                    return EndSegment();
            }

            _segments++;
            if (_segments < LeadWaveform.SegmentsPerStretch)
            {
                return EndSegment();
            }

            _stage = Stage.Weigh;
            return false;
        }

        /// <summary>The mean of two scores, or else the one that says more.</summary>
        private static int Combine(int first, int second)
        {
            if (first > FaintScore && second > FaintScore)
            {
                return (first + second) >> 1;
            }

            return Integers.Max(first, second);
        }

        private static int Counted(LeadWaveform lead, int score, int ignoredLeads)
        {
            if (lead.Empty)
            {
                return NoScore;
            }

            return (LeadChooser.Bit(lead.Lead) & ignoredLeads) != 0 ? FaintScore : score;
        }

        private bool Summarise(LeadWaveform lead)
        {
            _scored = true;
            return lead.Summarise();
        }

        private bool EndSegment()
        {
            _stage = Stage.AddFirst;
            StartFrame += LeadWaveform.SegmentFrames;
            return true;
        }

        private void EndStretch(int ignoredLeads)
        {
            _segments = 0;
            int score = Combine(Counted(First, _firstScore, ignoredLeads), Counted(Second, _secondScore, ignoredLeads));
            IsCurrent = _scored && score != NoScore;
            _scored = false;
            if (IsCurrent)
            {
                Weigh(score);
            }
        }

        private void Weigh(int score)
        {
            int step = score == FaintScore ? -LargestStep : Integers.Clamp(score - Neutral, -LargestStep, LargestStep);
            Unmistakable = score > UnmistakableScore;
            _evidence = Integers.Clamp(_evidence + step, 0, MostEvidence);
            Oscillating = _evidence >= Enough || (Oscillating && _evidence > 0);
        }
    }
}
