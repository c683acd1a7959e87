namespace EcgMonitor.Analysis.Beats
{
    /// <summary>What is known of the patient's beats, and how each new beat adds to it.</summary>
    internal sealed class PatientMemory
    {
        /// <summary>The dominant shape counts as known from this many beats.</summary>
        public const int BeatsToLearn = ReferenceBeats.Usual;

        // Every fourth plain beat is offered, so five references span about half a minute.
        private const int BeatsBetweenReferences = 2;

        public readonly ClusterSet Clusters = new();
        public readonly RecentBeats Recent = new();
        public readonly ReferenceBeats FirstReferences = new(ReferenceBeats.Usual);
        public readonly ReferenceBeats SecondReferences = new(ReferenceBeats.Usual);

        private readonly CandidateMeter _meter;
        private readonly Shape[] _lastShapes = new Shape[ReferenceBeats.Usual];
        private readonly Cluster?[] _lastClusters = new Cluster?[ReferenceBeats.Usual];
        private int _last;
        private int _sinceReference;

        public PatientMemory(CandidateMeter meter)
        {
            _meter = meter;
            for (int i = 0; i < _lastShapes.Length; i++)
            {
                _lastShapes[i] = new Shape();
            }
        }

        /// <summary>Forgets every shape. The rhythm stays.</summary>
        public void Relearn()
        {
            Clusters.Clear();
            ForgetNormal();
            for (int i = 0; i < _lastClusters.Length; i++)
            {
                _lastClusters[i] = null;
            }
        }

        /// <summary>Forgets what was learnt on one of the two leads.</summary>
        public void ForgetLead(bool first)
        {
            (first ? _meter.First : _meter.Second).Forget();
            (first ? FirstReferences : SecondReferences).Clear();
            Recent.Shape.Forget(first);
            for (int i = 0; i < ClusterSet.Capacity; i++)
            {
                Clusters.Items[i].Shape.Forget(first);
            }

            for (int i = 0; i < _lastShapes.Length; i++)
            {
                _lastShapes[i].Forget(first);
            }
        }

        /// <summary>Whether a shape has a lead in common with the dominant one, or with any if there is none yet.</summary>
        public bool CanCompare(Shape shape)
        {
            Shape normal = Clusters.Dominant.Beats == 0 ? shape : Clusters.Dominant.Shape;
            return (shape.First.Energy != 0 && normal.First.Energy != 0) || (shape.Second.Energy != 0 && normal.Second.Energy != 0);
        }

        /// <summary>Adds a labelled beat to its cluster. True if that makes it the dominant one; call <see cref="ForgetNormal"/> next.</summary>
        public bool Add(Candidate beat, Cluster cluster, int score, int claim)
        {
            bool promoted = Clusters.Count(cluster, claim);
            cluster.Absorb(beat, score);
            _last = (_last + 1) % _lastShapes.Length;
            _lastShapes[_last].CopyFrom(beat.Shape);
            _lastClusters[_last] = cluster;
            return promoted;
        }

        public bool HasReferences() => FirstReferences.Count == ReferenceBeats.Usual || SecondReferences.Count == ReferenceBeats.Usual;

        /// <summary>Takes a beat of the dominant shape as a reference, if one is due.</summary>
        public void OfferReference(Shape shape)
        {
            if (++_sinceReference >= BeatsBetweenReferences || !HasReferences())
            {
                _sinceReference = 0;
                AddReference(shape);
            }
        }

        /// <summary>Averages a beat of the dominant shape into one lead's normal waves, if the rings still hold it.</summary>
        public static void LearnWaves(LeadWindow lead, KltVector shape, int beatFrame, int now)
        {
            if (shape.Energy != 0 && LeadWindow.IsHeld(beatFrame, now))
            {
                lead.Learn(beatFrame);
            }
        }

        /// <summary>Takes one of the last five beats as a confirmed reference: 0 is the oldest, and the newest sets the dominant shape.</summary>
        public void Confirm(int index)
        {
            int at = (_last + 1 + index) % _lastShapes.Length;
            Cluster? cluster = _lastClusters[at];
            if (index == 0)
            {
                ForgetNormal();
            }

            if (cluster != null && cluster.Beats > 0)
            {
                AddReference(_lastShapes[at]);
                cluster.Confirmed = true;
                cluster.Claim = 65536;
                cluster.Beats = Integers.Max(cluster.Beats, BeatsToLearn);
                Clusters.Dominant = cluster;
            }
        }

        private void AddReference(Shape shape)
        {
            if (shape.First.Energy != 0)
            {
                FirstReferences.Add(shape.First.Coefficients);
            }

            if (shape.Second.Energy != 0)
            {
                SecondReferences.Add(shape.Second.Coefficients);
            }
        }

        /// <summary>Forgets the waves and references of the dominant shape.</summary>
        public void ForgetNormal()
        {
            _meter.First.Forget();
            _meter.Second.Forget();
            FirstReferences.Clear();
            SecondReferences.Clear();
            _sinceReference = 0;
        }
    }
}
