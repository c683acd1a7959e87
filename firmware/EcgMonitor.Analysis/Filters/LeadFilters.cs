namespace EcgMonitor.Analysis.Filters
{
    /// <summary>
    /// The KLT paper's three filters on both analysed leads, a block at a time: an average over one mains period,
    /// an average over 30 ms, and the recursive 2.2 Hz high-pass. The filters themselves are in the generated part.
    /// </summary>
    /// <remarks>
    /// The interpreter takes no longer over a long than over an int, so each long holds both leads: the first in its upper half,
    /// the second in its lower. An offset keeps each half positive, so that sums and products never carry from one to the other.
    /// </remarks>
    internal sealed partial class LeadFilters
    {
        /// <summary><see cref="SteepLeads"/> with both bits.</summary>
        public const int BothLeads = FirstLead | SecondLead;

        private const int FirstLead = 1;
        private const int SecondLead = 2;

        /// <summary>A value times this stands in both halves.</summary>
        private const long Both = (1L << 32) + 1;
        private const long LowerHalf = int.MaxValue;
        private const long UpperHalf = ~LowerHalf;

        // Samples are the top 20 bits of a code, in steps of 0.763 uV. Flipping the sign bit adds 400 mV.
        private const long SignBits = Both << 19;
        private const long WideBits = Both * 0xFFFFF;
        private const int WideZeroMicrovolts = 400_000;

        /// <summary>From a lead's first byte in a block to its last.</summary>
        private const int LeadSpanBytes = ((Timing.BlockFrames - 1) * FrameHistory.BytesPerFrame) + FrameHistory.BytesPerSample;

        // A step plus SuspectStep has one of these bits unless it is small.
        private const long SuspectSteps = Both * SpikeGuard.SuspectStep;
        private const long SteepBits = 0x3FFFFFFF & -(2 * SpikeGuard.SuspectStep);

        // The mains filter's seven taps add up to FrameHistory.MicrovoltsPer16CodesQ12, so they also scale to microvolts.
        // A 50 Hz period is five equal taps.
        private const int Hz50TapQ12 = 625;

        // A 60 Hz period is 4.17 samples: end taps of 0.567 put the zero at exactly 60 Hz.
        private const int Hz60TapQ12 = 756;
        private const int Hz60EndTapQ12 = 429;

        // For either mains, the 50 Hz average is convolved with the 60 Hz zero (1, -0.1256, 1), which changes only its ends.
        private const int EitherInnerTapQ12 = 292;
        private const int EitherOuterTapQ12 = 333;

        // The high-pass is y = c1 (x - x') + c2 y'. The bilinear transform of 2.2 Hz gives c1 = 0.973091 and c2 = 0.946182.
        // Its state is kept 30 / c1 times too large, which spares the 30 ms average its division.
        private const int OneMinusC2Q13 = 441;
        private const int C1Over30Q14 = 531;

        // The state's offset, 68 mV: more than guarded samples can reach. The leak gives back what the decay takes from it.
        private const int StateZero = 1 << 21;
        private const long Leak = Both * (StateZero >> 13) * OneMinusC2Q13;
        private const long DecayBits = Both * 0x7FFFF;
        private const int FilteredZeroMicrovolts = (StateZero >> 14) * C1Over30Q14;

        // Within an eighth of either end of its range, a state may already have carried into the other lead's.
        private const int LowestState = StateZero / 8;
        private const int HighestState = (2 * StateZero) - LowestState;

        // Correcting a sample costs up to a fifth of a block. A slice that has corrected more than its share leaves the filtering to the next.
        private const int CorrectionsBesideFilter = 1;
        private const int CorrectionsInPlaceOfFilter = 3;

        /// <summary>A bit for each of the two leads that has had a steep sample since <see cref="ForgetSteepLeads"/>.</summary>
        public int SteepLeads;

        private readonly byte[] _history;
        private readonly LeadSignal _first;
        private readonly LeadSignal _second;
        private readonly SpikeGuard _firstGuard = new();
        private readonly SpikeGuard _secondGuard = new();

        // The block's bytes from each lead's first on. Constant indices save more than the two copies cost.
        private readonly byte[] _firstBytes = new byte[LeadSpanBytes];
        private readonly byte[] _secondBytes = new byte[LeadSpanBytes];

        // The mains filter's taps are outer, inner, middle three times, inner, outer.
        private readonly long _outerTapQ12;
        private readonly long _innerTapQ12;
        private readonly long _middleTapQ12;

        // The last samples and their mains-free values, counted backwards from the next block, and the high-pass's state.
        private long _x1, _x2, _x3, _x4, _x5, _x6;
        private long _w1, _w2, _w3, _w4, _w5, _w6, _w7, _w8;
        private long _y = Both * StateZero;

        /// <summary><see cref="SteepBits"/> in the half of each lead that is not humming.</summary>
        private long _steepBits;

        // Where each place's lead lies in a frame. An empty place filters a copy of the other lead, and is blanked afterwards.
        private int _firstOffset;
        private int _secondOffset;
        private LeadSignal? _emptyPlace;

        // What the block's steep samples before this index have become, for a later slice of the same block.
        private readonly long[] _corrected = new long[Timing.BlockFrames];
        private int _correctedUpTo;

        /// <summary>Corrections that this slice can still afford beside the filters. Negative once the block needs another slice.</summary>
        private int _spareCorrections;

        /// <summary>Both leads are there, steady and calm, so a block needs nothing but the filters.</summary>
        private bool _routine;

        public LeadFilters(FrameHistory history, LeadSignal first, LeadSignal second, Mains mains)
        {
            _history = history.Bytes;
            _first = first;
            _second = second;
            switch (mains)
            {
                case Mains.Either:
                    _outerTapQ12 = EitherOuterTapQ12;
                    _innerTapQ12 = EitherInnerTapQ12;
                    _middleTapQ12 = Hz50TapQ12;
                    break;
                case Mains.Hz60:
                    _innerTapQ12 = Hz60EndTapQ12;
                    _middleTapQ12 = Hz60TapQ12;
                    break;
                default:
                    _innerTapQ12 = Hz50TapQ12;
                    _middleTapQ12 = Hz50TapQ12;
                    break;
            }
        }

        /// <summary>Forgets one of the two signals. Call it after a gap, and whenever the place's lead changes.</summary>
        public void Reset(LeadSignal signal)
        {
            bool isFirst = signal == _first;
            SpikeGuard guard = isFirst ? _firstGuard : _secondGuard;
            long half = isFirst ? UpperHalf : LowerHalf;
            guard.Reset();
            signal.Restart();
            _y = (_y & ~half) | ((Both * StateZero) & half);
            _spareCorrections = 0;
            _routine = false;
        }

        public void ForgetSteepLeads() => SteepLeads = 0;

        /// <summary>Filters the block at <paramref name="start"/>, a multiple of eight. The history must hold one frame beyond it.</summary>
        public void Run(int start)
        {
            while (!RunSlice(start))
            {
            }
        }

        /// <summary>As <see cref="Run"/>, but false if the block is too much work for one slice. Call again until it is true.</summary>
        public bool RunSlice(int start)
        {
            if (_routine)
            {
                return FilterBlock(start);
            }

            if (_spareCorrections < 0)
            {
                // The block was begun in an earlier slice.
                _spareCorrections = 0;
            }
            else if (!_firstGuard.MustRestart && !_secondGuard.MustRestart)
            {
                BeginSteadyBlock();
            }
            else if (_first.Lead != Lead.None || _second.Lead != Lead.None)
            {
                BeginBlockAfresh(start);
            }
            else
            {
                _first.Blank(start, Timing.BlockFrames);
                _second.Blank(start, Timing.BlockFrames);
                return true;
            }

            if (!FilterBlock(start))
            {
                return false;
            }

            if (_firstGuard.Steepness + _secondGuard.Steepness != 0)
            {
                EndSteepBlock();
            }

            _emptyPlace?.Blank(start, Timing.BlockFrames);
            return true;
        }

        private void BeginSteadyBlock()
        {
            bool firstIsSteady = _first.CountSteadyBlock();
            bool secondIsSteady = _second.CountSteadyBlock();
            _routine = firstIsSteady && secondIsSteady && _firstGuard.Steepness + _secondGuard.Steepness == 0;
            _correctedUpTo = 0;
            _spareCorrections = CorrectionsBesideFilter;
        }

        private void BeginBlockAfresh(int start)
        {
            Lead first = _first.Lead;
            Lead second = _second.Lead;
            _emptyPlace = null;
            if (first == Lead.None)
            {
                _emptyPlace = _first;
                first = second;
            }
            else if (second == Lead.None)
            {
                _emptyPlace = _second;
                second = first;
            }

            _firstOffset = (int)first * FrameHistory.BytesPerSample;
            _secondOffset = (int)second * FrameHistory.BytesPerSample;
            long firstHalf = BeginLead(_first, _firstGuard) ? UpperHalf : 0;
            long secondHalf = BeginLead(_second, _secondGuard) ? LowerHalf : 0;
            StartAt(Samples(start), firstHalf | secondHalf);
            _steepBits = GuardedBits(_firstGuard.Humming, _secondGuard.Humming);
            _correctedUpTo = 0;
            _spareCorrections = 0;
        }

        /// <summary>True if this lead starts afresh.</summary>
        private static bool BeginLead(LeadSignal signal, SpikeGuard guard)
        {
            if (!guard.MustRestart)
            {
                signal.CountSteadyBlock();
                return false;
            }

            guard.OnRestarted();
            signal.Restart();
            return true;
        }

        private static long GuardedBits(bool firstHums, bool secondHums) => (firstHums ? 0 : SteepBits << 32) + (secondHums ? 0 : SteepBits);

        /// <summary>Acts as if the leads in these halves had always stood at this level, so that an electrode offset leaves no transient.</summary>
        private void StartAt(long samples, long halves)
        {
            long gainQ12 = (2 * (_outerTapQ12 + _innerTapQ12)) + (3 * _middleTapQ12);
            long x = samples & halves;
            long w = ((x * gainQ12) >> 12) & WideBits & halves;
            long keep = ~halves;
            _x1 = (_x1 & keep) | x;
            _x2 = (_x2 & keep) | x;
            _x3 = (_x3 & keep) | x;
            _x4 = (_x4 & keep) | x;
            _x5 = (_x5 & keep) | x;
            _x6 = (_x6 & keep) | x;
            _w1 = (_w1 & keep) | w;
            _w2 = (_w2 & keep) | w;
            _w3 = (_w3 & keep) | w;
            _w4 = (_w4 & keep) | w;
            _w5 = (_w5 & keep) | w;
            _w6 = (_w6 & keep) | w;
            _w7 = (_w7 & keep) | w;
            _w8 = (_w8 & keep) | w;
        }

        /// <summary>What the steep sample at this index of the block becomes. It stays as it is if the slice has no time left for it.</summary>
        private long Correct(int index, long twoBefore, long before, long x, long next)
        {
            _spareCorrections--;
            if (_spareCorrections < -CorrectionsInPlaceOfFilter)
            {
                return x;
            }

            // A negative lower half borrows one from the upper. The step gets it back; for the other two it is too little to matter.
            long steps = x - before;
            long stepsBefore = before - twoBefore;
            long toNext = next - before;
            int secondStep = (int)steps;
            int firstStep = (int)((steps - secondStep) >> 32);
            if (firstStep is >= SpikeGuard.SuspectStep or <= -SpikeGuard.SuspectStep && !_firstGuard.Humming)
            {
                SteepLeads |= FirstLead;
                firstStep = _firstGuard.Correct(firstStep, (int)(stepsBefore >> 32), (int)(toNext >> 32));
            }

            if (secondStep is >= SpikeGuard.SuspectStep or <= -SpikeGuard.SuspectStep && !_secondGuard.Humming)
            {
                SteepLeads |= SecondLead;
                secondStep = _secondGuard.Correct(secondStep, (int)stepsBefore, (int)toNext);
            }

            long corrected = before + ((long)firstStep << 32) + secondStep;
            _corrected[index] = corrected;
            _correctedUpTo = index + 1;
            _routine = false;
            return corrected;
        }

        private void EndSteepBlock()
        {
            bool firstHums = _firstGuard.EndBlock((int)(_x1 >> 32), (int)(_x2 >> 32), (int)(_x3 >> 32));
            bool secondHums = _secondGuard.EndBlock((int)_x1, (int)_x2, (int)_x3);
            _steepBits = GuardedBits(firstHums, secondHums);
            if (firstHums)
            {
                SteepLeads |= FirstLead;
            }

            if (secondHums)
            {
                SteepLeads |= SecondLead;
            }

            // Only an unguarded jump takes a state near its limits, and one that passed them has spoilt the other lead's too.
            if ((int)(_y >> 32) is <= LowestState or >= HighestState || (int)_y is <= LowestState or >= HighestState)
            {
                Reset(_first);
                Reset(_second);
            }
        }

        private long Samples(int frame)
        {
            int at = (frame & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            return (((long)Sample(at + _firstOffset) << 32) + Sample(at + _secondOffset)) ^ SignBits;
        }

        private int Sample(int at) => (_history[at] << 12) | (_history[at + 1] << 4) | (_history[at + 2] >> 4);
    }
}
