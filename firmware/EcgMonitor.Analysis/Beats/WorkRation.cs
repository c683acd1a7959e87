namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// Holds the work on beats to its share of the frame budget. Slices are earned as time passes, and a reserve lets the
    /// first seconds of a tachycardia be judged in full. Once that is spent, some candidates go unmeasured.
    /// </summary>
    internal sealed class WorkRation
    {
        // Counted in sixteenths of a slice.
        private const int SliceCost = 16;
        private const int EarnedPerBlock = 19;
        private const int Reserve = 300 * SliceCost;
        private const int Overdraft = -60 * SliceCost;

        // Paid off in a second and a half.
        private const int DeepestDebt = 2 * Overdraft;

        private const int SmallPercent = 55;
        private const int RacingRrFrames = 300 / Timing.MsPerFrame;
        private const int ChaoticRrFrames = 400 / Timing.MsPerFrame;

        private int _credit, _creditFrame;
        private int _lastFrame, _lastInterval, _lastFirst, _lastSecond;
        private bool _racing;

        public enum Grant
        {
            Measure,
            Echo,
            Drop,
        }

        public void Reset(int frame)
        {
            _credit = Reserve;
            _creditFrame = _lastFrame = frame;
            _racing = false;
            _lastInterval = _lastFirst = _lastSecond = 0;
        }

        /// <summary>Books the slices that a job took. They count double in a steady race, whose beats say little that is new.</summary>
        public void Spend(int slices) => _credit = Integers.Max(_credit - (slices * (_racing ? 2 * SliceCost : SliceCost)), DeepestDebt);

        /// <summary>What to do with the next candidate. <paramref name="chaotic"/> says that the last beats were ventricular.</summary>
        public Grant Decide(Candidate candidate, int now, bool chaotic)
        {
            int blocks = (now - _creditFrame) / Timing.BlockFrames;
            _creditFrame += blocks * Timing.BlockFrames;
            _credit = blocks < 0 || blocks > Reserve ? Reserve : Integers.Min(_credit + (blocks * EarnedPerBlock), Reserve);
            bool repeats = Repeats(candidate);
            _racing = repeats && _lastInterval < RacingRrFrames;
            if (_credit < 0 && candidate.HeightPercent < SmallPercent && !repeats)
            {
                return Grant.Drop;
            }

            Grant grant = _credit >= 0 ? Grant.Measure
                : repeats ? Grant.Echo
                : _credit >= Overdraft ? Grant.Measure
                : chaotic && candidate.Frame - _lastFrame < ChaoticRrFrames ? Grant.Echo : Grant.Drop;
            if (grant != Grant.Drop)
            {
                _lastInterval = candidate.Frame - _lastFrame;
                _lastFrame = candidate.Frame;
                _lastFirst = candidate.First.Height;
                _lastSecond = candidate.Second.Height;
            }

            return grant;
        }

        // The same interval and the same size on both leads, each within a quarter.
        private bool Repeats(Candidate candidate) =>
            4 * Integers.Abs(candidate.Frame - _lastFrame - _lastInterval) < _lastInterval
            && 4 * (Integers.Abs(candidate.First.Height - _lastFirst) + Integers.Abs(candidate.Second.Height - _lastSecond)) < _lastFirst + _lastSecond;
    }
}
