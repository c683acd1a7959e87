using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>How much one lead moves: its travel in microvolts over 96 ms, and what that is for a beat and for the noise.</summary>
    internal sealed class LeadEnvelope
    {
        public const int CellFrames = Timing.BlockFrames / 2;
        public const int WindowCells = 96 / Timing.MsPerFrame / CellFrames;
        public const int Cells = 64;
        public const int CellMask = Cells - 1;

        // The travel of a 0.15 mV complex, the largest that a monitor must ignore.
        private const int LowestLevel = 150;
        private const int LowestNoise = 12;

        /// <summary>The travel in each 16 ms cell.</summary>
        public readonly int[] Travel = new int[Cells];
        public readonly LeadSignal Signal;

        /// <summary>The window's sum as of the newest cell, and as of the one before.</summary>
        public int Sum, SumBefore;

        /// <summary>The running median of <see cref="Sum"/>.</summary>
        public int Noise;

        /// <summary>The height of a usual beat.</summary>
        public int Level;

        /// <summary>The height of the last clean, familiar beats; 0 before there were any.</summary>
        public int TrustedLevel;

        private int _last;
        private int _peak, _peakBefore;
        private bool _silent;

        public LeadEnvelope(LeadSignal signal)
        {
            Signal = signal;
            Reset();
        }

        public void Reset()
        {
            Array.Clear(Travel, 0, Cells);
            Sum = SumBefore = TrustedLevel = _last = _peak = _peakBefore = 0;
            _silent = false;
            Noise = LowestNoise;
            Level = LowestLevel;
        }

        /// <summary>Adds the block at <paramref name="index"/> in the signal's ring as the even cell <paramref name="cell"/> and the next.</summary>
        public void Add(int index, int cell)
        {
            int[] filtered = Signal.Filtered;
            int a = filtered[index + 1], b = filtered[index + 3], c = filtered[index + 5], d = filtered[index + 7], last = _last;
            _last = d;
            int first = (a > last ? a - last : last - a) + (b > a ? b - a : a - b);
            int second = (c > b ? c - b : b - c) + (d > c ? d - c : c - d);

            int[] travel = Travel;
            int oldest = (cell - WindowCells) & CellMask;
            int sum = Sum + first - travel[oldest];
            SumBefore = sum;
            Sum = sum += second - travel[oldest + 1];
            travel[cell] = first;
            travel[cell + 1] = second;

            int noise = Noise;
            Noise = sum > noise ? noise + (noise / LowestNoise) : noise - (noise / (LowestNoise + 1));
            if (sum > _peak)
            {
                _peak = sum;
            }
        }

        /// <summary>The window's sum as of an earlier cell.</summary>
        public int SumAt(int cell)
        {
            int[] travel = Travel;
            return travel[cell & CellMask] + travel[(cell - 1) & CellMask] + travel[(cell - 2) & CellMask]
                + travel[(cell - 3) & CellMask] + travel[(cell - 4) & CellMask] + travel[(cell - 5) & CellMask];
        }

        /// <summary>Beats against noise, from 0 to 256.</summary>
        public int Quality()
        {
            if (Signal.Lead == Lead.None)
            {
                return 0;
            }

            // A lead that has fallen silent has no noise either, and must not outvote one that still shows beats.
            _silent &= _peak < Level >> 1;
            return (_silent ? 3 : 16) * Level / (Noise + (Level >> 4) + LowestNoise);
        }

        public bool IsFlat() => Level < 2 * LowestLevel;

        /// <summary>Before any beat, the tallest thing seen is the best guess. True if the guess rose.</summary>
        public bool GuessLevel()
        {
            int before = Level;
            Level = Integers.Max(before, _peak);
            return Level != before;
        }

        /// <summary>
        /// Ends a stretch of signal. After two with nothing near the level, the level comes down, though
        /// not so far that the P waves of a ventricular standstill would pass for beats.
        /// </summary>
        public void EndStretch()
        {
            int peak = Integers.Max(_peak, _peakBefore);
            _silent |= peak < Level / 6;
            if (peak < Level >> 1)
            {
                Level = Integers.Min(Level, Integers.Max(Integers.Max(peak, TrustedLevel / 3), LowestLevel));
            }

            _peakBefore = _peak;
            _peak = 0;
        }

        /// <summary>Moves the level one part in <paramref name="inertia"/> towards a beat's height.</summary>
        public void Learn(int height, int inertia, bool trusted)
        {
            int level = Integers.Max(Level, Integers.Min(height, TrustedLevel * 3 / 4));
            Level = Integers.Max(level + ((Integers.Min(height, 2 * level) - level) / inertia), LowestLevel);
            if (trusted)
            {
                TrustedLevel = TrustedLevel == 0 ? height : TrustedLevel + ((height - TrustedLevel) / 8);
            }
        }
    }
}
