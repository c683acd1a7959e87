namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The patient's beat shapes, and which of them is the dominant, normal one.</summary>
    internal sealed class ClusterSet
    {
        public const int Capacity = 8;

        /// <summary>A beat's full vote in <see cref="Cluster.Presence"/> and <see cref="Cluster.Claim"/>.</summary>
        public const int Vote = 65536 >> MemoryShift;

        private const int MemoryShift = 6;
        private const int SameShape = 12;
        private const int AbsentBeats = 12;
        private const int KeptPWaveDistance = 600;
        private const int LongestIdle = 4000;

        public readonly Cluster[] Items = new Cluster[Capacity];

        /// <summary>Free until the first beat.</summary>
        public Cluster Dominant;

        /// <summary>Results of <see cref="Search"/>.</summary>
        public Cluster Nearest;
        public int NearestDistance, NormalDistance;

        public ClusterSet()
        {
            for (int i = 0; i < Capacity; i++)
            {
                Items[i] = new Cluster();
            }

            Nearest = Dominant = Items[0];
        }

        public void Clear()
        {
            for (int i = 0; i < Capacity; i++)
            {
                Items[i].Clear();
            }

            Nearest = Dominant = Items[0];
        }

        public void BeginSearch(int dominantDistance)
        {
            Nearest = Dominant;
            NearestDistance = NormalDistance = dominantDistance;
        }

        /// <summary>Looks among half of the clusters for a nearer one, and for the nearest that has proved normal.</summary>
        public void Search(Candidate candidate, int half)
        {
            for (int i = half; i < Capacity && NearestDistance > SameShape; i += 2)
            {
                Cluster cluster = Items[i];
                if (cluster.Beats == 0 || cluster == Dominant)
                {
                    continue;
                }

                int distance = candidate.Shape.Distance(cluster.Shape, candidate.Share);
                if (distance < NearestDistance)
                {
                    NearestDistance = distance;
                    Nearest = cluster;
                }

                if (distance < NormalDistance && cluster.Beats >= 8 && cluster.Score < -2 * BeatModel.ScoreScale * Cluster.Scale)
                {
                    NormalDistance = distance;
                }
            }
        }

        /// <summary>Frees the cluster that would be missed least: one with few beats, long ago.</summary>
        public Cluster Recycle()
        {
            Cluster least = Dominant;
            int leastWorth = int.MaxValue;
            for (int i = 0; i < Capacity && Dominant.Beats > 0; i++)
            {
                Cluster cluster = Items[i];
                int worth = (cluster.Beats < 16 ? cluster.Beats * cluster.Beats : 256) * LongestIdle / (cluster.Idle + 16);
                if (worth < leastWorth && cluster != Dominant)
                {
                    leastWorth = worth;
                    least = cluster;
                }
            }

            least.Clear();
            return least;
        }

        /// <summary>Counts a beat for its cluster; one with no claim wears down no other. True if that makes it the dominant one.</summary>
        public bool Count(Cluster cluster, int claim)
        {
            for (int i = 0; i < Capacity; i++)
            {
                Cluster other = Items[i];
                if (other.Beats != 0 && other.Idle < LongestIdle)
                {
                    other.Idle++;
                    other.Presence -= other.Presence >> MemoryShift;
                    other.Claim -= claim == 0 ? 0 : other.Claim >> MemoryShift;
                }
            }

            cluster.Presence += Vote;
            cluster.Claim += claim;
            if (claim != 0 && Dominant.Idle > AbsentBeats && IsLikelyConducted(cluster))
            {
                // The dominant shape has gone, as after a change of posture or conduction, so its successor is found quickly.
                Dominant.Claim -= Dominant.Claim >> 2;
            }

            if (cluster == Dominant || claim == 0 || 4 * Merit(cluster) <= 5 * Merit(Dominant))
            {
                return false;
            }

            Dominant = cluster;
            return true;
        }

        private static bool IsLikelyConducted(Cluster cluster) => cluster.Presence > AbsentBeats * Vote
            && (cluster.Score < 0 || cluster.PWaveDistance < KeptPWaveDistance * Cluster.Scale);

        // Of two shapes that share the rhythm, as in bigeminy, the narrower is the conducted one.
        private static long Merit(Cluster cluster)
        {
            long width = cluster.WidthMs + (2 * cluster.BluntnessMs) + 1;
            return ((long)cluster.Claim << 40) / (width * width * width);
        }
    }
}
