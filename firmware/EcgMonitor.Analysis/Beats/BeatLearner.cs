namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Adds a labelled beat to what is known of the patient, one slice a call.</summary>
    internal sealed class BeatLearner
    {
        // One plain beat in so many is measured in full, which keeps the normal waves and references up to date.
        // Empirical: fewer cost more work, more follow the patient more slowly.
        private const int PlainBeatsPerDetail = 4;

        private readonly PatientMemory _memory;
        private readonly DetailMeter _detailMeter;
        private readonly VentricularClassifier _classifier;
        private State _state;
        private int _weight, _score, _plainBeatsUntilDetail;

        // Only a fully measured beat that is neither V nor Q may add to the normal waves.
        private bool _mayBeNormal;

        public BeatLearner(PatientMemory memory, DetailMeter detailMeter, VentricularClassifier classifier)
        {
            _memory = memory;
            _detailMeter = detailMeter;
            _classifier = classifier;
        }

        private enum State
        {
            Cluster,
            NewDominantShape,
            FirstWaves,
            SecondWaves,
            Reference,
        }

        public void NewPatient() => _plainBeatsUntilDetail = 0;

        /// <summary>Whether the next plain beat should be measured in full.</summary>
        public bool NeedsDetails() => _plainBeatsUntilDetail <= 0;

        /// <summary>Counts a plain beat that was not.</summary>
        public void CountWithoutDetails() => _plainBeatsUntilDetail--;

        /// <summary>Takes the beat's weight towards its cluster's dominance, and its label. It also does what the first slice has no room for.</summary>
        public void Begin(Candidate beat, int weight, BeatKind kind, bool hasDetails)
        {
            _memory.Keep(beat.Shape, _classifier.Cluster);
            _score = Integers.Clamp(_classifier.Score, -BeatLabeller.SureScore, BeatLabeller.SureScore);
            _weight = weight;
            _mayBeNormal = hasDetails && kind < BeatKind.Ventricular;
            _state = State.Cluster;
        }

        /// <summary>True when there is no more to learn from the beat.</summary>
        public bool Step(Candidate beat, int now)
        {
            switch (_state)
            {
                case State.Cluster:
                    Cluster cluster = _classifier.Cluster;
                    bool becameDominant = _memory.Clusters.Count(cluster, _weight);
                    cluster.AddShape(beat.Shape, _score);
                    if (becameDominant)
                    {
                        _state = State.NewDominantShape;
                        return false;
                    }

                    _state = State.FirstWaves;
                    return !_mayBeNormal || cluster != _memory.Clusters.Dominant;
                case State.NewDominantShape:
                    _memory.ForgetNormal();
                    _plainBeatsUntilDetail = 0;
                    _state = State.FirstWaves;
                    return !_mayBeNormal;
                case State.FirstWaves:
                    _memory.First.Learn(beat.Shape.First, beat.Frame, now);
                    _state = State.SecondWaves;
                    return false;
                case State.SecondWaves:
                    _memory.Second.Learn(beat.Shape.Second, beat.Frame, now);
                    _detailMeter.LearnOnset();
                    _state = State.Reference;
                    return false;
                case State.Reference:
                default:
                    _memory.OfferReference(beat.Shape);
                    _plainBeatsUntilDetail = _memory.HasReferences() ? PlainBeatsPerDetail - 1 : 0;
                    return true;
            }
        }
    }
}
