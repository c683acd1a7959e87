namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Finds a beat's cluster and scores how likely the beat is ventricular, one slice a call.</summary>
    internal sealed class VentricularClassifier
    {
        // No pause is known after a plain beat, so it counts as its interval.
        private const int PlainPausePercent = 100;

        /// <summary>The beat's cluster.</summary>
        public Cluster Cluster;

        /// <summary>The log-odds that the beat is ventricular, as <see cref="BeatModel"/> scales them.</summary>
        public int Score;

        /// <summary>The log-odds that it is a beat at all.</summary>
        public int QrsScore;

        private readonly FeatureSet _features;
        private readonly QrsDetector _detector;
        private readonly PatientMemory _memory;
        private readonly BeatDetails _details;
        private State _state;

        public VentricularClassifier(FeatureSet features, QrsDetector detector, PatientMemory memory, BeatDetails details)
        {
            _features = features;
            _detector = detector;
            _memory = memory;
            _details = details;
            Cluster = memory.Clusters.Dominant;
        }

        private enum State
        {
            References,
            Group,
            Score,
        }

        /// <summary>For a doubtful beat, once the clusters have been searched.</summary>
        public void Begin(int qrsScore)
        {
            QrsScore = qrsScore;
            _state = State.References;
        }

        /// <summary>True when the beat is scored.</summary>
        public bool Step(Candidate beat, BeatModel model)
        {
            switch (_state)
            {
                case State.References:
                    CompareWithReferences(beat);
                    _state = State.Group;
                    return false;
                case State.Group:
                    Group(beat);
                    _state = State.Score;
                    return false;
                case State.Score:
                default:
                    Score = model.VentricularScore(_features.Values);
                    return true;
            }
        }

        /// <summary>In place of the steps: a plain beat belongs to the dominant shape, and needs no forest.</summary>
        public void TakePlain(Candidate beat, bool hasDetails)
        {
            QrsScore = BeatLabeller.SureScore;
            Score = -BeatLabeller.SureScore;
            Cluster = _memory.Clusters.Dominant;
            if (hasDetails)
            {
                RecentBeats recent = _memory.Recent;
                Cluster.AddMeasures(_details, 100 * recent.MsSince(beat.Frame) / recent.NormalRrMs, PlainPausePercent, beat.Distance);
            }
            else
            {
                _details.CopyFrom(Cluster);
            }
        }

        // On the better lead alone: both would not fit in a slice.
        private void CompareWithReferences(Candidate beat)
        {
            if (beat.Share >= QrsDetector.Whole / 2)
            {
                _features.AddReferences(beat.Shape.First, _memory.FirstReferences, _detector.First);
            }
            else
            {
                _features.AddReferences(beat.Shape.Second, _memory.SecondReferences, _detector.Second);
            }
        }

        private void Group(Candidate beat)
        {
            int[] x = _features.Values;
            ClusterSet clusters = _memory.Clusters;
            RecentBeats recent = _memory.Recent;
            int rrPercent = x[(int)Feature.RrToNormal];
            int alike = Shape.AlikeDistance + recent.UsualDistance;
            int reach = alike;
            if (clusters.Nearest == clusters.Dominant && rrPercent < RecentBeats.EarlyPercent)
            {
                // Early beats that differ by twice what a plain one may are kept out of the dominant shape, to be scored as a group.
                reach = Integers.Min(reach, 2 * (WaitRules.EarlyPlainDistance + recent.UsualDistance));
            }

            bool fits = clusters.Nearest.Beats > 0 && clusters.NearestDistance < reach;
            Cluster cluster = fits ? clusters.Nearest : clusters.TakeFree();
            Cluster = cluster;
            cluster.AddMeasures(_details, rrPercent, x[(int)Feature.PauseToRr], fits ? clusters.NearestDistance : 0);
            if (!fits || x[(int)Feature.LastDistance] > alike)
            {
                recent.NoteEntry(rrPercent);
                cluster.AddEntry(rrPercent);
            }

            _features.AddGroup(beat, _details, cluster, QrsScore);
        }
    }
}
