namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Measures the oldest candidate's <see cref="Details"/>: its contour, and the waves before and after it. One slice a call.</summary>
    internal sealed class DetailMeter
    {
        // How far from its usual place a P wave is looked for. Empirical: further finds a P wave by chance.
        private const int EarliestPShiftFrames = -56 / Timing.MsPerFrame;
        private const int LatestPShiftFrames = 32 / Timing.MsPerFrame;

        // Onsets are measured to 8 ms, so a smaller shift says nothing.
        private const int SmallestPShiftFrames = 8 / Timing.MsPerFrame;

        // A P wave that the rings no longer hold counts as half there, which speaks for neither label.
        private const int UnseenPWavePercent = 50;
        private const int UnseenPWaveDistance = KltVector.Unrelated / 2;

        private const int Whole = QrsDetector.Whole;

        public readonly BeatDetails Details = new();

        private readonly QrsDetector _detector;
        private readonly LeadWindow _first, _second;
        private readonly Contour _contour = new();
        private State _state;

        // Where a normal beat begins, counted from its middle.
        private int _normalOnsetFrames;

        public DetailMeter(QrsDetector detector, PatientMemory memory)
        {
            _detector = detector;
            _first = memory.First;
            _second = memory.Second;
        }

        private enum State
        {
            FirstContour,
            SecondContour,
            Width,
            Waves,
        }

        public void NewPatient() => _normalOnsetFrames = 0;

        /// <summary>The beat just measured was a normal one.</summary>
        public void LearnOnset() => _normalOnsetFrames = (Details.OnsetFrames + _normalOnsetFrames) / 2;

        public void Begin() => _state = State.FirstContour;

        /// <summary>True when the candidate is done.</summary>
        public bool Step(Candidate candidate, int now)
        {
            switch (_state)
            {
                case State.FirstContour:
                    _contour.Clear();
                    if (candidate.Shape.First.Energy != 0)
                    {
                        _contour.Add(_detector.First, candidate.Frame, candidate.Share);
                    }

                    _state = State.SecondContour;
                    return false;
                case State.SecondContour:
                    if (candidate.Shape.Second.Energy != 0)
                    {
                        _contour.Add(_detector.Second, candidate.Frame, Whole - candidate.Share);
                    }

                    _state = State.Width;
                    return false;
                case State.Width:
                    _contour.Finish(Details);
                    _state = State.Waves;
                    return false;
                case State.Waves:
                default:
                    CompareTWave(candidate.Frame, candidate.Share);
                    ComparePWave(candidate.Frame, candidate.Share, now);
                    return true;
            }
        }

        private void CompareTWave(int frame, int share)
        {
            WaveTemplate first = _first.TWave, second = _second.TWave;
            Details.TWaveDistance = ((first.Compare(frame) * share) + (second.Compare(frame) * (Whole - share))) / Whole;
            Details.TWaveGrowth = ((first.GrowthPercent * share) + (second.GrowthPercent * (Whole - share))) / Whole;
        }

        private void ComparePWave(int frame, int share, int now)
        {
            BeatDetails details = Details;
            if (!LeadWindow.IsHeld(frame, now))
            {
                details.PWaveDistance = UnseenPWaveDistance;
                details.PWavePercent = UnseenPWavePercent;
                return;
            }

            details.PWaveDistance = KltVector.Opposite;
            details.PWavePercent = 0;
            LookForPWave(frame, share);

            // A wider beat's middle is later, so its P wave is also looked for where its onset says.
            int shift = Integers.Clamp(details.OnsetFrames - _normalOnsetFrames, EarliestPShiftFrames, LatestPShiftFrames);
            if (shift <= -SmallestPShiftFrames || shift >= SmallestPShiftFrames)
            {
                LookForPWave(frame + shift, share);
            }
        }

        private void LookForPWave(int frame, int share)
        {
            WaveTemplate first = _first.PWave, second = _second.PWave;
            int distance = ((first.Compare(frame) * share) + (second.Compare(frame) * (Whole - share))) / Whole;
            if (distance <= Details.PWaveDistance)
            {
                Details.PWaveDistance = distance;
                Details.PWavePercent = ((first.Percent * share) + (second.Percent * (Whole - share))) / Whole;
            }
        }
    }
}
