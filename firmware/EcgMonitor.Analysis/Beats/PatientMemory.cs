using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>What is known of the patient's beats.</summary>
    internal sealed class PatientMemory
    {
        /// <summary>The dominant shape counts as known once it has enough beats for the references.</summary>
        public const int BeatsToLearn = ReferenceBeats.Usual;

        // Every fourth plain beat is offered, so five references span about half a minute.
        private const int OffersPerReference = 2;

        // The operator confirms the last beats, one for each reference.
        private const int KeptBeats = ReferenceBeats.Usual;

        public readonly ClusterSet Clusters = new();
        public readonly RecentBeats Recent = new();
        public readonly ReferenceBeats FirstReferences = new(ReferenceBeats.Usual);
        public readonly ReferenceBeats SecondReferences = new(ReferenceBeats.Usual);

        /// <summary>The normal waves on each lead.</summary>
        public readonly LeadWindow First, Second;

        private readonly Shape[] _keptShapes = new Shape[KeptBeats];
        private readonly Cluster[] _keptClusters = new Cluster[KeptBeats];
        private int _newest;

        // How many of the kept beats came after the last relearn, and after each lead took its place.
        private int _kept, _keptOnFirst, _keptOnSecond;
        private int _offers;

        public PatientMemory(LeadSignal first, LeadSignal second)
        {
            First = new LeadWindow(first);
            Second = new LeadWindow(second);
            for (int i = 0; i < KeptBeats; i++)
            {
                _keptShapes[i] = new Shape();
            }
        }

        /// <summary>Forgets every shape. The rhythm stays.</summary>
        public void Relearn()
        {
            Clusters.Clear();
            ForgetNormal();
            _kept = 0;
        }

        /// <summary>Forgets the waves and references of the dominant shape.</summary>
        public void ForgetNormal()
        {
            First.Forget();
            Second.Forget();
            FirstReferences.Clear();
            SecondReferences.Clear();
            _offers = 0;
        }

        /// <summary>Forgets what was learnt on one of the two leads.</summary>
        public void ForgetLead(bool first)
        {
            if (first)
            {
                First.Forget();
                FirstReferences.Clear();
                _keptOnFirst = 0;
            }
            else
            {
                Second.Forget();
                SecondReferences.Clear();
                _keptOnSecond = 0;
            }

            Recent.Shape.Forget(first);
            Clusters.ForgetLead(first);
        }

        /// <summary>Whether a shape has a lead in common with the dominant one, or any lead if there is none yet.</summary>
        public bool CanCompare(Shape shape)
        {
            Cluster dominant = Clusters.Dominant;
            Shape normal = dominant.Beats == 0 ? shape : dominant.Shape;
            return (shape.First.Energy != 0 && normal.First.Energy != 0) || (shape.Second.Energy != 0 && normal.Second.Energy != 0);
        }

        /// <summary>Keeps a labelled beat, in case the operator confirms it.</summary>
        public void Keep(Shape shape, Cluster cluster)
        {
            int at = (_newest + 1) % KeptBeats;
            _newest = at;
            _keptShapes[at].CopyFrom(shape);
            _keptClusters[at] = cluster;
            if (_kept < KeptBeats)
            {
                _kept++;
            }

            if (_keptOnFirst < KeptBeats)
            {
                _keptOnFirst++;
            }

            if (_keptOnSecond < KeptBeats)
            {
                _keptOnSecond++;
            }
        }

        public bool HasReferences() => FirstReferences.Count == ReferenceBeats.Usual || SecondReferences.Count == ReferenceBeats.Usual;

        /// <summary>Takes a beat of the dominant shape as a reference, if one is due.</summary>
        public void OfferReference(Shape shape)
        {
            _offers++;
            if (_offers >= OffersPerReference || !HasReferences())
            {
                _offers = 0;
                if (shape.First.Energy != 0)
                {
                    FirstReferences.Add(shape.First.Coefficients);
                }

                if (shape.Second.Energy != 0)
                {
                    SecondReferences.Add(shape.Second.Coefficients);
                }
            }
        }

        /// <summary>Takes one of the last five beats as a confirmed reference: 0 is the oldest, and the newest sets the dominant shape.</summary>
        public void Confirm(int index)
        {
            int at = (_newest + 1 + index) % KeptBeats, laterBeats = KeptBeats - 1 - index;
            if (laterBeats >= _kept || _keptClusters[at].Beats == 0)
            {
                return;
            }

            Shape shape = _keptShapes[at];
            if (laterBeats < _keptOnFirst && shape.First.Energy != 0)
            {
                FirstReferences.Add(shape.First.Coefficients);
            }

            if (laterBeats < _keptOnSecond && shape.Second.Energy != 0)
            {
                SecondReferences.Add(shape.Second.Coefficients);
            }

            Clusters.Confirm(_keptClusters[at]);
        }

        /// <summary>Call before <see cref="Confirm"/>. A dominant shape that stays so keeps its waves: its beats are aligned by them, and without them would seem to be a new shape.</summary>
        public void BeginConfirmation()
        {
            if (_kept != 0 && _keptClusters[_newest] != Clusters.Dominant)
            {
                ForgetNormal();
                return;
            }

            FirstReferences.Clear();
            SecondReferences.Clear();
        }
    }
}
