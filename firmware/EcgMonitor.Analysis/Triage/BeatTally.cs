using System;
using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>What the beats of the last 20 seconds add up to.</summary>
    /// <remarks>Each count runs on for ever, and may wrap. What it was 20 seconds ago is taken off when it is read.</remarks>
    internal sealed class BeatTally
    {
        /// <summary>The length of the paper's strips.</summary>
        public const int Seconds = 20;

        /// <summary>Above this a beat is hard to read: see <see cref="Beat.NoisePercent"/>.</summary>
        private const int MaxNoisePercent = 40;

        // Motion makes complexes that can fit the template, but seldom the same one twice. So a beat that is like neither
        // the usual one nor the one before must be cleaner. Both limits were set with records of pure electrode motion in view.
        private const int MaxUnfamiliarNoisePercent = 20;
        private const int FamiliarDistance = 100;

        /// <summary>Breathing shortens the interval over several beats; a premature beat cuts it to less than this at once.</summary>
        private const int AbruptPercent = 80;

        // The places in a row of counts.
        private const int BeatsAt = 0;
        private const int NoisyAt = 1;
        private const int EctopicAt = 2;
        private const int CorrelatedAt = 3;
        private const int MatchingAt = 4;
        private const int IntervalsAt = 5;
        private const int IntervalFramesAt = 6;
        private const int Counts = 7;

        private readonly int[] _now = new int[Counts];
        private readonly int[] _atStart = new int[Counts];

        /// <summary>A ring of the rows at the end of each past second.</summary>
        private readonly int[] _past = new int[Seconds * Counts];
        private int _oldestRow;
        private int _lastRrFrames;

        public int Beats => _now[BeatsAt] - _atStart[BeatsAt];

        public int Noisy => _now[NoisyAt] - _atStart[NoisyAt];

        public int Ectopic => _now[EctopicAt] - _atStart[EctopicAt];

        /// <summary>Beats that were compared with the healthy template.</summary>
        public int Correlated => _now[CorrelatedAt] - _atStart[CorrelatedAt];

        /// <summary>Those of them that reached alpha.</summary>
        public int Matching => _now[MatchingAt] - _atStart[MatchingAt];

        /// <summary>Counts a beat. True if it is clean enough for its shape to be judged.</summary>
        public bool Add(Beat beat)
        {
            int[] counts = _now;
            int rrFrames = beat.RrFrames;
            bool abrupt = 100 * rrFrames < AbruptPercent * _lastRrFrames;
            _lastRrFrames = rrFrames;
            counts[BeatsAt]++;
            if (rrFrames > 0)
            {
                counts[IntervalsAt]++;
                counts[IntervalFramesAt] += rrFrames;
            }

            bool unfamiliar = beat.DistanceToNormal > FamiliarDistance && beat.DistanceToLast > FamiliarDistance && beat.Kind != BeatKind.Ventricular;
            int maxNoisePercent = unfamiliar ? MaxUnfamiliarNoisePercent : MaxNoisePercent;
            if (beat.Kind == BeatKind.Unknown || beat.NoisePercent > maxNoisePercent)
            {
                counts[NoisyAt]++;
                return false;
            }

            if (beat.Kind == BeatKind.Ventricular || (abrupt && beat.Kind == BeatKind.Supraventricular))
            {
                counts[EctopicAt]++;
            }

            return true;
        }

        public void AddCorrelation(bool matches)
        {
            _now[CorrelatedAt]++;
            if (matches)
            {
                _now[MatchingAt]++;
            }
        }

        /// <summary>The mean rate, to the nearest beat a minute; 0 without an interval.</summary>
        public int RateBpm()
        {
            int intervals = _now[IntervalsAt] - _atStart[IntervalsAt];
            int frames = _now[IntervalFramesAt] - _atStart[IntervalFramesAt];
            return frames > 0 ? ((intervals * Timing.FramesPerMinute) + (frames / 2)) / frames : 0;
        }

        public void OnSecond()
        {
            int at = _oldestRow * Counts;
            Array.Copy(_past, at, _atStart, 0, Counts);
            Array.Copy(_now, 0, _past, at, Counts);
            _oldestRow = (_oldestRow + 1) % Seconds;
        }

        public void Clear()
        {
            Array.Clear(_now, 0, Counts);
            Array.Clear(_atStart, 0, Counts);
            Array.Clear(_past, 0, Seconds * Counts);
            _lastRrFrames = 0;
        }
    }
}
