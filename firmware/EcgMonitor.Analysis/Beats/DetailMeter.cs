namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Measures what only a doubtful candidate needs: its contour, and the waves before and after it. One slice a call.</summary>
    internal sealed class DetailMeter
    {
        private const int EarliestPShiftFrames = -14;
        private const int LatestPShiftFrames = 8;

        /// <summary>Where a normal beat begins, counted from its middle.</summary>
        public int NormalOnsetFrames;

        private readonly QrsDetector _detector;
        private readonly LeadWindow _first, _second;
        private readonly Contour _contour = new();
        private Stage _stage;

        public DetailMeter(QrsDetector detector, CandidateMeter meter)
        {
            _detector = detector;
            _first = meter.First;
            _second = meter.Second;
        }

        private enum Stage
        {
            FirstContour,
            SecondContour,
            Width,
            Waves,
        }

        public void Begin() => _stage = Stage.FirstContour;

        /// <summary>True when the candidate is done.</summary>
        public bool Step(Candidate candidate, int now)
        {
            switch (_stage++)
            {
                case Stage.FirstContour:
                    _contour.Clear();
                    AddContour(_detector.First, candidate.Shape.First, candidate.Frame, candidate.Share);
                    return false;
                case Stage.SecondContour:
                    AddContour(_detector.Second, candidate.Shape.Second, candidate.Frame, QrsDetector.Whole - candidate.Share);
                    return false;
                case Stage.Width:
                    _contour.Finish(candidate);
                    return false;
                default:
                    CompareWaves(candidate, LeadWindow.IsHeld(candidate.Frame, now));
                    return true;
            }
        }

        private void AddContour(LeadEnvelope lead, KltVector shape, int frame, int share)
        {
            if (shape.Energy != 0)
            {
                _contour.Add(lead.Signal, frame, (share * 1024 / lead.Level) + 1);
            }
        }

        private void CompareWaves(Candidate candidate, bool pWaveIsHeld)
        {
            int first = candidate.Share, second = QrsDetector.Whole - first;
            _first.Load(candidate.Frame);
            _second.Load(candidate.Frame);
            _first.TWave.Compare(_first.Filtered, LeadWindow.Centre);
            _second.TWave.Compare(_second.Filtered, LeadWindow.Centre);
            candidate.TWaveDistance = ((_first.TWave.Distance * first) + (_second.TWave.Distance * second)) / QrsDetector.Whole;
            candidate.TWaveGrowth = ((_first.TWave.Growth * first) + (_second.TWave.Growth * second)) / QrsDetector.Whole;
            candidate.PWaveDistance = 2 * KltVector.Unrelated;
            if (!pWaveIsHeld)
            {
                candidate.PWaveDistance = KltVector.Unrelated / 2;
                candidate.PWavePercent = 50;
                return;
            }

            // A wider beat's middle is later, so its P wave is also looked for where its onset says.
            LookForPWave(candidate, 0);
            int shift = Integers.Clamp(candidate.OnsetFrames - NormalOnsetFrames, EarliestPShiftFrames, LatestPShiftFrames);
            if (shift / 2 != 0)
            {
                LookForPWave(candidate, shift);
            }
        }

        private void LookForPWave(Candidate candidate, int shift)
        {
            int share = candidate.Share, rest = QrsDetector.Whole - share;
            WaveTemplate first = _first.PWave, second = _second.PWave;
            first.Compare(_first.Filtered, LeadWindow.Centre + shift);
            second.Compare(_second.Filtered, LeadWindow.Centre + shift);
            int distance = ((first.Distance * share) + (second.Distance * rest)) / QrsDetector.Whole;
            if (distance <= candidate.PWaveDistance)
            {
                candidate.PWaveDistance = distance;
                candidate.PWavePercent = ((first.Percent * share) + (second.Percent * rest)) / QrsDetector.Whole;
            }
        }
    }
}
