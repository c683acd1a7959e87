using System;

namespace EcgMonitor.Analysis.Filters
{
    /// <summary>
    /// The KLT paper's three filters on both analysed leads, a block at a time: an average over one mains period,
    /// an average over 30 ms, and the recursive 2.2 Hz high-pass.
    /// </summary>
    /// <remarks>
    /// The interpreter takes no longer over a long than over an int, so each long holds both leads: the first in its upper half,
    /// the second in its lower. An offset keeps each half positive, so that sums and products never carry from one to the other.
    /// </remarks>
    internal sealed partial class LeadFilters
    {
        private const long Both = (1L << 32) + 1;
        private const long LowerHalf = int.MaxValue;
        private const long UpperHalf = ~LowerHalf;

        // Samples are the top 20 bits of a code, in steps of 0.763 uV. Flipping the sign bit adds 400 mV.
        private const long SignBits = Both << 19;
        private const long WideBits = Both * 0xFFFFF;
        private const int WideZero = 400_000;

        // A step plus SuspectStep has one of these bits unless it is small.
        private const long SuspectSteps = Both * SpikeGuard.SuspectStep;
        private const long SteepBits = 0x3FFFFFFF & -(2 * SpikeGuard.SuspectStep);

        // The high-pass is y = c1 (x - x') + c2 y', with c1 = 0.973091 and c2 = 0.946182.
        // Its state is kept 30 / c1 times too large, which spares the 30 ms average its division.
        private const int OneMinusC2Q13 = 441;
        private const int C1Over30Q14 = 531;

        // The state's offset, 68 mV: more than tamed samples can reach.
        private const int StateZero = 1 << 21;
        private const long Leak = Both * (StateZero >> 13) * OneMinusC2Q13;
        private const long LeakBits = Both * 0x7FFFF;
        private const int FilteredZero = (StateZero >> 14) * C1Over30Q14;

        private const int MostSteadyBlocks = LeadSignal.Frames / Timing.BlockFrames;

        // Taming a sample costs a seventh of a block. A slice that has tamed more than its share leaves the filtering to the next.
        private const int TamesBesideFilter = 1;
        private const int TamesInPlaceOfFilter = 3;

        public const int BothLeads = 3;

        /// <summary>A bit for each of the two leads that has had a steep sample since the caller cleared this.</summary>
        public int SteepLeads;

        private readonly byte[] _bytes;
        private readonly LeadSignal _first, _second;
        private readonly SpikeGuard _firstGuard = new(), _secondGuard = new();

        // The mains filter has seven taps: these, outermost first, with the last three times over. They also scale to microvolts.
        private readonly long _tap3, _tap2, _tap1;

        private long _p1, _p2, _p3, _p4, _p5, _p6;
        private long _v1, _v2, _v3, _v4, _v5, _v6, _v7, _v8;
        private long _y = Both * StateZero;
        private long _steepBits;
        private int _firstOffset, _secondOffset;

        // The block's steep samples: how many this slice has met, and what those that are tamed have become.
        private readonly long[] _tamed = new long[Timing.BlockFrames];
        private int _steepSamples, _tamedSamples;

        // Negative once the block needs another slice.
        private int _spareTames;

        // Both leads are there, steady and calm, so a block needs nothing but the filters.
        private bool _routine;

        public LeadFilters(FrameHistory history, LeadSignal first, LeadSignal second, Mains mains)
        {
            _bytes = history.Bytes;
            _first = first;
            _second = second;

            // A 60 Hz period is 4.17 samples: end taps of 0.567 put the zero at exactly 60 Hz.
            // For either mains, the 50 Hz average is convolved with the 60 Hz zero (1, -0.1256, 1).
            _tap3 = mains == Mains.Either ? 333 : 0;
            _tap2 = mains == Mains.Either ? 292 : mains == Mains.Hz60 ? 429 : 625;
            _tap1 = mains == Mains.Hz60 ? 756 : 625;
        }

        /// <summary>Forgets one of the two signals, as after a gap or a change of lead.</summary>
        public void Reset(LeadSignal signal)
        {
            (signal == _first ? _firstGuard : _secondGuard).Reset();
            _y = Replace(_y, Both * StateZero, signal == _first ? UpperHalf : LowerHalf);
            signal.SteadyBlocks = _spareTames = 0;
            _routine = false;
        }

        /// <summary>Writes silence for frames that have no signal.</summary>
        public static void Blank(LeadSignal signal, int start, int frames)
        {
            int first = start & LeadSignal.Mask;
            int count = frames < LeadSignal.Frames ? frames : LeadSignal.Frames;
            int wrapped = first + count - LeadSignal.Frames;
            if (wrapped > 0)
            {
                Array.Clear(signal.Wide, 0, wrapped);
                Array.Clear(signal.Filtered, 0, wrapped);
                count -= wrapped;
            }

            Array.Clear(signal.Wide, first, count);
            Array.Clear(signal.Filtered, first, count);
        }

        /// <summary>Filters the block at <paramref name="start"/>, a multiple of eight. The history must hold one frame beyond it.</summary>
        public void Run(int start)
        {
            while (!RunSlice(start))
            {
            }
        }

