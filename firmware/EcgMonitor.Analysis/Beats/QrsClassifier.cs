namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Decides whether a doubtful candidate is a beat, one slice a call: by the QRS forest, and by the rules beside it.</summary>
    internal sealed class QrsClassifier
    {
        // The refractory time: a little under the 200 ms between beats at 300 bpm.
        private const int ShortestRrMs = 170;

        // A T wave peaks within this time of its beat. Empirical: longer loses more early, smooth ventricular beats.
        private const int LatestTWaveMs = 480;
        private const int LatestTWaveFrames = LatestTWaveMs / Timing.MsPerFrame;

        // A T wave is smooth, and far less steep than its beat. Empirical, with the same trade.
        private const int TWaveSteepnessPercent = 42;
        private const int TWaveSharpness = 50;

        // A P wave lies within about the longest normal PR interval of a candidate twice its height. Empirical: looser loses a beat before an artefact.
        private const int LongestPrMs = 220;
        private const int QrsToPWavePercent = 200;

        // What makes a clean, tall copy of a neighbour, whose odds of being a beat then rise twentyfold. Empirical: looser favours repeating artefacts.
        private const int CopyDistance = 20;
        private const int CopyHeightPercent = 45;
        private const int CopyNoisePercent = 30;
        private const int CopyScore = 3 * BeatModel.ScoreScale;

        // Monitors must ignore 0.15 mV, which the mains filter lowers to less than this.
        private const int SmallestMicrovolts = 150;

        // Anything larger is taken for an artefact: a QRS of 20 mV, with a quarter more for its T wave and the baseline.
        private const int LargestMicrovolts = 25_000;

        // What fits the slices: two of three and one of one search all but the dominant cluster.
        private const int ClustersPerSlice = 3;
        private const int ClustersInLastSlice = 1;

        /// <summary>The log-odds that the candidate is a beat, as <see cref="BeatModel"/> scales them.</summary>
        public int Score;

        private readonly FeatureSet _features;
        private readonly CandidateQueue _queue;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;
        private readonly BeatDetails _details;
        private State _state;
        private bool _waited, _steadyCopy;
        private int _resumeFrame;

        public QrsClassifier(FeatureSet features, CandidateQueue queue, PatientMemory memory, BeatDetails details)
        {
            _features = features;
            _queue = queue;
            _clusters = memory.Clusters;
            _recent = memory.Recent;
            _details = details;
        }

        public enum Result
        {
            Unfinished,

            /// <summary>Measure the candidate's details, then go on stepping.</summary>
            NeedsDetails,
            Beat,
            NoBeat,
        }

        private enum State
        {
            SizeAndTiming,
            Shape,
            Screen,
            BeginSearch,
            Search,
            Decide,
        }

        /// <summary>There was no signal until this frame.</summary>
        public void ResumeAt(int frame) => _resumeFrame = frame;

        /// <summary><paramref name="waited"/> says that the next beat has had its time to show. A <paramref name="steadyCopy"/> carries on a tachycardia.</summary>
        public void Begin(bool waited, bool steadyCopy)
        {
            _steadyCopy = steadyCopy;
            _waited = waited;
            _state = State.SizeAndTiming;
        }

        public Result Step(Candidate candidate, BeatModel model)
        {
            switch (_state)
            {
                case State.SizeAndTiming:
                    _features.AddSize(candidate);
                    _features.AddTiming(candidate, _waited);
                    _state = State.Shape;
                    return IsPWave(candidate) || IsTooSoon(candidate) ? Result.NoBeat : Result.Unfinished;
                case State.Shape:
                    _features.AddShape(candidate);
                    _state = State.Screen;
                    return Result.Unfinished;
                case State.Screen:
                    _features.AddNextDistance(candidate, _waited);
                    Score = model.QrsScore(0, _features.Values) + CopyScores();
                    _state = State.BeginSearch;
                    return Score < BeatModel.LowestScreenScore ? RejectAsClutter(candidate) : Result.NeedsDetails;
                case State.BeginSearch:
                    if (_details.AmplitudeMicrovolts < SmallestMicrovolts || _details.AmplitudeMicrovolts > LargestMicrovolts)
                    {
                        return RejectAsClutter(candidate);
                    }

                    _clusters.BeginSearch(candidate.Distance);
                    _clusters.Search(candidate, ClustersPerSlice);
                    _state = State.Search;
                    return Result.Unfinished;
                case State.Search:
                    _clusters.Search(candidate, ClustersPerSlice);
                    _state = State.Decide;
                    return Result.Unfinished;
                case State.Decide:
                default:
                    _clusters.Search(candidate, ClustersInLastSlice);
                    _features.AddNearest();
                    _features.AddDetails(_details);
                    Score += model.QrsScore(1, _features.Values);
                    return Score < 0 || IsTWave() ? RejectAsClutter(candidate) : Result.Beat;
            }
        }

        // The forest has seen few long tachycardias, and would lose a beat of one now and then.
        private int CopyScores() => (IsCleanCopy() ? CopyScore : 0) + (_steadyCopy ? CopyScore : 0);

        private Result RejectAsClutter(Candidate candidate)
        {
            _recent.AddFalse(candidate.HeightPercent);
            return Result.NoBeat;
        }

        // A small wave just before a tall one. Taken for the beat, it would hide the real one in its refractory time.
        private bool IsPWave(Candidate candidate)
        {
            int[] x = _features.Values;
            return x[(int)Feature.NextMs] < LongestPrMs && x[(int)Feature.NextHeight] > QrsToPWavePercent && !candidate.LooksNormal();
        }

        private bool IsTooSoon(Candidate candidate)
        {
            if (_recent.Unbroken)
            {
                return _features.Values[(int)Feature.RrMs] < ShortestRrMs;
            }

            // Just after a gap, what is not the usual beat may be the rest of one that the gap hid, or its T wave.
            int frames = candidate.Frame - _resumeFrame;
            return frames > -LatestTWaveFrames && frames < LatestTWaveFrames && _clusters.Dominant.Beats > 0 && !candidate.LooksNormal();
        }

        // A copy of the last beat or of the next candidate is a beat however odd its timing, or a wrong rhythm could keep every second one out.
        private bool IsCleanCopy()
        {
            int[] x = _features.Values;
            bool copy = x[(int)Feature.LastDistance] < CopyDistance || (_queue.Measured > 1 && x[(int)Feature.NextDistance] < CopyDistance);
            return copy && x[(int)Feature.TrustedHeight] > CopyHeightPercent && x[(int)Feature.NoiseToHeight] < CopyNoisePercent;
        }

        // A smooth wave soon after a conducted beat, and far less steep than it, is that beat's T wave however tall.
        private bool IsTWave()
        {
            int[] x = _features.Values;
            return x[(int)Feature.RrMs] < LatestTWaveMs && x[(int)Feature.SteepnessToLast] < TWaveSteepnessPercent && x[(int)Feature.Sharpness] < TWaveSharpness
                && _recent.Unbroken && _recent.Run == 0;
        }
    }
}
