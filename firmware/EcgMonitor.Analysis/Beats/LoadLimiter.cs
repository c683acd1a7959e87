namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// Holds the work on beats to its share of the frame budget. Credit for slices grows as time passes, and a reserve lets the
    /// first seconds of a tachycardia be measured in full. Once that is spent, some candidates go unmeasured.
    /// </summary>
    internal sealed class LoadLimiter
    {
        // Credit is counted in sixteenths of a slice.
        private const int SliceCost = 16;

        // 37 slices a second. Empirical: more raises the loop's mean load in noise, less leaves more fast beats unmeasured.
        private const int CreditPerBlock = 19;

        // About fifteen doubtful beats in hand, and three overdrawn before a candidate that repeats nothing is dropped. Empirical, with the same trade.
        private const int HighestCredit = 300 * SliceCost;
        private const int OverloadCredit = -60 * SliceCost;

        // Back above the overload in a second and a half.
        private const int LowestCredit = 2 * OverloadCredit;

        // Without credit, candidates under this height go first. Empirical: higher drops small beats among tall ones.
        private const int SmallPercent = 55;

        // A candidate soon after a ventricular beat and under this share of its height is its T wave. Empirical, with the same trade.
        private const int TWavePercent = 75;

        // Over 200 bpm, steady beats say little that is new, and their slices count double. Empirical.
        private const int VeryFastRrFrames = 300 / Timing.MsPerFrame;

        // In overload, a ventricular rhythm over 150 bpm is taken to go on, so that dropped beats do not hide it. Empirical.
        private const int VentricularRrFrames = 400 / Timing.MsPerFrame;

        // A repeat has the interval and the heights of the candidate before, to a quarter. Empirical: looser copies a label to noise.
        private const int RepeatToleranceDivisor = 4;

        private int _credit, _creditFrame;
        private int _lastFrame, _lastRrFrames, _lastFirstHeight, _lastSecondHeight;
        private int _costPerSlice;

        public enum Decision
        {
            Measure,

            /// <summary>Give it the measurements and the label of the candidate before.</summary>
            Repeat,
            Drop,
        }

        public void Reset(int frame)
        {
            _credit = HighestCredit;
            _creditFrame = frame;
            _costPerSlice = SliceCost;
            _lastFrame = frame;
            _lastRrFrames = 0;
            _lastFirstHeight = 0;
            _lastSecondHeight = 0;
        }

        /// <summary>Whether three quarters of the reserve are spent, so that what can be spared should be.</summary>
        public bool IsShortOfCredit() => _credit < HighestCredit / 4;

        /// <summary>Counts the slices that a job took.</summary>
        public void Charge(int slices)
        {
            int credit = _credit - (slices * _costPerSlice);
            _credit = credit > LowestCredit ? credit : LowestCredit;
        }

        /// <summary>What to do with the next candidate. <paramref name="ventricular"/> says that the last beats were so, or that the heart fibrillates.</summary>
        public Decision Decide(Candidate candidate, int now, bool ventricular)
        {
            AddCredit(now);
            bool repeats = Repeats(candidate);
            _costPerSlice = repeats && _lastRrFrames < VeryFastRrFrames ? 2 * SliceCost : SliceCost;
            Decision decision = _credit >= 0 ? Decision.Measure : DecideWithoutCredit(candidate, repeats, ventricular);
            if (decision != Decision.Drop)
            {
                _lastRrFrames = candidate.Frame - _lastFrame;
                _lastFrame = candidate.Frame;
                _lastFirstHeight = candidate.First.Height;
                _lastSecondHeight = candidate.Second.Height;
            }

            return decision;
        }

        private void AddCredit(int now)
        {
            int blocks = (now - _creditFrame) / Timing.BlockFrames;
            _creditFrame += blocks * Timing.BlockFrames;

            // After a very long time the count has wrapped, or its credit would.
            int credit = blocks < 0 || blocks > HighestCredit ? HighestCredit : _credit + (blocks * CreditPerBlock);
            _credit = credit < HighestCredit ? credit : HighestCredit;
        }

        private Decision DecideWithoutCredit(Candidate candidate, bool repeats, bool ventricular)
        {
            if (repeats)
            {
                return Decision.Repeat;
            }

            // In a ventricular rhythm the T waves are tall too, and measuring them would leave no credit for its beats.
            bool tWave = ventricular && candidate.Frame - _lastFrame < VentricularRrFrames
                && 100 * (candidate.First.Height + candidate.Second.Height) < TWavePercent * (_lastFirstHeight + _lastSecondHeight);
            if (candidate.HeightPercent < SmallPercent || tWave)
            {
                return Decision.Drop;
            }

            if (_credit >= OverloadCredit)
            {
                return Decision.Measure;
            }

            return ventricular && candidate.Frame - _lastFrame < VentricularRrFrames ? Decision.Repeat : Decision.Drop;
        }

        private bool Repeats(Candidate candidate)
        {
            if (RepeatToleranceDivisor * Integers.Abs(candidate.Frame - _lastFrame - _lastRrFrames) >= _lastRrFrames)
            {
                return false;
            }

            int change = Integers.Abs(candidate.First.Height - _lastFirstHeight) + Integers.Abs(candidate.Second.Height - _lastSecondHeight);
            return RepeatToleranceDivisor * change < _lastFirstHeight + _lastSecondHeight;
        }
    }
}
