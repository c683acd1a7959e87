namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Decides, one slice a call, whether the oldest candidate is a beat and of which kind, and then learns from it.</summary>
    internal sealed class BeatJudge
    {
        /// <summary>KLT distances under this are the same shape.</summary>
        public const int SameShape = 60;

        private const int ShortestRrMs = 170;
        private const int TailFrames = 480 / Timing.MsPerFrame;
        private const int RepeatBonus = 3 * BeatModel.ScoreScale;
        private const int PlainDistance = 40;
        private const int EarlyPlainDistance = 8;

        // Monitors must ignore 0.15 mV, which the mains filter lowers to less than this.
        private const int SmallestMicrovolts = 150;
        private const int LargestMicrovolts = 16000;

        // One plain beat in so many is measured in full, which keeps the normal waves and references up to date.
        private const int PlainBeatsPerDetail = 4;

        public readonly FeatureSet Features;

        /// <summary>Set by the step that filled in the beat; the caller clears it.</summary>
        public bool Labelled;

        /// <summary>While set, beats are labelled but their shapes are not learnt.</summary>
        public bool Suspended;

        private readonly QrsDetector _detector;
        private readonly CandidateMeter _meter;
        private readonly DetailMeter _details;
        private readonly BeatLabeller _labeller;
        private readonly PatientMemory _memory;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;
        private readonly Beat _beat;
        private Stage _stage;
        private Cluster _cluster;
        private bool _plain, _detailed, _waited, _lastWasBeat;
        private int _qrsScore, _score, _claim, _untilDetail, _resumeFrame;

        public BeatJudge(QrsDetector detector, CandidateQueue queue, CandidateMeter meter, PatientMemory memory, Beat beat)
        {
            _detector = detector;
            _meter = meter;
            _details = new DetailMeter(detector, meter);
            _labeller = new BeatLabeller(detector, memory, beat);
            _memory = memory;
            _clusters = memory.Clusters;
            _recent = memory.Recent;
            _beat = beat;
            _cluster = _clusters.Dominant;
            Features = new FeatureSet(detector, queue, _clusters, _recent);
        }

        // A doubtful candidate passes through these in order. A plain one starts at Details or Plain and goes on to Label.
        private enum Stage
        {
            SizeAndTiming,
            Shape,
            Screen,
            Details,
            SearchEven,
            SearchOdd,
            ScoreQrs,
            References,
            Group,
            ScoreVentricular,
            Label,
            Cluster,
            NewDominant,
            FirstWaves,
            SecondWaves,
            Reference,
            Plain,
            Echo,
        }

        public void NewPatient()
        {
            _untilDetail = _details.NormalOnsetFrames = 0;
            _lastWasBeat = Suspended = Labelled = false;
            _beat.Kind = BeatKind.Normal;
        }

        /// <summary>There was no signal until this frame.</summary>
        public void ResumeAt(int frame) => _resumeFrame = frame;

        /// <summary>Most beats are the dominant shape again. They need no forest, and need not wait for the next beat.</summary>
        public bool IsPlain(Candidate candidate)
        {
            if (candidate.Distance >= PlainDistance || candidate.MatchPercent <= 60)
            {
                return false;
            }

            Cluster dominant = _clusters.Dominant;
            int rrPercent = 100 * _recent.MsSince(candidate.Frame) / _recent.NormalRrMs;
            return dominant.Beats >= PatientMemory.BeatsToLearn && dominant.Score < 0
                && (rrPercent >= BeatLabeller.EarlyPercent || (rrPercent > 50 && candidate.Distance < EarlyPlainDistance));
        }

        public void Begin(Candidate candidate, bool plain, bool waited)
        {
            _plain = plain;
            _waited = waited;
            _detailed = !plain || _untilDetail <= 0;
            _stage = candidate.Echo ? Stage.Echo : !plain ? Stage.SizeAndTiming : _detailed ? Stage.Details : Stage.Plain;
            _details.Begin();
        }

        /// <summary>True when the candidate is done with.</summary>
        public bool Step(Candidate candidate, BeatModel model, int now)
        {
            switch (_stage++)
            {
                case Stage.SizeAndTiming:
                    _lastWasBeat = false;
                    Features.AddSize(candidate);
                    Features.AddTiming(candidate, _waited);
                    return Features.IsPWave(candidate) || (_recent.Unbroken ? Features.Values[(int)Feature.RrMs] < ShortestRrMs : MayBeTail(candidate));
                case Stage.Shape:
                    Features.AddShape(candidate);
                    return false;
                case Stage.Screen:
                    _qrsScore = model.QrsScore(0, Features.Values) + (Features.Repeats() ? RepeatBonus : 0);
                    return Reject(candidate, _qrsScore < BeatModel.HopelessScore);
                case Stage.Details:
                    _stage = !_details.Step(candidate, now) ? Stage.Details : _plain ? Stage.Plain : Stage.SearchEven;
                    return false;
                case Stage.SearchEven:
                    _clusters.BeginSearch(candidate.Distance);
                    _clusters.Search(candidate, 0);
                    return Reject(candidate, candidate.AmplitudeMicrovolts < SmallestMicrovolts || candidate.AmplitudeMicrovolts > LargestMicrovolts);
                case Stage.SearchOdd:
                    _clusters.Search(candidate, 1);
                    Features.AddNearest();
                    return false;
                case Stage.ScoreQrs:
                    Features.AddContour(candidate);
                    _qrsScore += model.QrsScore(1, Features.Values);
                    return Reject(candidate, _qrsScore < 0 || (_recent.Unbroken && Features.IsTWave()));
                case Stage.References:
                    CompareReferences(candidate);
                    return false;
                case Stage.Group:
                    Group(candidate);
                    return false;
                case Stage.ScoreVentricular:
                    _score = model.VentricularScore(Features.Values);
                    return false;
                case Stage.Label:
                    _claim = _labeller.Label(candidate, _cluster, _qrsScore, _score);
                    _lastWasBeat = Labelled = true;
                    return Suspended && !_beat.IsOrderly();
                case Stage.Cluster:
                    return AddToCluster(candidate);
                case Stage.NewDominant:
                    _memory.ForgetNormal();
                    _untilDetail = 0;
                    return _beat.Kind >= BeatKind.Ventricular || !_detailed;
                case Stage.FirstWaves:
                    PatientMemory.LearnWaves(_meter.First, candidate.Shape.First, candidate.Frame, now);
                    return false;
                case Stage.SecondWaves:
                    PatientMemory.LearnWaves(_meter.Second, candidate.Shape.Second, candidate.Frame, now);
                    return false;
                case Stage.Reference:
                    _details.NormalOnsetFrames = (candidate.OnsetFrames + _details.NormalOnsetFrames) / 2;
                    _memory.OfferReference(candidate.Shape);
                    _untilDetail = _memory.HasReferences() ? PlainBeatsPerDetail - 1 : 0;
                    return true;
                case Stage.Plain:
                    TakePlain(candidate);
                    return false;
                default:
                    Echo(candidate);
                    return true;
            }
        }

        // Just after a gap, what is not the usual beat may be the rest of one that the gap hid, or its T wave.
        private bool MayBeTail(Candidate candidate) =>
            _clusters.Dominant.Beats > 0 && (candidate.Frame - _resumeFrame) / TailFrames == 0 && !FeatureSet.LooksNormal(candidate);

        private bool Reject(Candidate candidate, bool rejected)
        {
            if (rejected)
            {
                _recent.AddFalse(candidate.HeightPercent);
            }

            return rejected;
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
            int rrPercent = x[(int)Feature.RrToNormal], alike = SameShape + _recent.UsualDistance, reach = alike;
            if (_clusters.Nearest == _clusters.Dominant && rrPercent < BeatLabeller.EarlyPercent)
            {
                // Early beats that differ even a little are kept out of the dominant shape, to be judged as a group.
                reach = Integers.Min(reach, 2 * (EarlyPlainDistance + _recent.UsualDistance));
            }

            bool fits = _clusters.Nearest.Beats > 0 && _clusters.NearestDistance < reach;
            _cluster = fits ? _clusters.Nearest : _clusters.Recycle();
            _cluster.Observe(candidate, rrPercent, x[(int)Feature.PauseToRr], fits ? _clusters.NearestDistance : 0);
            if (x[(int)Feature.LastDistance] > alike || !fits)
            {
                _recent.EntryRrPercent = rrPercent;
                _cluster.Enter(rrPercent);
            }

            Features.AddGroup(candidate, _cluster, _qrsScore);
        }

        // Only a fully measured beat of the dominant shape goes on to teach the normal waves.
        private bool AddToCluster(Candidate candidate)
        {
            if (_memory.Add(candidate, _cluster, Integers.Clamp(_score, -BeatLabeller.SureScore, BeatLabeller.SureScore), _claim))
            {
                return false;
            }

            _stage = Stage.FirstWaves;
            return _cluster != _clusters.Dominant || _beat.Kind >= BeatKind.Ventricular || !_detailed;
        }

        private void TakePlain(Candidate candidate)
        {
            _stage = Stage.Label;
            _qrsScore = BeatLabeller.SureScore;
            _score = -BeatLabeller.SureScore;
            _cluster = _clusters.Dominant;
            if (_detailed)
            {
                _cluster.Observe(candidate, 100 * _recent.MsSince(candidate.Frame) / _recent.NormalRrMs, 100, candidate.Distance);
                return;
            }

            _untilDetail--;
            candidate.WidthMs = _cluster.WidthMs / Cluster.Scale;
            candidate.Sharpness = _cluster.Sharpness / Cluster.Scale;
            candidate.Steepness = _cluster.Steepness;
            candidate.AmplitudeMicrovolts = _cluster.AmplitudeMicrovolts;
        }

        private void Echo(Candidate candidate)
        {
            if (_lastWasBeat && _recent.Unbroken)
            {
                _labeller.Repeat(candidate);
                Labelled = true;
            }
        }
    }
}
