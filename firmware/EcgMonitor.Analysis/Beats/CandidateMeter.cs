namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Measures a candidate on the signals, one slice a call.</summary>
    internal sealed class CandidateMeter
    {
        // Monitors must ignore 0.15 mV, which the mains filter lowers to less than this.
        private const int SmallestMicrovolts = 150;
        private const int LargestMicrovolts = 16000;
        private const int LargestShiftFrames = 6;
        private const int AlignedMatchPercent = 30;

        // A lead whose filters restarted this recently may have done so within the candidate.
        private const int SteadyBlocks = (LeadWindow.FramesAfter + 20) / Timing.BlockFrames;

        public readonly LeadWindow First, Second;

        /// <summary>The candidate just measured cannot be a beat.</summary>
        public bool Rejected;

        /// <summary>Where a normal beat begins, counted from its middle.</summary>
        public int NormalOnsetFrames;

        private readonly QrsDetector _detector;
        private readonly Contour _contour = new();
        private Stage _stage;
        private bool _useFirst, _useSecond;
        private int _centre;

        public CandidateMeter(QrsDetector detector)
        {
            _detector = detector;
            First = new LeadWindow(detector.First.Signal);
            Second = new LeadWindow(detector.Second.Signal);
        }

        private enum Stage
        {
            Centre,
            Align,
            FirstContour,
            SecondContour,
            Width,
            FirstShape,
            SecondShape,
            Waves,
        }

        public void Reset() => _stage = Stage.Centre;

        /// <summary>True when the candidate is done.</summary>
        public bool Step(Candidate candidate, BeatModel model)
        {
            switch (_stage++)
            {
                case Stage.Centre:
                    Centre(candidate);
                    break;
                case Stage.Align:
                    Align(candidate);
                    break;
                case Stage.FirstContour:
                    _contour.Clear();
                    _useFirst = _useFirst && AddContour(_detector.First, candidate.Frame, candidate.Share);
                    break;
                case Stage.SecondContour:
                    _useSecond = _useSecond && AddContour(_detector.Second, candidate.Frame, QrsDetector.Whole - candidate.Share);
                    break;
                case Stage.Width:
                    _contour.Finish(candidate);
                    Rejected = !(_useFirst || _useSecond) || candidate.AmplitudeMicrovolts < SmallestMicrovolts;
                    break;
                case Stage.FirstShape:
                    Project(First, _useFirst, candidate.Shape.First, model);
                    break;
                case Stage.SecondShape:
                    Project(Second, _useSecond, candidate.Shape.Second, model);
                    _useFirst = candidate.Shape.First.Energy != 0;
                    _useSecond = candidate.Shape.Second.Energy != 0;
                    Rejected = !(_useFirst || _useSecond);
                    ShareAmongUsed(candidate);
                    break;
                default:
                    CompareWaves(candidate);
                    _stage = Stage.Centre;
                    return true;
            }

            if (Rejected)
            {
                _stage = Stage.Centre;
            }

            return Rejected;
        }

        private void Centre(Candidate candidate)
        {
            _useFirst = First.Signal.SteadyBlocks >= SteadyBlocks;
            _useSecond = Second.Signal.SteadyBlocks >= SteadyBlocks;
            Rejected = !(_useFirst || _useSecond);
            ShareAmongUsed(candidate);
            _detector.Centre(candidate);
            First.Load(candidate.Frame);
            Second.Load(candidate.Frame);
        }

        private void ShareAmongUsed(Candidate candidate) => candidate.Share = !_useSecond ? QrsDetector.Whole : !_useFirst ? 0 : candidate.Share;

        // Climbs to the matched filter's peak. A beat of another shape has no clear one, and keeps its centroid.
        private void Align(Candidate candidate)
        {
            int share = candidate.Share, shift = 0;
            int here = Match(0, share), ahead = Match(2, share), behind = Match(-2, share), step = 2;
            if (behind > ahead)
            {
                int swap = ahead;
                ahead = behind;
                behind = swap;
                step = -2;
            }

            while (ahead > here && (shift + step) / LargestShiftFrames == 0)
            {
                shift += step;
                behind = here;
                here = ahead;
                ahead = Match(shift + step, share);
            }

            if (ahead > here || here < AlignedMatchPercent)
            {
                shift = 0;
            }
            else if (3 * (here - ahead) < here - behind)
            {
                // A parabola through the three answers peaks nearer to the odd frame.
                shift += step / 2;
            }

            candidate.MatchPercent = here;
            candidate.Frame += shift;
            _centre = LeadWindow.Centre + shift;
        }

        private int Match(int shift, int share) => (Match(First, shift, share) + Match(Second, shift, QrsDetector.Whole - share)) / QrsDetector.Whole;

        private static int Match(LeadWindow lead, int shift, int share)
        {
            MatchedFilter filter = lead.Qrs;
            return share == 0 || filter.Usual < 100 ? 0 : filter.Answer(lead.Filtered, LeadWindow.Centre + shift) / (filter.Usual / 100) * share;
        }

        private bool AddContour(LeadEnvelope lead, int frame, int share) =>
            _contour.Add(lead.Signal, frame, (share * 256 / lead.Level) + 1) < LargestMicrovolts;

        private void Project(LeadWindow lead, bool used, KltVector shape, BeatModel model)
        {
            shape.Energy = 0;
            if (used)
            {
                model.Project(lead.Filtered, _centre - KltVector.WindowLeadFrames, shape.Coefficients);
                shape.Measure();
            }
        }

        private void CompareWaves(Candidate candidate)
        {
            int first = candidate.Share, second = QrsDetector.Whole - first;
            First.PWave.Compare(First.Filtered, _centre);
            First.TWave.Compare(First.Filtered, _centre);
            Second.PWave.Compare(Second.Filtered, _centre);
            Second.TWave.Compare(Second.Filtered, _centre);
            candidate.PWavePercent = ((First.PWave.Percent * first) + (Second.PWave.Percent * second)) / QrsDetector.Whole;
            candidate.PWaveDistance = ((First.PWave.Distance * first) + (Second.PWave.Distance * second)) / QrsDetector.Whole;
            candidate.TWaveGrowth = ((First.TWave.Growth * first) + (Second.TWave.Growth * second)) / QrsDetector.Whole;
            int shift = Integers.Clamp(candidate.OnsetFrames - NormalOnsetFrames, -8, 8);
            First.PWave.Compare(First.Filtered, _centre + shift);
            Second.PWave.Compare(Second.Filtered, _centre + shift);
            int distance = ((First.PWave.Distance * first) + (Second.PWave.Distance * second)) / QrsDetector.Whole;
            if (distance < candidate.PWaveDistance)
            {
                candidate.PWaveDistance = distance;
                candidate.PWavePercent = ((First.PWave.Percent * first) + (Second.PWave.Percent * second)) / QrsDetector.Whole;
            }

            candidate.TWaveDistance = ((First.TWave.Distance * first) + (Second.TWave.Distance * second)) / QrsDetector.Whole;
        }
    }
}
