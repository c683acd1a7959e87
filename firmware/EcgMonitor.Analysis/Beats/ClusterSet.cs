namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The patient's beat shapes, and which of them is the dominant, normal one.</summary>
    internal sealed class ClusterSet
    {
        // The dominant one, and the seven that QrsClassifier's slices have room to search.
        private const int Capacity = 8;

        // The search ends at a cluster this near. Empirical: larger saves work, and may miss a nearer one.
        private const int NearEnoughDistance = 12;

        // A cluster has proved normal with so many beats, at odds of 7 to 1 against ventricular. Empirical: looser lets an ectopic shape excuse its like.
        private const int ProvedNormalBeats = 8;
        private const int ProvedNormalScore = -2 * BeatModel.ScoreScale * Cluster.Scale;

        // The dominant shape has gone after so many beats of others, and one that has had as many and keeps its P wave may follow it.
        // Empirical: looser takes a slow ventricular rhythm for normal, tighter calls a new conduction ventricular for longer.
        private const int AbsentBeats = 12;
        private const int KeptPWaveDistance = 600;

        // Hysteresis, so that two shapes of equal standing do not take turns. Empirical.
        private const int TakeOverPercent = 125;

        // When a cluster must be reused, beats count up to the first, and idle beats matter from about the second. Empirical.
        private const int EstablishedBeats = 16;
        private const int RecentIdleBeats = 16;

        // Keeps the quotient by a cubed width well above 1, and a hundred times it within a long.
        private const int StandingShift = 40;

        /// <summary>Free until the first beat.</summary>
        public Cluster Dominant;

        /// <summary>Results of <see cref="Search"/>.</summary>
        public Cluster Nearest;
        public int NearestDistance, NormalDistance;

        /// <summary>How many clusters count as normal on the operator's word, dominant or not.</summary>
        public int ConfirmedCount;

        private readonly Cluster[] _items = new Cluster[Capacity];

        // The clusters from this one on are free, and are cleared when they are taken.
        private int _used = 1;
        private int _nextToSearch;

        public ClusterSet()
        {
            for (int i = 0; i < Capacity; i++)
            {
                _items[i] = new Cluster();
            }

            Dominant = _items[0];
            Nearest = Dominant;
        }

        public void Clear()
        {
            _used = 1;
            ConfirmedCount = 0;
            Dominant = _items[0];
            Dominant.Clear();
        }

        public void ForgetLead(bool first)
        {
            Cluster[] items = _items;
            for (int i = _used - 1; i >= 0; i--)
            {
                (first ? items[i].Shape.First : items[i].Shape.Second).Forget();
            }
        }

        public void BeginSearch(int dominantDistance)
        {
            Nearest = Dominant;
            NearestDistance = dominantDistance;
            NormalDistance = dominantDistance;
            _nextToSearch = 0;
        }

        /// <summary>Goes on looking for a nearer cluster, and for the nearest that has proved normal, among so many more. Even places come first.</summary>
        public void Search(Candidate candidate, int clusters)
        {
            int index = _nextToSearch;
            while (clusters != 0 && NearestDistance > NearEnoughDistance)
            {
                if (index < _used)
                {
                    Cluster cluster = _items[index];
                    index += 2;
                    if (cluster != Dominant && cluster.Beats != 0)
                    {
                        Compare(candidate, cluster);
                        clusters--;
                    }
                }
                else if ((index & 1) == 0)
                {
                    index = 1;
                }
                else
                {
                    break;
                }
            }

            _nextToSearch = index;
        }

        /// <summary>An empty cluster for a new shape. The first shape of all goes to the dominant one.</summary>
        public Cluster TakeFree()
        {
            Cluster cluster = Dominant.Beats == 0 ? Dominant : TakeLeastUseful();
            cluster.Clear();
            return cluster;
        }

        /// <summary>Counts a beat for its cluster, with its weight towards dominance. True if that makes the cluster the dominant one.</summary>
        public bool Count(Cluster cluster, int weight)
        {
            Cluster[] items = _items;
            for (int i = _used - 1; i >= 0; i--)
            {
                items[i].Age(weight);
            }

            cluster.Count(weight);
            if (weight == 0)
            {
                return false;
            }

            Cluster dominant = Dominant;
            if (dominant.Idle > AbsentBeats && IsLikelyConducted(cluster))
            {
                // The dominant shape has gone, as after a change of posture or conduction, so its successor is found quickly.
                dominant.AgeWhileAbsent();
            }

            if (cluster == dominant || 100 * Standing(cluster) <= TakeOverPercent * Standing(dominant))
            {
                return false;
            }

            Dominant = cluster;
            return true;
        }

        /// <summary>Makes a cluster the dominant one on the operator's word.</summary>
        public void Confirm(Cluster cluster)
        {
            if (!cluster.Confirmed)
            {
                ConfirmedCount++;
            }

            cluster.Confirm();
            Dominant = cluster;
        }

        private static bool IsLikelyConducted(Cluster cluster) => cluster.Presence > AbsentBeats * Cluster.BeatWeight
            && (cluster.Score < 0 || cluster.PWaveDistance < KeptPWaveDistance * Cluster.Scale);

        // Of two shapes that share the rhythm, as in bigeminy, the narrower is the conducted one. The mix and the cube are empirical.
        private static long Standing(Cluster cluster)
        {
            long width = cluster.WidthMs + (2 * cluster.BluntnessMs) + 1;
            return ((long)cluster.Dominance << StandingShift) / (width * width * width);
        }

        private void Compare(Candidate candidate, Cluster cluster)
        {
            bool provedNormal = cluster.Score < ProvedNormalScore && cluster.Beats >= ProvedNormalBeats;
            int distance = candidate.Shape.Distance(cluster.Shape, candidate.Share, provedNormal ? NormalDistance : NearestDistance);
            if (distance < NearestDistance)
            {
                NearestDistance = distance;
                Nearest = cluster;
            }

            if (provedNormal && distance < NormalDistance)
            {
                NormalDistance = distance;
            }
        }

        // A free cluster, or else one with few beats, long ago.
        private Cluster TakeLeastUseful()
        {
            Cluster least = Dominant;
            int leastUse = int.MaxValue, used = _used;
            for (int i = 0; i < used; i++)
            {
                Cluster cluster = _items[i];
                int beats = cluster.Beats < EstablishedBeats ? cluster.Beats : EstablishedBeats;
                int use = beats * beats * Cluster.LongestIdleBeats / (cluster.Idle + RecentIdleBeats);
                if (use < leastUse && cluster != Dominant)
                {
                    leastUse = use;
                    least = cluster;
                }
            }

            if (leastUse == 0 || used == Capacity)
            {
                if (least.Confirmed)
                {
                    ConfirmedCount--;
                }

                return least;
            }

            _used = used + 1;
            return _items[used];
        }
    }
}
