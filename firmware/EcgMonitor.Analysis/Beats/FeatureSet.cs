namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Fills in the <see cref="Feature"/> values of the oldest candidate, a group at a time.</summary>
    internal sealed class FeatureSet
    {
        /// <summary>So many later candidates are enough to judge one.</summary>
        public const int MostLookedAhead = 4;

        // Stands for the time to a next beat that has not been seen.
        private const int HorizonMs = 1300;

        private const int Whole = QrsDetector.Whole;

        public readonly int[] Values = new int[(int)Feature.Count];

        private readonly QrsDetector _detector;
        private readonly CandidateQueue _queue;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;

        public FeatureSet(QrsDetector detector, CandidateQueue queue, ClusterSet clusters, RecentBeats recent)
        {
            _detector = detector;
            _queue = queue;
            _clusters = clusters;
            _recent = recent;
        }

        /// <summary>Whether a candidate is plainly a beat of the dominant shape.</summary>
        public static bool LooksNormal(Candidate candidate) => candidate.Distance < 200 && candidate.MatchPercent > 55;

        /// <summary>A clean, tall copy of the last beat or of the next candidate is a beat however odd its timing, or a wrong rhythm could keep every second one out.</summary>
        public bool Repeats()
        {
            int[] x = Values;
            bool copy = x[(int)Feature.LastDistance] < 20 || (_queue.Measured > 1 && x[(int)Feature.NextDistance] < 20);
            return copy && x[(int)Feature.TrustedHeight] > 45 && x[(int)Feature.NoiseToHeight] < 30;
        }

        /// <summary>A small wave just before a tall one. Taken for the beat, it would hide the real one in its refractory time.</summary>
        public bool IsPWave(Candidate c) => Values[(int)Feature.NextMs] < 220 && Values[(int)Feature.NextHeight] > 200 && !LooksNormal(c);

        /// <summary>Pan and Tompkins' test: a smooth wave soon after a beat, and far less steep than it, is that beat's T wave however tall.</summary>
        public bool IsTWave()
        {
            int[] x = Values;
            return x[(int)Feature.RrMs] < 480 && x[(int)Feature.SteepnessToLast] < 42 && x[(int)Feature.Sharpness] < 50 && _recent.Run == 0;
        }

        public void AddSize(Candidate c)
        {
            int[] x = Values;
            LeadEnvelope first = _detector.First, second = _detector.Second;
            int share = c.Share, rest = Whole - share;
            bool firstIsBetter = share >= rest;
            int a = c.First.Height * 100 / first.Level, b = c.Second.Height * 100 / second.Level;
            int noiseA = c.First.Noise * 100 / first.Level, noiseB = c.Second.Noise * 100 / second.Level;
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
            x[(int)Feature.TrustedHeight] = ((c.First.Height * 100 / Integers.Max(first.Level, first.TrustedLevel) * share)
                + (c.Second.Height * 100 / Integers.Max(second.Level, second.TrustedLevel) * rest)) / Whole;
            x[(int)Feature.HeightToLast] = 100 * height / _recent.HeightPercent;
            x[(int)Feature.Noise] = noise;
            x[(int)Feature.WorseNoise] = firstIsBetter ? noiseB : noiseA;
            x[(int)Feature.NoiseToHeight] = 100 * noise / height;
            x[(int)Feature.TravelBefore] = ((c.First.TravelBefore * 100 / first.Level * share) + (c.Second.TravelBefore * 100 / second.Level * rest)) / height * 100 / Whole;
            x[(int)Feature.TravelAfter] = ((c.First.TravelAfter * 100 / first.Level * share) + (c.Second.TravelAfter * 100 / second.Level * rest)) / height * 100 / Whole;
            x[(int)Feature.Clutter] = _recent.Clutter;
        }

        public void AddTiming(Candidate c, bool waited)
        {
            int[] x = Values;
            int nextMs = HorizonMs, tallMs = HorizonMs, normalMs = HorizonMs, nextHeight = 0;
            for (int i = Integers.Min(_queue.Count - 1, MostLookedAhead); i > 0; i--)
            {
                Candidate later = _queue.At(i);
                nextMs = (later.Frame - c.Frame) * Timing.MsPerFrame;
                nextHeight = _detector.Guessing ? _detector.Rescale(later) : later.HeightPercent;
                if (i < _queue.Measured && LooksNormal(later))
                {
                    tallMs = normalMs = nextMs;
                }
                else if (nextHeight > 55 && 2 * nextHeight > x[(int)Feature.Height])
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
            x[(int)Feature.NextDistance] = _queue.Measured > 1 ? c.Shape.Distance(_queue.At(1).Shape, c.Share) : waited ? KltVector.Unrelated : 0;
            x[(int)Feature.TallMs] = tallMs;
            x[(int)Feature.NormalMs] = normalMs;
            x[(int)Feature.PauseToNormal] = 100 * tallMs / normalRrMs;
            x[(int)Feature.PauseToRr] = 100 * tallMs / rrMs;
            x[(int)Feature.SpanToNormal] = 100 * (rrMs + tallMs) / normalRrMs;
            x[(int)Feature.NormalSpanToNormal] = 100 * (rrMs + normalMs) / normalRrMs;
        }

        public void AddShape(Candidate c)
        {
            int[] x = Values;
            Shape shape = c.Shape, normal = _clusters.Dominant.Beats == 0 ? shape : _clusters.Dominant.Shape;
            int share = shape.ShareWith(normal, c.Share), rest = Whole - share;

            // A lead that has no say gives its place to the other.
            KltVector ownA = share == 0 ? shape.Second : shape.First, usualA = share == 0 ? normal.Second : normal.First;
            KltVector ownB = rest == 0 ? shape.First : shape.Second, usualB = rest == 0 ? normal.First : normal.Second;
            int a = ownA.Distance(usualA), b = ownB.Distance(usualB);
            int likeA = ownA.Likeness(usualA), likeB = ownB.Likeness(usualB);
            int distance = ((a * share) + (b * rest)) / Whole;
            int energy = (int)(((100L * ownA.Energy / ((long)ownA.Energy + usualA.Energy + 1) * share) + (100L * ownB.Energy / ((long)ownB.Energy + usualB.Energy + 1) * rest)) / Whole);
            c.Distance = distance;
            x[(int)Feature.Distance] = distance;
            x[(int)Feature.BetterDistance] = share >= rest ? a : b;
            x[(int)Feature.WorseDistance] = share >= rest ? b : a;
            x[(int)Feature.LeastDistance] = a < b ? a : b;
            x[(int)Feature.MostDistance] = a < b ? b : a;
            x[(int)Feature.DistanceToUsual] = 100 * distance / (_recent.UsualDistance + 10);
            x[(int)Feature.Likeness] = ((likeA * share) + (likeB * rest)) / Whole;
            x[(int)Feature.MostLikeness] = likeA > likeB ? likeA : likeB;
            x[(int)Feature.Match] = c.MatchPercent;
            x[(int)Feature.MatchToHeight] = 100 * c.MatchPercent / x[(int)Feature.Height];
            x[(int)Feature.DominantBeats] = Integers.Min(_clusters.Dominant.Beats, 16);
            x[(int)Feature.LastDistance] = c.Shape.Distance(_recent.Shape, c.Share);
            x[(int)Feature.LastWasUnusual] = _recent.Distance;
            x[(int)Feature.LastQrsScore] = _recent.QrsScore;
            x[(int)Feature.Energy] = energy;
            x[(int)Feature.Slowness] = (int)(((100L * shape.First.Energy / (((long)c.First.Height * c.First.Height) + 1) * c.Share)
                + (100L * shape.Second.Energy / (((long)c.Second.Height * c.Second.Height) + 1) * (Whole - c.Share))) / Whole);
        }

        public void AddContour(Candidate c)
        {
            int[] x = Values;
            Cluster dominant = _clusters.Dominant;
            bool known = dominant.Beats > 0;
            x[(int)Feature.Amplitude] = c.AmplitudeMicrovolts;
            x[(int)Feature.WidthMs] = c.WidthMs;
            x[(int)Feature.WidthGainMs] = known ? c.WidthMs - (dominant.WidthMs / Cluster.Scale) : 0;
            x[(int)Feature.RiseMs] = c.RiseMs;
            x[(int)Feature.BluntnessMs] = c.BluntnessMs;
            x[(int)Feature.BluntnessToNormal] = known ? 100 * Cluster.Scale * c.BluntnessMs / dominant.BluntnessMs : 100;
            x[(int)Feature.Sharpness] = c.Sharpness;
            x[(int)Feature.SharpnessToNormal] = known ? 100 * Cluster.Scale * c.Sharpness / dominant.Sharpness : 100;
            x[(int)Feature.SteepnessToLast] = 100 * c.Steepness / _recent.Steepness;
            x[(int)Feature.SharpnessToLast] = 100 * c.Sharpness / _recent.Sharpness;
            x[(int)Feature.PWave] = c.PWavePercent;
            x[(int)Feature.PWaveDistance] = c.PWaveDistance;
            x[(int)Feature.TWaveDistance] = c.TWaveDistance;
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
        public void AddReferences(ReferenceBeats references, LeadEnvelope lead)
        {
            int[] x = Values;
            x[(int)Feature.Csum] = 100 * references.Csum / lead.Level;
            x[(int)Feature.CsumMin] = 100 * references.CsumMin / lead.Level;
            x[(int)Feature.Coinc] = references.Coinc;
        }

        public void AddGroup(Candidate c, Cluster group, int qrsScore)
        {
            int[] x = Values;
            Cluster dominant = _clusters.Dominant;
            x[(int)Feature.QrsScore] = qrsScore;
            x[(int)Feature.GroupBeats] = group.Beats;
            x[(int)Feature.GroupPresence] = 100 * group.Presence / (group.Presence + dominant.Presence + 1);
            x[(int)Feature.GroupDistance] = group == dominant ? 0 : group.Beats == 0 ? c.Distance : group.Shape.Distance(dominant.Shape, c.Share);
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
            x[(int)Feature.PWaveLoss] = c.PWaveDistance - (dominant.PWaveDistance / Cluster.Scale);
            x[(int)Feature.RiseGainMs] = c.RiseMs - (dominant.RiseMs / Cluster.Scale);
            x[(int)Feature.TWaveGrowth] = c.TWaveGrowth;
            x[(int)Feature.NormalPWaveDistance] = dominant.PWaveDistance / Cluster.Scale;
            x[(int)Feature.GroupPWave] = 100 * (group.PWavePercent + (10 * Cluster.Scale)) / (Integers.Abs(dominant.PWavePercent) + (10 * Cluster.Scale));
        }
    }
}
