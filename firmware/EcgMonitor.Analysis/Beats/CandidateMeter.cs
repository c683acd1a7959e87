using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Places a candidate exactly and takes its KLT coefficients, one slice a call.</summary>
    internal sealed class CandidateMeter
    {
        // The centroid is taken over 80 ms to either side, and over one cell more for each 10 ms by which the normal QRS exceeds 130 ms.
        // Empirical: a very wide complex has two humps and the centroid must span both, but a longer reach takes in the T wave.
        private const int CentroidCells = 5;
        private const int WideMs = 130;
        private const int MsPerExtraCell = 10;
        private const int MostExtraCells = 5;

        // The centroid's gains have twelve fractional bits, of which eight go before the squaring, to keep its sums within a long.
        private const int CentroidGainScale = 4096;
        private const int CentroidShift = 8;

        // Where the envelope's windows before and after a candidate end, from its middle. Empirical: both lie just clear of a wide QRS.
        private const int BeforeCells = -7;
        private const int AfterCells = 13;

        // The matched filter is tried at every second frame, and a parabola finds the frame between.
        private const int AlignmentStepFrames = MatchedFilter.StrideFrames;

        // A weaker match is chance, and moves nothing. Empirical.
        private const int AlignedMatchPercent = 30;

        // A candidate is read from this long before its place in the filtered signal. A lead that began later shows only part of it.
        private const int FramesBefore = KltVector.WindowLeadFrames + LeadSignal.FilteredDelayFrames;

        private const int Whole = QrsDetector.Whole;

        private readonly QrsDetector _detector;
        private readonly ClusterSet _clusters;
        private readonly LeadWindow _first, _second;
        private State _state;
        private bool _useFirst, _useSecond;
        private int _share, _centre;

        // The direction in which the matched filter's output rises, and that output one step behind, here and one step ahead.
        private int _stepFrames, _behind, _here, _ahead;

        public CandidateMeter(QrsDetector detector, PatientMemory memory)
        {
            _detector = detector;
            _clusters = memory.Clusters;
            _first = memory.First;
            _second = memory.Second;
        }

        public enum Result
        {
            Unfinished,
            Measured,

            /// <summary>No lead could show the candidate.</summary>
            Unreadable,
        }

        private enum State
        {
            Centre,
            BeginAlignment,
            Align,
            FirstShape,
            SecondShape,
        }

        /// <summary>The candidate lies <paramref name="ageFrames"/> before the end of the filtered signal.</summary>
        public void Begin(int ageFrames)
        {
            int steadyFrames = Integers.Min(ageFrames + FramesBefore, LeadSignal.Frames) - Timing.BlockFrames;
            _useFirst = _first.Signal.SteadyBlocks * Timing.BlockFrames >= steadyFrames;
            _useSecond = _second.Signal.SteadyBlocks * Timing.BlockFrames >= steadyFrames;
            _state = State.Centre;
        }

        /// <summary>What has been read of one lead belongs to a lead that has left its place.</summary>
        public void ForgetLead(bool first)
        {
            if (first)
            {
                _useFirst = false;
            }
            else
            {
                _useSecond = false;
            }
        }

        public Result Step(Candidate candidate, BeatModel model)
        {
            switch (_state)
            {
                case State.Centre:
                    return Centre(candidate);
                case State.BeginAlignment:
                    BeginAlignment(candidate);
                    return Result.Unfinished;
                case State.Align:
                    Align(candidate);
                    return Result.Unfinished;
                case State.FirstShape:
                    _useFirst = Project(_first, _useFirst, candidate.Shape.First, model);
                    _state = State.SecondShape;
                    return Result.Unfinished;
                case State.SecondShape:
                default:
                    _useSecond = Project(_second, _useSecond, candidate.Shape.Second, model);
                    return Finish(candidate);
            }
        }

        private static void NoteSurroundings(LeadEnvelope envelope, CandidateLead lead, int cell)
        {
            lead.TravelBefore = envelope.SumAt(cell + BeforeCells);
            lead.TravelAfter = envelope.SumAt(cell + AfterCells);
            lead.Noise = envelope.Noise;
        }

        private Result Centre(Candidate candidate)
        {
            bool readable = ShareAmongUsedLeads(candidate);
            candidate.ShiftFrames = CentroidFrames(candidate.Cell, candidate.Share);
            candidate.Frame += candidate.ShiftFrames;
            NoteSurroundings(_detector.First, candidate.First, candidate.Cell);
            NoteSurroundings(_detector.Second, candidate.Second, candidate.Cell);
            _first.Load(candidate.Frame);
            _second.Load(candidate.Frame);
            _state = State.BeginAlignment;
            return readable ? Result.Unfinished : Result.Unreadable;
        }

        // False if no lead is used.
        private bool ShareAmongUsedLeads(Candidate candidate)
        {
            if (!_useSecond)
            {
                candidate.Share = Whole;
                return _useFirst;
            }

            if (!_useFirst)
            {
                candidate.Share = 0;
            }

            return true;
        }

        // How far the centre of the squared travel lies from a cell.
        private int CentroidFrames(int middle, int share)
        {
            int normalWidthMs = _clusters.Dominant.WidthMs / Cluster.Scale;
            int reach = CentroidCells + Integers.Clamp((normalWidthMs - WideMs) / MsPerExtraCell, 0, MostExtraCells);
            int[] first = _detector.First.Travel, second = _detector.Second.Travel;
            long firstGain = share * CentroidGainScale / _detector.First.Level;
            long secondGain = (Whole - share) * CentroidGainScale / _detector.Second.Level;
            int origin = middle - reach;
            long mass = 0, moment = 0;
            for (int cell = middle + reach; cell > origin; cell--)
            {
                long travel = ((first[cell & LeadEnvelope.CellMask] * firstGain) + (second[cell & LeadEnvelope.CellMask] * secondGain)) >> CentroidShift;
                mass += travel * travel;

                // So each cell is added as often as it lies cells after the origin.
                moment += mass;
            }

            mass++;
            return (int)(((moment * LeadEnvelope.CellFrames) + (mass >> 1)) / mass) - (reach * LeadEnvelope.CellFrames);
        }

        private void BeginAlignment(Candidate candidate)
        {
            MatchedFilter first = _first.Qrs, second = _second.Qrs;
            int share = candidate.Share, rest = Whole - share;
            if (share != 0)
            {
                first.MatchAroundCentre();
            }

            if (rest != 0)
            {
                second.MatchAroundCentre();
            }

            int earlier = ((first.EarlierPercent * share) + (second.EarlierPercent * rest)) / Whole;
            int later = ((first.LaterPercent * share) + (second.LaterPercent * rest)) / Whole;
            _here = ((first.CentrePercent * share) + (second.CentrePercent * rest)) / Whole;
            _share = share;
            if (later >= earlier)
            {
                _stepFrames = AlignmentStepFrames;
                _ahead = later;
                _behind = earlier;
            }
            else
            {
                _stepFrames = -AlignmentStepFrames;
                _ahead = earlier;
                _behind = later;
            }

            if (_ahead > _here)
            {
                _state = State.Align;
                return;
            }

            // The peak is here already, so the rest fits in this slice.
            Align(candidate);
        }

        // Climbs to the matched filter's peak. A beat of another shape has no clear one, and keeps its centroid.
        private void Align(Candidate candidate)
        {
            const int FurthestFrames = LeadWindow.AlignmentReachFrames - AlignmentStepFrames;
            int shift = 0, step = _stepFrames, here = _here, ahead = _ahead, behind = _behind;
            while (ahead > here && shift > -FurthestFrames && shift < FurthestFrames)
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
                // A parabola through the three outputs peaks over a quarter of a step ahead, so nearer to the odd frame.
                shift += step / 2;
            }

            candidate.MatchPercent = here;
            candidate.Frame += shift;
            candidate.ShiftFrames += shift;
            _centre = LeadWindow.Centre + shift;
            _state = State.FirstShape;
        }

        private int Match(int shiftFrames)
        {
            int share = _share;
            int first = share == 0 ? 0 : _first.Qrs.Percent(LeadWindow.Centre + shiftFrames);
            int second = share == Whole ? 0 : _second.Qrs.Percent(LeadWindow.Centre + shiftFrames);
            return ((first * share) + (second * (Whole - share))) / Whole;
        }

        // True if the shape is known afterwards.
        private bool Project(LeadWindow lead, bool used, KltVector shape, BeatModel model)
        {
            if (!used)
            {
                shape.Forget();
                return false;
            }

            model.Project(lead.Samples, _centre - KltVector.WindowLeadFrames, shape.Coefficients);
            shape.Measure();
            return shape.Energy != 0;
        }

        private Result Finish(Candidate candidate)
        {
            if (!_useFirst)
            {
                // The lead may have left its place since its shape was taken.
                candidate.Shape.First.Forget();
            }

            if (!ShareAmongUsedLeads(candidate))
            {
                return Result.Unreadable;
            }

            Cluster dominant = _clusters.Dominant;
            candidate.Distance = dominant.Beats == 0 ? KltVector.Unrelated : candidate.Shape.Distance(dominant.Shape, candidate.Share);
            return Result.Measured;
        }
    }
}
