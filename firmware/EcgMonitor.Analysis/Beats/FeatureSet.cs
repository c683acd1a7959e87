namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Fills in the <see cref="Feature"/> values of the oldest candidate, a group at a time.</summary>
    internal sealed class FeatureSet
    {
        /// <summary>So many later candidates are looked at. Empirical: more cost time, and rarely hold the next beat.</summary>
        public const int MostLookedAhead = 4;

        // Stands for the time to a next beat that has not been seen: about the longest wait for one.
        private const int HorizonMs = 1300;

        // A later candidate is tall above this part of a usual beat and half of this one. Empirical: lower ends a pause at a T wave.
        private const int TallPercent = 55;

        // Added to a divisor, so that the ratio stays modest when the usual value is near 0. Empirical.
        private const int UsualDistanceFloor = 10;
        private const int PWaveFloor = 10 * Cluster.Scale;

        // The forests need only know whether the dominant shape is still new. Empirical.
        private const int MostDominantBeats = 16;

        private const int Whole = QrsDetector.Whole;

        public readonly int[] Values = new int[(int)Feature.Count];

        private readonly QrsDetector _detector;
        private readonly CandidateQueue _queue;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;

        public FeatureSet(QrsDetector detector, CandidateQueue queue, PatientMemory memory)
        {
            _detector = detector;
            _queue = queue;
            _clusters = memory.Clusters;
            _recent = memory.Recent;
        }

        /// <summary>Also brings the candidate's height up to date with the levels.</summary>
        public void AddSize(Candidate c)
        {
            int[] x = Values;
            LeadEnvelope first = _detector.First, second = _detector.Second;
            CandidateLead ownA = c.First, ownB = c.Second;
            int share = c.Share, rest = Whole - share, levelA = first.Level, levelB = second.Level;
            int trustedA = first.TrustedLevel > levelA ? first.TrustedLevel : levelA;
            int trustedB = second.TrustedLevel > levelB ? second.TrustedLevel : levelB;
            bool firstIsBetter = share >= rest;
            int a = ownA.Height * 100 / levelA, b = ownB.Height * 100 / levelB;
            int noiseA = ownA.Noise * 100 / levelA, noiseB = ownB.Noise * 100 / levelB;
            if (c.Shape.First.Energy == 0)
            {
                a = b;
                noiseA = noiseB;
            }
            else if (c.Shape.Second.Energy == 0)
            {
                b = a;
                noiseB = noiseA;
            }

            int height = (((a * share) + (b * rest)) / Whole) + 1;
            c.HeightPercent = height;
            int noise = ((noiseA * share) + (noiseB * rest)) / Whole;
            x[(int)Feature.Height] = height;
            x[(int)Feature.BetterHeight] = firstIsBetter ? a : b;
            x[(int)Feature.WorseHeight] = firstIsBetter ? b : a;
            x[(int)Feature.LeastHeight] = a < b ? a : b;
            x[(int)Feature.MostHeight] = a < b ? b : a;
            x[(int)Feature.TrustedHeight] = ((ownA.Height * 100 / trustedA * share) + (ownB.Height * 100 / trustedB * rest)) / Whole;
            x[(int)Feature.HeightToLast] = 100 * height / _recent.HeightPercent;
            x[(int)Feature.Noise] = noise;
            x[(int)Feature.WorseNoise] = firstIsBetter ? noiseB : noiseA;
            x[(int)Feature.NoiseToHeight] = 100 * noise / height;
            x[(int)Feature.TravelBefore] = ((ownA.TravelBefore * 100 / levelA * share) + (ownB.TravelBefore * 100 / levelB * rest)) / height * 100 / Whole;
            x[(int)Feature.TravelAfter] = ((ownA.TravelAfter * 100 / levelA * share) + (ownB.TravelAfter * 100 / levelB * rest)) / height * 100 / Whole;
            x[(int)Feature.Clutter] = _recent.Clutter;
        }

        /// <summary>After <see cref="AddSize"/>. <paramref name="waited"/> says that the next beat has had its time to show.</summary>
        public void AddTiming(Candidate c, bool waited)
        {
            int[] x = Values;
            int nextMs = HorizonMs, tallMs = HorizonMs, normalMs = HorizonMs, nextHeight = 0;
            for (int i = Integers.Min(_queue.Count - 1, MostLookedAhead); i > 0; i--)
            {
                Candidate later = _queue.At(i);
                nextMs = (later.Frame - c.Frame) * Timing.MsPerFrame;
                if (_detector.LevelsUnknown)
                {
                    _detector.Rescale(later);
                }

                nextHeight = later.HeightPercent;
                if (i < _queue.Measured && later.LooksNormal())
                {
                    tallMs = nextMs;
                    normalMs = nextMs;
                }
                else if (nextHeight > TallPercent && 2 * nextHeight > c.HeightPercent)
                {
                    tallMs = nextMs;
                }
            }

            RecentBeats recent = _recent;
            int rrMs = Integers.Max(recent.MsSince(c.Frame), 1), normalRrMs = recent.NormalRrMs;
            if (!waited && tallMs == HorizonMs)
            {
                // Nothing is known of what follows, so the rhythm is taken to go on.
                tallMs = rrMs;
                nextMs = Integers.Min(nextMs, rrMs);
            }

            x[(int)Feature.RrMs] = rrMs;
            x[(int)Feature.RrToMean] = 100 * rrMs / recent.MeanRrMs;
            x[(int)Feature.RrToNormal] = 100 * rrMs / normalRrMs;
            x[(int)Feature.RrToLastRr] = 100 * rrMs / recent.RrMs;
            x[(int)Feature.LastRrToNormal] = 100 * recent.RrMs / normalRrMs;
            x[(int)Feature.Irregularity] = recent.IrregularityPermille;
            x[(int)Feature.NextMs] = nextMs;
            x[(int)Feature.NextHeight] = 100 * nextHeight / x[(int)Feature.Height];
            x[(int)Feature.TallMs] = tallMs;
            x[(int)Feature.NormalMs] = normalMs;
            x[(int)Feature.PauseToNormal] = 100 * tallMs / normalRrMs;
            x[(int)Feature.PauseToRr] = 100 * tallMs / rrMs;
            x[(int)Feature.SpanToNormal] = 100 * (rrMs + tallMs) / normalRrMs;
            x[(int)Feature.NormalSpanToNormal] = 100 * (rrMs + normalMs) / normalRrMs;
        }

        /// <summary>Where the next candidate had no time to show, it is taken to be alike.</summary>
        public void AddNextDistance(Candidate c, bool waited)
        {
            int[] x = Values;
            if (_queue.Measured > 1)
            {
                x[(int)Feature.NextDistance] = c.Shape.Distance(_queue.At(1).Shape, c.Share);
            }
            else
            {
                x[(int)Feature.NextDistance] = waited ? KltVector.Unrelated : 0;
            }
        }

        /// <summary>Also brings the candidate's distance up to date with the dominant shape.</summary>
        public void AddShape(Candidate c)
        {
            int[] x = Values;
            Shape shape = c.Shape;
            int dominantBeats = _clusters.Dominant.Beats;
            Shape normal = dominantBeats == 0 ? shape : _clusters.Dominant.Shape;
            int share = shape.ShareWith(normal, c.Share), rest = Whole - share;

            // A lead with no share gives its place to the other.
            KltVector ownA = share == 0 ? shape.Second : shape.First, usualA = share == 0 ? normal.Second : normal.First;
            KltVector ownB = rest == 0 ? shape.First : shape.Second, usualB = rest == 0 ? normal.First : normal.Second;
            int dotA = ownA.Dot(usualA), dotB = ownB.Dot(usualB);
            int a = ownA.Distance(usualA, dotA), b = ownB.Distance(usualB, dotB);
            int likeA = ownA.Likeness(usualA, dotA), likeB = ownB.Likeness(usualB, dotB);
            int distance = ((a * share) + (b * rest)) / Whole;
            long energyA = 100L * ownA.Energy / ((long)ownA.Energy + usualA.Energy + 1);
            long energyB = 100L * ownB.Energy / ((long)ownB.Energy + usualB.Energy + 1);

            // A slow wave has much energy for its travel.
            long slownessA = 100L * shape.First.Energy / (((long)c.First.Height * c.First.Height) + 1);
            long slownessB = 100L * shape.Second.Energy / (((long)c.Second.Height * c.Second.Height) + 1);
            c.Distance = distance;
            x[(int)Feature.Distance] = distance;
            x[(int)Feature.BetterDistance] = share >= rest ? a : b;
            x[(int)Feature.WorseDistance] = share >= rest ? b : a;
            x[(int)Feature.LeastDistance] = a < b ? a : b;
            x[(int)Feature.MostDistance] = a < b ? b : a;
            x[(int)Feature.DistanceToUsual] = 100 * distance / (_recent.UsualDistance + UsualDistanceFloor);
            x[(int)Feature.Likeness] = ((likeA * share) + (likeB * rest)) / Whole;
            x[(int)Feature.MostLikeness] = likeA > likeB ? likeA : likeB;
            x[(int)Feature.Match] = c.MatchPercent;
            x[(int)Feature.MatchToHeight] = 100 * c.MatchPercent / x[(int)Feature.Height];
            x[(int)Feature.DominantBeats] = dominantBeats < MostDominantBeats ? dominantBeats : MostDominantBeats;
            x[(int)Feature.LastDistance] = c.DistanceFromLast(_recent.Shape);
            x[(int)Feature.LastWasUnusual] = _recent.Distance;
            x[(int)Feature.LastQrsScore] = _recent.QrsScore;
            x[(int)Feature.Energy] = (int)(((energyA * share) + (energyB * rest)) / Whole);
            x[(int)Feature.Slowness] = (int)(((slownessA * c.Share) + (slownessB * (Whole - c.Share))) / Whole);
        }

        public void AddDetails(BeatDetails details)
        {
            int[] x = Values;
            Cluster dominant = _clusters.Dominant;
            bool known = dominant.Beats > 0;
            x[(int)Feature.Amplitude] = details.AmplitudeMicrovolts;
            x[(int)Feature.WidthMs] = details.WidthMs;
            x[(int)Feature.WidthGainMs] = known ? details.WidthMs - (dominant.WidthMs / Cluster.Scale) : 0;
            x[(int)Feature.RiseMs] = details.RiseMs;
            x[(int)Feature.BluntnessMs] = details.BluntnessMs;
            x[(int)Feature.BluntnessToNormal] = known ? 100 * Cluster.Scale * details.BluntnessMs / dominant.BluntnessMs : 100;
            x[(int)Feature.Sharpness] = details.Sharpness;
            x[(int)Feature.SharpnessToNormal] = known ? 100 * Cluster.Scale * details.Sharpness / dominant.Sharpness : 100;
            x[(int)Feature.SteepnessToLast] = 100 * details.Steepness / _recent.Steepness;
            x[(int)Feature.SharpnessToLast] = 100 * details.Sharpness / _recent.Sharpness;
            x[(int)Feature.PWave] = details.PWavePercent;
            x[(int)Feature.PWaveDistance] = details.PWaveDistance;
            x[(int)Feature.TWaveDistance] = details.TWaveDistance;
            x[(int)Feature.NormalWidthMs] = dominant.WidthMs / Cluster.Scale;
        }

        public void AddNearest()
        {
            int[] x = Values;
            x[(int)Feature.NearestDistance] = _clusters.NearestDistance;
            x[(int)Feature.NearestBeats] = _clusters.Nearest.Beats;
            x[(int)Feature.NormalDistance] = _clusters.NormalDistance;
        }

        /// <summary>The paper's measures, in percent of the size of a usual beat on that lead.</summary>
        public void AddReferences(KltVector shape, ReferenceBeats references, LeadEnvelope lead)
        {
            references.Compare(shape.Coefficients);
            int[] x = Values;
            x[(int)Feature.Csum] = 100 * references.Csum / lead.Level;
            x[(int)Feature.CsumMin] = 100 * references.CsumMin / lead.Level;
            x[(int)Feature.Coinc] = references.Coinc;
        }

        public void AddGroup(Candidate c, BeatDetails details, Cluster group, int qrsScore)
        {
            int[] x = Values;
            Cluster dominant = _clusters.Dominant;
            x[(int)Feature.QrsScore] = qrsScore;
            x[(int)Feature.GroupBeats] = group.Beats;
            x[(int)Feature.GroupPresence] = 100 * group.Presence / (group.Presence + dominant.Presence + 1);
            x[(int)Feature.GroupDistance] = group == dominant ? 0 : DistanceOfGroup(c, group, dominant);
            x[(int)Feature.GroupRr] = group.RrPercent / Cluster.Scale;
            x[(int)Feature.GroupPause] = group.PausePercent / Cluster.Scale;
            x[(int)Feature.GroupWidthGainMs] = (group.WidthMs - dominant.WidthMs) / Cluster.Scale;
            x[(int)Feature.GroupBluntness] = 100 * group.BluntnessMs / dominant.BluntnessMs;
            x[(int)Feature.GroupSharpness] = 100 * group.Sharpness / dominant.Sharpness;
            x[(int)Feature.GroupPWaveDistance] = group.PWaveDistance / Cluster.Scale;
            x[(int)Feature.GroupPWaveLoss] = (group.PWaveDistance - dominant.PWaveDistance) / Cluster.Scale;
            x[(int)Feature.GroupTWaveDistance] = (group.TWaveDistance - dominant.TWaveDistance) / Cluster.Scale;
            x[(int)Feature.GroupRiseGainMs] = (group.RiseMs - dominant.RiseMs) / Cluster.Scale;
            x[(int)Feature.GroupEntryRr] = group.EntryRrPercent / Cluster.Scale;
            x[(int)Feature.GroupSpread] = group.Spread / Cluster.Scale;
            x[(int)Feature.EntryRr] = _recent.EntryRrPercent;
            x[(int)Feature.RrToDominant] = 100 * x[(int)Feature.RrMs] / _recent.DominantRrMs;
            x[(int)Feature.PWaveLoss] = details.PWaveDistance - (dominant.PWaveDistance / Cluster.Scale);
            x[(int)Feature.RiseGainMs] = details.RiseMs - (dominant.RiseMs / Cluster.Scale);
            x[(int)Feature.TWaveGrowth] = details.TWaveGrowth;
            x[(int)Feature.NormalPWaveDistance] = dominant.PWaveDistance / Cluster.Scale;
            x[(int)Feature.GroupPWave] = 100 * (group.PWavePercent + PWaveFloor) / (Integers.Abs(dominant.PWavePercent) + PWaveFloor);
        }

        // A new cluster has no shape yet, so its first beat stands for it.
        private static int DistanceOfGroup(Candidate c, Cluster group, Cluster dominant) =>
            group.Beats == 0 ? c.Distance : group.Shape.Distance(dominant.Shape, c.Share);
    }
}
