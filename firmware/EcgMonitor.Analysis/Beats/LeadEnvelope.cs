using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>How much one lead moves: its travel in microvolts over 96 ms, and what that is for a beat and for the noise.</summary>
    internal sealed class LeadEnvelope
    {
        /// <summary>Travel is summed in cells of 16 ms, two to a block.</summary>
        public const int CellFrames = Timing.BlockFrames / 2;

        /// <summary>About the width of a normal QRS.</summary>
        public const int WindowCells = 96 / Timing.MsPerFrame / CellFrames;

        /// <summary>The ring holds a second, in which a candidate must be measured.</summary>
        public const int Cells = 64;
        public const int CellMask = Cells - 1;

        // The travel of a 0.15 mV complex, the largest that a monitor must ignore.
        private const int LowestLevel = 150;

        // Beats under twice that are too small to rely on. Empirical.
        private const int FlatLevel = 2 * LowestLevel;

        // The median steps up by a twelfth or down by a thirteenth, which cancel. Empirical: larger steps follow the beats themselves.
        private const int NoiseStepDivisor = 12;

        // Under this, a step up would round to nothing.
        private const int LowestNoise = NoiseStepDivisor;

        // Quality is 16 times level over noise, where the noise counts as a sixteenth of the level more: so it ends at 256.
        private const int QualityScale = 16;

        // A lead is silent from peaks under a sixth of its level until one reaches half of it, and its quality is then 3/16.
        // Empirical: looser takes a lead's share away in every pause.
        private const int SilentDivisor = 6;
        private const int SilentQualityScale = 3;

        // Without beats the level falls to a third of the trusted one at most.
        // Empirical: lower takes the P waves of a standstill for beats, higher misses beats that have shrunk.
        private const int LowestTrustedDivisor = 3;

        // A tall beat brings a fallen level straight back to this part of the trusted one. Empirical.
        private const int RecoveredPercent = 75;

        // A beat counts as twice the level at most, so that an artefact does not hide the beats after it. Empirical.
        private const int TallestBeatFactor = 2;

        // Empirical: longer is steadier, and slower to follow a change of posture.
        private const int TrustedAveragedBeats = 8;

        /// <summary>The travel in each cell.</summary>
        public readonly int[] Travel = new int[Cells];
        public readonly LeadSignal Signal;

        /// <summary>The window's sum as of the newest cell.</summary>
        public int Sum;

        /// <summary>The running median of <see cref="Sum"/>.</summary>
        public int Noise;

        /// <summary>The height of a usual beat.</summary>
        public int Level;

        /// <summary>The height of the last clean, familiar beats; 0 before there were any.</summary>
        public int TrustedLevel;

        private readonly int[] _filtered;
        private int _last;
        private int _peak, _peakBefore;
        private bool _silent;

        public LeadEnvelope(LeadSignal signal)
        {
            Signal = signal;
            _filtered = signal.Filtered;
            Reset();
        }

        public void Reset()
        {
            Array.Clear(Travel, 0, Cells);
            Sum = 0;
            Noise = LowestNoise;
            Level = LowestLevel;
            TrustedLevel = 0;
            _last = 0;
            _peak = 0;
            _peakBefore = 0;
            _silent = false;
        }

        /// <summary>The height of the normal beat on this lead is known from before it was analysed.</summary>
        public void TakeLevel(int height)
        {
            Level = Integers.Max(height, LowestLevel);
            TrustedLevel = height;
        }

        /// <summary>
        /// Adds the block at <paramref name="index"/> in the signal's ring as the even cell <paramref name="cell"/> and the next.
        /// Returns the window's sum as of the even one.
        /// </summary>
        public int Add(int index, int cell)
        {
            // The signal is smooth enough for every second sample to do.
            int[] filtered = _filtered;
            int a = filtered[index + 1], b = filtered[index + 3], c = filtered[index + 5], d = filtered[index + 7], last = _last;
            _last = d;
            int even = (a > last ? a - last : last - a) + (b > a ? b - a : a - b);
            int odd = (c > b ? c - b : b - c) + (d > c ? d - c : c - d);

            int[] travel = Travel;
            travel[cell] = even;
            travel[cell + 1] = odd;
            int oldest = (cell - WindowCells) & CellMask;
            int evenSum = Sum + even - travel[oldest];
            int sum = evenSum + odd - travel[oldest + 1];
            Sum = sum;

            int noise = Noise;
            if (sum <= noise)
            {
                Noise = noise - (noise / (NoiseStepDivisor + 1));
            }
            else
            {
                Noise = noise + (noise / NoiseStepDivisor);
            }

            if (sum > _peak)
            {
                _peak = sum;
            }

            return evenSum;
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

            if (_silent && _peak >= Level / 2)
            {
                _silent = false;
            }

            // A lead that has fallen silent has no noise either, and must not outweigh one that still shows beats.
            return (_silent ? SilentQualityScale : QualityScale) * Level / (Noise + (Level / QualityScale) + LowestNoise);
        }

        public bool IsFlat() => Level < FlatLevel;

        /// <summary>Before any beat, the tallest thing seen is the best estimate of the level. True if that rose.</summary>
        public bool RaiseLevelToPeak()
        {
            if (_peak <= Level)
            {
                return false;
            }

            Level = _peak;
            return true;
        }

        /// <summary>
        /// Ends a stretch of signal. After two with nothing of half the level, the level comes down, though
        /// not so far that the P waves of a ventricular standstill would pass for beats.
        /// </summary>
        public void EndStretch()
        {
            int peak = _peak > _peakBefore ? _peak : _peakBefore;
            _peakBefore = _peak;
            _peak = 0;
            if (peak >= Level / 2)
            {
                return;
            }

            if (peak < Level / SilentDivisor)
            {
                _silent = true;
            }

            int lowest = Integers.Max(TrustedLevel / LowestTrustedDivisor, LowestLevel);
            Level = Integers.Min(Level, Integers.Max(peak, lowest));
        }

        /// <summary>Moves the level one part in <paramref name="beats"/> towards a beat's height.</summary>
        public void Learn(int height, int beats, bool trusted)
        {
            int level = Level, recovered = TrustedLevel * RecoveredPercent / 100;
            if (level < recovered && level < height)
            {
                level = Integers.Min(height, recovered);
            }

            int counted = height < TallestBeatFactor * level ? height : TallestBeatFactor * level;
            level += (counted - level) / beats;
            Level = level > LowestLevel ? level : LowestLevel;
            if (trusted)
            {
                TrustedLevel = TrustedLevel == 0 ? height : TrustedLevel + ((height - TrustedLevel) / TrustedAveragedBeats);
            }
        }
    }
}
