namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Decides, one slice a call, whether the oldest candidate is a beat and of which kind, and then learns from it.</summary>
    internal sealed class BeatJudge
    {
        private const int Sure = 6 * BeatModel.ScoreScale;
        private const int ShortestRrMs = 170;
        private const int PlainDistance = 40;
        private const int EarlyPlainDistance = 8;
        private const int ClusterDistance = 60;
        private const int EarlyPercent = 85;
        private const int SlowestTachycardiaRrMs = 600;
        private const int UnreadableNoisePercent = 40;

        public readonly FeatureSet Features;

        /// <summary>Set by the step that filled in the beat; the caller clears it.</summary>
        public bool Labelled;

        /// <summary>While set, beats are labelled but their shapes are not learnt.</summary>
        public bool Suspended;

        private readonly QrsDetector _detector;
        private readonly CandidateMeter _meter;
        private readonly PatientMemory _memory;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;
        private readonly Beat _beat;
        private Stage _stage;
        private Cluster _cluster;
        private int _part, _qrsScore, _score, _claim;

        public BeatJudge(QrsDetector detector, CandidateQueue queue, CandidateMeter meter, PatientMemory memory, Beat beat)
        {
            _detector = detector;
            _meter = meter;
            _memory = memory;
            _clusters = memory.Clusters;
            _recent = memory.Recent;
            _beat = beat;
            _cluster = _clusters.Dominant;
            Features = new FeatureSet(detector, queue, _clusters, _recent);
        }

        private enum Stage
        {
            SizeAndTiming,
            Shape,
            SearchEven,
            SearchOdd,
            ScoreQrs,
            References,
            Group,
            ScoreVentricular,
            Plain,
            Label,
            Cluster,
            FirstWaves,
            SecondWaves,
            Reference,
            Done,
        }

        /// <summary>Most beats are the dominant shape again. They need no forest, and need not wait for the next beat.</summary>
        public bool IsPlain(Candidate candidate)
        {
            Cluster dominant = _clusters.Dominant;
            int rrPercent = 100 * _recent.MsSince(candidate.Frame) / _recent.NormalRrMs;
            return candidate.Distance < (rrPercent < EarlyPercent ? EarlyPlainDistance : PlainDistance) && rrPercent > 50
                && dominant.Beats >= PatientMemory.BeatsToLearn && dominant.Score < 0 && candidate.MatchPercent > 60;
        }

        public void Begin(bool plain) => _stage = plain ? Stage.Plain : Stage.SizeAndTiming;

        /// <summary>True when the candidate is done with.</summary>
        public bool Step(Candidate candidate, BeatModel model, int now)
        {
            switch (_stage++)
            {
                case Stage.SizeAndTiming:
                    Features.AddSize(candidate);
                    Features.AddTiming(candidate);
                    return Features.Values[(int)Feature.RrMs] < ShortestRrMs && _recent.Unbroken;
                case Stage.Shape:
                    Features.AddShape(candidate);
                    Features.AddContour(candidate);
                    _clusters.BeginSearch(candidate.Distance);
                    break;
                case Stage.SearchEven:
                    _clusters.Search(candidate, 0);
                    break;
                case Stage.SearchOdd:
                    _clusters.Search(candidate, 1);
                    Features.AddNearest();
                    _part = _qrsScore = 0;
                    break;
                case Stage.ScoreQrs:
                    return ScoreQrs(candidate, model);
                case Stage.References:
                    CompareReferences(candidate);
                    break;
                case Stage.Group:
                    Group(candidate);
                    break;
                case Stage.ScoreVentricular:
                    _score += model.VentricularScore(_part, Features.Values);
                    _stage = ++_part < BeatModel.VentricularParts ? Stage.ScoreVentricular : Stage.Label;
                    break;
                case Stage.Plain:
                    TakePlain(candidate);
                    break;
                case Stage.Label:
                    Label(candidate);
                    break;
                case Stage.Cluster:
                    return Suspended || !_memory.Add(candidate, _cluster, Integers.Clamp(_score, -Sure, Sure), _claim) || _beat.Kind >= BeatKind.Ventricular;
                case Stage.FirstWaves:
                    PatientMemory.LearnWaves(_meter.First, candidate.Shape.First, candidate.Frame, now);
                    break;
                case Stage.SecondWaves:
                    PatientMemory.LearnWaves(_meter.Second, candidate.Shape.Second, candidate.Frame, now);
                    break;
                default:
                    _meter.NormalOnsetFrames = (candidate.OnsetFrames + _meter.NormalOnsetFrames) / 2;
                    _memory.OfferReference(candidate.Shape);
                    return true;
            }

            return false;
        }

        private bool ScoreQrs(Candidate candidate, BeatModel model)
        {
            _qrsScore += model.QrsScore(_part, Features.Values);
            if (++_part < BeatModel.QrsParts)
            {
                _stage = Stage.ScoreQrs;
                return false;
            }

            if (_qrsScore < 0)
            {
                _recent.AddFalse(Features.Values[(int)Feature.Height]);
            }

            return _qrsScore < 0;
        }

        private void CompareReferences(Candidate candidate)
        {
            bool first = candidate.Share >= QrsDetector.Whole / 2;
            ReferenceBeats references = first ? _memory.FirstReferences : _memory.SecondReferences;
            references.Compare(first ? candidate.Shape.First.Coefficients : candidate.Shape.Second.Coefficients);
            Features.AddReferences(references, first ? _detector.First : _detector.Second);
        }

        private void Group(Candidate candidate)
        {
            int[] x = Features.Values;
            int reach = ClusterDistance + _recent.UsualDistance;
            if (_clusters.Nearest == _clusters.Dominant && x[(int)Feature.RrToNormal] < EarlyPercent)
            {
                // Early beats that differ even a little are kept out of the dominant shape, to be judged as a group.
                reach = Integers.Min(reach, 2 * (EarlyPlainDistance + _recent.UsualDistance));
            }

            bool fits = _clusters.Nearest.Beats > 0 && _clusters.NearestDistance < reach;
            _cluster = fits ? _clusters.Nearest : _clusters.Recycle();
            _cluster.Observe(candidate, x[(int)Feature.RrToNormal], x[(int)Feature.PauseToRr], fits ? _clusters.NearestDistance : 0);
            if (x[(int)Feature.LastDistance] > ClusterDistance + _recent.UsualDistance || _cluster.Beats == 0)
            {
                _recent.EntryRrPercent = x[(int)Feature.RrToNormal];
                _cluster.Enter(_recent.EntryRrPercent);
            }

            Features.AddGroup(candidate, _cluster, _qrsScore);
            _part = _score = 0;
        }

        private void TakePlain(Candidate candidate)
        {
            _qrsScore = Sure;
            _score = -Sure;
            _cluster = _clusters.Dominant;
            _cluster.Observe(candidate, 100 * _recent.MsSince(candidate.Frame) / _recent.NormalRrMs, 100, candidate.Distance);
        }

        private void Label(Candidate candidate)
        {
            RecentBeats recent = _recent;
            Beat beat = _beat;
            int rrMs = recent.MsSince(candidate.Frame), height = _detector.HeightPercent(candidate) + 1;
            int noise = 100 * _detector.NoisePercent() / height;
            bool early = 100 * rrMs < EarlyPercent * recent.NormalRrMs;
            bool learning = _clusters.Dominant.Beats < PatientMemory.BeatsToLearn;
            bool ventricular = !_cluster.Confirmed && GroupScore() > 0;

            beat.Frame = candidate.Frame - Filters.LeadSignal.FilteredDelayFrames;
            beat.RrFrames = recent.Unbroken ? candidate.Frame - recent.Frame : 0;
            beat.WidthMs = candidate.WidthMs;
            beat.AmplitudeMicrovolts = candidate.AmplitudeMicrovolts;
            beat.NoisePercent = noise;
            beat.Learning = learning;
            beat.DistanceToNormal = candidate.Distance;
            beat.DistanceToLast = candidate.Shape.Distance(recent.Shape, candidate.Share);
            beat.QrsScore = _qrsScore;
            beat.VentricularScore = _score;
            beat.Kind = ventricular ? BeatKind.Ventricular
                : noise > UnreadableNoisePercent && candidate.Distance > 3 * ClusterDistance ? BeatKind.Unknown
                : early && !learning && 100 * rrMs < (EarlyPercent - (recent.IrregularityPermille / 10)) * recent.NormalRrMs ? BeatKind.Supraventricular
                : BeatKind.Normal;
            Labelled = true;

            // A tachycardia of ventricular beats never becomes the normal shape, however long it lasts.
            _claim = ventricular && rrMs < SlowestTachycardiaRrMs && !learning ? 0 : ClusterSet.Vote >> ((early ? 2 : 0) + (ventricular ? 1 : 0));

            int inertia = _detector.Guessing ? 2 : learning ? 4 : ventricular && recent.Run < 2 ? 32 : 8;
            bool trusted = _score == -Sure && noise < 20;
            LearnHeight(_detector.First, candidate.First, candidate.Shape.First, inertia, trusted);
            LearnHeight(_detector.Second, candidate.Second, candidate.Shape.Second, inertia, trusted);
            _detector.Guessing = false;
            recent.Add(candidate, ventricular, _cluster == _clusters.Dominant);
            recent.HeightPercent = height;
            recent.QrsScore = Integers.Min(_qrsScore, Sure);
            recent.VentricularScore = _score;
        }

        // A beat is judged with its cluster: the more beats that has, the more they count.
        private int GroupScore()
        {
            int weight = _cluster == _clusters.Dominant ? 0 : Integers.Min(_cluster.Beats, 4);
            return ((_score * (12 - weight)) + (_cluster.Score / Cluster.Scale * weight)) / 12;
        }

        private static void LearnHeight(LeadEnvelope envelope, CandidateLead lead, KltVector shape, int inertia, bool trusted)
        {
            if (shape.Energy != 0)
            {
                envelope.Learn(lead.Height, inertia, trusted);
            }
        }
    }
}