        /// <summary>As <see cref="Run"/>, but false if the block has too many steep samples for one slice. Call again until it is true.</summary>
        public bool RunSlice(int start)
        {
            if (_routine)
            {
                return Filter(start);
            }

            // An empty place filters a copy of the other lead, and is blanked afterwards.
            int first = (int)_first.Lead, second = (int)_second.Lead;
            if (first >= 0 || second >= 0)
            {
                _steepSamples = 0;
                if (_spareTames < 0)
                {
                    _spareTames = 0;
                }
                else
                {
                    _tamedSamples = 0;
                    _spareTames = TamesBesideFilter;
                    _firstOffset = (first < 0 ? second : first) * FrameHistory.BytesPerSample;
                    _secondOffset = (second < 0 ? first : second) * FrameHistory.BytesPerSample;
                    _routine = Prepare(_first, _firstGuard, start, UpperHalf) & Prepare(_second, _secondGuard, start, LowerHalf);
                    _steepBits = (_firstGuard.Humming ? 0 : SteepBits << 32) + (_secondGuard.Humming ? 0 : SteepBits);
                }

                if (!Filter(start))
                {
                    return false;
                }

                if (_firstGuard.Steepness + _secondGuard.Steepness != 0)
                {
                    WatchSteepness();
                }
            }

            if (first < 0)
            {
                Blank(_first, start, Timing.BlockFrames);
            }

            if (second < 0)
            {
                Blank(_second, start, Timing.BlockFrames);
            }

            return true;
        }

        private static long Replace(long pair, long with, long half) => (pair & ~half) | (with & half);

        private static int Upper(long difference) => (int)((difference - (int)difference) >> 32);

        // True if the lead needs no more care.
        private bool Prepare(LeadSignal signal, SpikeGuard guard, int start, long half)
        {
            if (guard.MustRestart)
            {
                guard.MustRestart = false;
                _spareTames = 0;
                signal.SteadyBlocks = 0;
                StartAt(Samples(start), half);
            }
            else if (signal.SteadyBlocks < MostSteadyBlocks && signal.Lead != Lead.None)
            {
                signal.SteadyBlocks++;
            }

            return signal.SteadyBlocks == MostSteadyBlocks && guard.Steepness == 0;
        }

        // Acts as if the lead had always stood at this level, so that an electrode offset leaves no transient.
        private void StartAt(long samples, long half)
        {
            long x = samples & half, w = ((x * ((2 * (_tap3 + _tap2)) + (3 * _tap1))) >> 12) & WideBits & half, keep = ~half;
            _p1 = (_p1 & keep) | x;
            _p2 = (_p2 & keep) | x;
            _p3 = (_p3 & keep) | x;
            _p4 = (_p4 & keep) | x;
            _p5 = (_p5 & keep) | x;
            _p6 = (_p6 & keep) | x;
            _v1 = (_v1 & keep) | w;
            _v2 = (_v2 & keep) | w;
            _v3 = (_v3 & keep) | w;
            _v4 = (_v4 & keep) | w;
            _v5 = (_v5 & keep) | w;
            _v6 = (_v6 & keep) | w;
            _v7 = (_v7 & keep) | w;
            _v8 = (_v8 & keep) | w;
        }

        private long Tame(long twoBefore, long before, long x, long next)
        {
            int index = _steepSamples++;
            if (index < _tamedSamples)
            {
                return _tamed[index];
            }

            if (--_spareTames < -TamesInPlaceOfFilter)
            {
                return x;
            }

            _tamedSamples = index + 1;
            long step = x - before, stepBefore = before - twoBefore, toNext = next - before;
            int lower = (int)step, upper = (int)((step - lower) >> 32);
            if (upper / SpikeGuard.SuspectStep != 0 && !_firstGuard.Humming)
            {
                SteepLeads |= 1;
                upper = _firstGuard.Tame(upper, (int)(stepBefore >> 32), (int)(toNext >> 32));
            }

            if (lower / SpikeGuard.SuspectStep != 0 && !_secondGuard.Humming)
            {
                SteepLeads |= 2;
                lower = _secondGuard.Tame(lower, (int)stepBefore, (int)toNext);
            }

            _routine = false;
            return _tamed[index] = before + ((long)upper << 32) + lower;
        }

        private void WatchSteepness()
        {
            long step = _p1 - _p2, stepBefore = _p2 - _p3;
            _firstGuard.EndBlock(Upper(step), Upper(stepBefore));
            _secondGuard.EndBlock((int)step, (int)stepBefore);
            SteepLeads |= (_firstGuard.Humming ? 1 : 0) | (_secondGuard.Humming ? 2 : 0);

            // Only an unguarded jump takes a state near its limits, and one that passed them has spoilt the other lead's too.
            const int Limit = StateZero * 7 / 8;
            if (((int)(_y >> 32) - StateZero) / Limit != 0 || ((int)_y - StateZero) / Limit != 0)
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

        private int Sample(int at) => (_bytes[at] << 12) | (_bytes[at + 1] << 4) | (_bytes[at + 2] >> 4);
    }
}
