namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Places a candidate exactly and takes its KLT coefficients, one slice a call.</summary>
    internal sealed class CandidateMeter
    {
        private const int LargestShiftFrames = 6;
        private const int WideMs = 130;
        private const int MostExtraCells = 5;
        private const int AlignedMatchPercent = 30;

        // A lead whose filters restarted this recently may have done so within the candidate.
        private const int SteadyBlocks = (LeadWindow.FramesAfter + 20) / Timing.BlockFrames;

        public readonly LeadWindow First, Second;

        /// <summary>No lead could show the candidate just measured.</summary>
        public bool Rejected;

        private readonly QrsDetector _detector;
        private Stage _stage;
        private bool _useFirst, _useSecond;
        private int _extraCells, _centre, _firstGain, _secondGain;
        private int _step, _here, _ahead, _behind;

        public CandidateMeter(QrsDetector detector)
        {
            _detector = detector;
            First = new LeadWindow(detector.First.Signal);
            Second = new LeadWindow(detector.Second.Signal);
        }

        private enum Stage
        {
            Centre,
            BeginClimb,
            Climb,
            FirstShape,
            SecondShape,
        }

        public void Begin(int normalWidthMs)
        {
            // A very wide complex has two humps, and either may be the peak. Its centroid must span both.
            _extraCells = Integers.Clamp((normalWidthMs - WideMs) / 10, 0, MostExtraCells);
            _stage = Stage.Centre;
        }

        /// <summary>What has been read of one lead belongs to a lead that has left its place.</summary>
        public void Discard(bool first)
        {
            _useFirst &= !first;
            _useSecond &= first;
        }

        /// <summary>True when the candidate is done.</summary>
        public bool Step(Candidate candidate, BeatModel model)
        {
            switch (_stage++)
            {
                case Stage.Centre:
                    Centre(candidate);
                    return Rejected;
                case Stage.BeginClimb:
                    BeginClimb(candidate);
                    return false;
                case Stage.Climb:
                    Climb(candidate);
                    return false;
                case Stage.FirstShape:
                    _useFirst = Project(First, _useFirst, candidate.Shape.First, model);
                    return false;
                default:
                    candidate.Shape.First.Energy = _useFirst ? candidate.Shape.First.Energy : 0;
                    _useSecond = Project(Second, _useSecond, candidate.Shape.Second, model);
                    ShareAmongUsed(candidate);
                    return true;
            }
        }

        private void Centre(Candidate candidate)
        {
            _useFirst = First.Signal.SteadyBlocks >= SteadyBlocks;
            _useSecond = Second.Signal.SteadyBlocks >= SteadyBlocks;
            ShareAmongUsed(candidate);
            _detector.Centre(candidate, _extraCells);
            First.Load(candidate.Frame);
            Second.Load(candidate.Frame);
        }

        private void ShareAmongUsed(Candidate candidate)
        {
            candidate.Share = !_useSecond ? QrsDetector.Whole : !_useFirst ? 0 : candidate.Share;
            Rejected = !(_useFirst || _useSecond);
        }

        private void BeginClimb(Candidate candidate)
        {
            _firstGain = candidate.Share;
            _secondGain = QrsDetector.Whole - candidate.Share;
            int later = Match(2), earlier = Match(-2);
            _here = Match(0);
            _step = later >= earlier ? 2 : -2;
            _ahead = later >= earlier ? later : earlier;
            _behind = later >= earlier ? earlier : later;
            if (_ahead <= _here)
            {
                Climb(candidate);
                _stage = Stage.FirstShape;
            }
        }

        // Climbs to the matched filter's peak. A beat of another shape has no clear one, and keeps its centroid.
        private void Climb(Candidate candidate)
        {
            int shift = 0, step = _step, here = _here, ahead = _ahead, behind = _behind;
            while (ahead > here && (shift + step) / LargestShiftFrames == 0)
            {
                shift += step;
                behind = here;
                here = ahead;
                ahead = Match(shift + step);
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
            candidate.Shift += shift;
            _centre = LeadWindow.Centre + shift;
        }

        private int Match(int shift) =>
            ((_firstGain == 0 ? 0 : First.Qrs.Percent(First.Filtered, LeadWindow.Centre + shift) * _firstGain)
            + (_secondGain == 0 ? 0 : Second.Qrs.Percent(Second.Filtered, LeadWindow.Centre + shift) * _secondGain)) / QrsDetector.Whole;

        private bool Project(LeadWindow lead, bool used, KltVector shape, BeatModel model)
        {
            shape.Energy = 0;
            if (used)
            {
                model.Project(lead.Filtered, _centre - KltVector.WindowLeadFrames, shape.Coefficients);
                shape.Measure();
            }

            return shape.Energy != 0;
        }
    }
}
