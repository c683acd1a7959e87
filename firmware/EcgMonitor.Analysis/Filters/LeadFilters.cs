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

        // Correcting a sample of both leads costs up to 400 units, and no slice may cost more than 2,400.
        private const int CorrectionsAfterDecoding = 2;
        private const int CorrectionsAlone = 5;

        /// <summary>Where the block begins in <see cref="_samples"/>. A correction looks two samples back and one ahead.</summary>
        private const int FirstSample = 2;
        private const int EndSample = FirstSample + Timing.BlockFrames;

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
        private long _steepBits = Both * SteepBits;

        // Where each place's lead lies in a frame. An empty place filters a copy of the other lead, and is blanked afterwards.
        private int _firstOffset;
        private int _secondOffset;
        private LeadSignal? _emptyPlace;

        // A steep block's samples, with their neighbours, and the first that is still to be looked at.
        private readonly long[] _samples = new long[EndSample + 1];
        private int _nextSample;
        private int _corrections;
        private Stage _stage = Stage.NewBlock;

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

        private enum Stage
        {
            /// <summary>Both leads are there, steady and calm, so a block needs nothing but the filters.</summary>
            Routine,

            /// <summary>A block begins with a look at each lead's state.</summary>
            NewBlock,

            /// <summary>The high-pass came near overflow in the last block, so both leads must start afresh.</summary>
            Overflowed,

            /// <summary>A lead has started afresh at this block, which took a slice.</summary>
            Restarted,

            /// <summary>The block is steep, and is being corrected in <see cref="_samples"/>.</summary>
            Correcting,

            /// <summary>The filters take the block from there.</summary>
            Corrected,
        }

        /// <summary>The block's steep samples, just after the slice that corrected the last of them; else 0.</summary>
        public int CorrectedSamples => _stage == Stage.Corrected ? _corrections : 0;

        /// <summary>Forgets one of the two signals. Call it after a gap, and whenever the place's lead changes.</summary>
        public void Reset(LeadSignal signal)
        {
            bool isFirst = signal == _first;
            SpikeGuard guard = isFirst ? _firstGuard : _secondGuard;
            long half = isFirst ? UpperHalf : LowerHalf;
            guard.Reset();
            signal.Restart();
            _y = (_y & ~half) | ((Both * StateZero) & half);
            _steepBits |= (Both * SteepBits) & half;
            if (_stage != Stage.Overflowed)
            {
                _stage = Stage.NewBlock;
            }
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
            switch (_stage)
            {
                case Stage.Routine:
                    if (FilterBlock(start))
                    {
                        return true;
                    }

                    BeginCorrecting(start);
                    return false;
                case Stage.NewBlock:
                    if (_firstGuard.MustRestart || _secondGuard.MustRestart)
                    {
                        return Restart(start);
                    }

                    CountSteadyBlock();
                    break;
                case Stage.Overflowed:
                    _stage = Stage.NewBlock;
                    Reset(_first);
                    Reset(_second);
                    return false;
                case Stage.Correcting:
                    CorrectSteepSamples(CorrectionsAlone);
                    return false;
                case Stage.Corrected:
                    FilterBlock(start);
                    _stage = Stage.NewBlock;
                    EndBlock(start);
                    return true;
                case Stage.Restarted:
                    _stage = Stage.NewBlock;
                    break;
            }

            if (FilterBlock(start))
            {
                EndBlock(start);
                return true;
            }

            BeginCorrecting(start);
            return false;
        }

        private void CountSteadyBlock()
        {
            // Both must count, so this is no short circuit.
            bool steady = _first.CountSteadyBlock() & _second.CountSteadyBlock();
            if (steady && _firstGuard.Steepness + _secondGuard.Steepness == 0)
            {
                _stage = Stage.Routine;
            }
        }

        /// <summary>True if that is all the block needs, because there is no lead.</summary>
        private bool Restart(int start)
        {
            if (_first.Lead == Lead.None && _second.Lead == Lead.None)
            {
                _first.BlankBlock(start);
                _second.BlankBlock(start);
                return true;
            }

            BeginBlockAfresh(start);
            _stage = Stage.Restarted;
            return false;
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

        /// <summary><see cref="FilterBlock"/> has left the block in <see cref="_samples"/>.</summary>
        private void BeginCorrecting(int start)
        {
            _samples[FirstSample - 2] = _x2;
            _samples[FirstSample - 1] = _x1;
            _samples[EndSample] = Samples(start + Timing.BlockFrames);
            _nextSample = FirstSample;
            _corrections = 0;
            _stage = Stage.Correcting;
            CorrectSteepSamples(CorrectionsAfterDecoding);
        }

        /// <summary>Goes on through the block until its end, or until a steep sample that would be one more than <paramref name="most"/>.</summary>
        private void CorrectSteepSamples(int most)
        {
            long[] samples = _samples;
            long steepBits = _steepBits;
            long before = samples[_nextSample - 1];
            for (int at = _nextSample; at < EndSample; at++)
            {
                long x = samples[at];
                if (((x - before + SuspectSteps) & steepBits) != 0)
                {
                    if (most == 0)
                    {
                        _nextSample = at;
                        return;
                    }

                    most--;
                    _corrections++;
                    x = Correct(samples[at - 2], before, x, samples[at + 1]);
                    samples[at] = x;
                }

                before = x;
            }

            _stage = Stage.Corrected;
        }

        /// <summary>What the steep sample <paramref name="x"/> becomes.</summary>
        private long Correct(long twoBefore, long before, long x, long next)
        {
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

            return before + ((long)firstStep << 32) + secondStep;
        }

        private void EndBlock(int start)
        {
            _emptyPlace?.BlankBlock(start);
            if (_firstGuard.Steepness == 0 && _secondGuard.Steepness == 0)
            {
                return;
            }

            long last = _x1;
            long before = _x2;
            long twoBefore = _x3;
            long steepBits = Both * SteepBits;
            int steepLeads = SteepLeads;
            if (_firstGuard.EndBlock((int)(last >> 32), (int)(before >> 32), (int)(twoBefore >> 32)))
            {
                steepLeads |= FirstLead;
                steepBits &= LowerHalf;
            }

            if (_secondGuard.EndBlock((int)last, (int)before, (int)twoBefore))
            {
                steepLeads |= SecondLead;
                steepBits &= UpperHalf;
            }

            _steepBits = steepBits;
            SteepLeads = steepLeads;

            // Only an unguarded jump takes a state near its limits, and one that passed them has spoilt the other lead's too.
            if ((int)(_y >> 32) is <= LowestState or >= HighestState || (int)_y is <= LowestState or >= HighestState)
            {
                _stage = Stage.Overflowed;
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
