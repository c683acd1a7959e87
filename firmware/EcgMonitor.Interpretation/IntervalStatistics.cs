using System;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Interpretation
{
    /// <summary>The rate and the regularity of the beats that came while the median was built.</summary>
    internal sealed class IntervalStatistics
    {
        // The places in Sums. The intervals are those between two beats that are not ventricular, in frames.
        public const int BeatsAt = 0;
        public const int VentricularAt = 1;
        public const int IntervalsAt = 2;
        public const int FramesAt = 3;
        public const int ChangesAt = 4;

        /// <summary>Each interval's change from the one before, in thousandths of itself, and no more than <see cref="LargestChange"/>.</summary>
        public const int ChangeAt = 5;

        /// <summary>The same, from the nearer of the two before, which a lone premature beat hardly raises.</summary>
        public const int LesserChangeAt = 6;

        /// <summary>Changes under <see cref="SteadyChange"/>.</summary>
        public const int SteadyAt = 7;

        /// <summary>All intervals, ventricular beats or not.</summary>
        public const int AllIntervalsAt = 8;
        public const int AllFramesAt = 9;
        public const int Count = 10;

        // Choices, both: a missed beat must not outweigh the rest, and sinus rhythm often changes by less than 3 %, fibrillation seldom.
        private const int LargestChange = 250;
        private const int SteadyChange = 30;

        public readonly int[] Sums = new int[Count];

        private int _lastRrFrames;
        private int _rrFramesBefore;
        private bool _afterConducted;

        /// <summary>0 without an interval.</summary>
        public int MeanRrMs => Sums[AllIntervalsAt] == 0 ? 0 : Sums[AllFramesAt] * Timing.MsPerFrame / Sums[AllIntervalsAt];

        public void Clear()
        {
            Array.Clear(Sums, 0, Count);
            _lastRrFrames = 0;
            _rrFramesBefore = 0;
            _afterConducted = false;
        }

        public void Add(Beat beat)
        {
            int[] sums = Sums;
            int rrFrames = beat.RrFrames;
            bool conducted = beat.Kind != BeatKind.Ventricular;
            sums[BeatsAt]++;
            if (!conducted)
            {
                sums[VentricularAt]++;
            }

            if (rrFrames > 0)
            {
                sums[AllIntervalsAt]++;
                sums[AllFramesAt] += rrFrames;
                if (conducted && _afterConducted)
                {
                    AddInterval(rrFrames);
                }
            }

            _afterConducted = conducted;
        }

        private static int Change(int rrFrames, int otherFrames) => Integers.Min(1000 * Integers.Abs(rrFrames - otherFrames) / rrFrames, LargestChange);

        private void AddInterval(int rrFrames)
        {
            int[] sums = Sums;
            sums[IntervalsAt]++;
            sums[FramesAt] += rrFrames;
            if (_lastRrFrames != 0)
            {
                int change = Change(rrFrames, _lastRrFrames);
                sums[ChangesAt]++;
                sums[ChangeAt] += change;
                sums[LesserChangeAt] += Integers.Min(change, Change(rrFrames, _rrFramesBefore));
                if (change < SteadyChange)
                {
                    sums[SteadyAt]++;
                }
            }

            _rrFramesBefore = _lastRrFrames;
            _lastRrFrames = rrFrames;
        }
    }
}
