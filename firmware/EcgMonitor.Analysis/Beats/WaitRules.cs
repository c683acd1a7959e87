namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Whether the oldest candidate can be classified now, or must wait for the beat after it.</summary>
    internal sealed class WaitRules
    {
        /// <summary>An early beat is plain only this near the dominant shape. Empirical: larger lets ventricular beats that resemble it skip the forests.</summary>
        public const int EarlyPlainDistance = 8;

        /// <summary>A doubtful candidate waits no longer than the rings hold its P wave.</summary>
        public const int LongestWaitFrames = 1360 / Timing.MsPerFrame;

        // What else makes a beat plain. Empirical: looser saves work, and lets fusion beats and noise skip the forests.
        private const int PlainDistance = 40;
        private const int PlainMatchPercent = 60;
        private const int EarliestPlainPercent = 50;

        // A candidate this tall on a line this quiet is taken for the next beat, whatever its shape. Empirical: looser ends the wait at an artefact.
        private const int TallPercent = 70;
        private const int QuietNoisePercent = 12;

        // After this long without a beat nothing waits, so that no alarm rests on a beat that is still to be classified.
        private const int OverdueMs = 1200;

        // A steady run: the last beat was one at odds of 20 to 1, and this has its interval to a fifth and nearly its shape.
        // Empirical: looser labels a tachycardia sooner, and more noise with it.
        private const int SteadyQrsScore = 3 * BeatModel.ScoreScale;
        private const int SteadyRrDivisor = 5;
        private const int SteadyDistance = 2 * Shape.AlikeDistance;

        private readonly QrsDetector _detector;
        private readonly CandidateQueue _queue;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;

        public WaitRules(QrsDetector detector, CandidateQueue queue, PatientMemory memory)
        {
            _detector = detector;
            _queue = queue;
            _clusters = memory.Clusters;
            _recent = memory.Recent;
        }

        /// <summary>Most beats are the dominant shape again. They need no forest, and need not wait.</summary>
        public bool IsPlain(Candidate candidate)
        {
            if (candidate.Distance >= PlainDistance || candidate.MatchPercent <= PlainMatchPercent)
            {
                return false;
            }

            Cluster dominant = _clusters.Dominant;
            if (dominant.Beats < PatientMemory.BeatsToLearn || dominant.Score >= 0)
            {
                return false;
            }

            int rrPercent = 100 * _recent.MsSince(candidate.Frame) / _recent.NormalRrMs;
            return rrPercent >= RecentBeats.EarlyPercent || (rrPercent > EarliestPlainPercent && candidate.Distance < EarlyPlainDistance);
        }

        /// <summary>Whether the later candidates hold the next beat, or are so many that more would not help.</summary>
        public bool SeesNextBeat()
        {
            int newest = _queue.Measured - 1;
            if (newest == 0)
            {
                return false;
            }

            if (newest >= FeatureSet.MostLookedAhead)
            {
                return true;
            }

            Candidate next = _queue.At(newest);
            return next.LooksNormal() || (!_detector.LevelsUnknown && next.HeightPercent > TallPercent && _detector.NoisePercent() < QuietNoisePercent);
        }

        /// <summary>Whether the candidate carries on a tachycardia: it has the last beat's shape, and comes on time.</summary>
        public bool IsSteadyCopy(Candidate candidate)
        {
            RecentBeats recent = _recent;
            if (!recent.Unbroken || recent.RrMs >= RecentBeats.SlowestTachycardiaRrMs)
            {
                return false;
            }

            int rrMs = recent.MsSince(candidate.Frame);
            return SteadyRrDivisor * Integers.Abs(rrMs - recent.RrMs) < rrMs && candidate.DistanceFromLast(recent.Shape) < Shape.AlikeDistance;
        }

        /// <summary>A beat that is overdue, or one that carries on a steady run of its shape.</summary>
        public bool NeedsNoWait(Candidate candidate)
        {
            RecentBeats recent = _recent;
            if (!recent.Unbroken)
            {
                return false;
            }

            int rrMs = recent.MsSince(candidate.Frame);
            if (rrMs > OverdueMs)
            {
                return true;
            }

            return recent.QrsScore > SteadyQrsScore && SteadyRrDivisor * Integers.Abs(rrMs - recent.RrMs) < rrMs
                && candidate.DistanceFromLast(recent.Shape) < SteadyDistance;
        }
    }
}
