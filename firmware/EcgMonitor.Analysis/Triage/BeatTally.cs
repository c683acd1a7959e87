using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>What the beats of the last 20 seconds add up to.</summary>
    internal sealed class BeatTally
    {
        private const int MaxNoisePercent = 40;

        // Motion makes complexes that can fit the template, but seldom the same one twice.
        private const int MaxStrangerNoisePercent = 20;
        private const int AlikeDistance = 100;

        /// <summary>Breathing shortens the interval over several beats; a premature beat cuts it to less than this at once.</summary>
        private const int AbruptPercent = 80;

        public readonly RecentSum Beats = new();
        public readonly RecentSum Noisy = new();
        public readonly RecentSum Ectopic = new();
        public readonly RecentSum Correlated = new();
        public readonly RecentSum Matching = new();

        private readonly RecentSum _intervals = new();
        private readonly RecentSum _intervalFrames = new();
        private readonly RecentSum[] _all;
        private int _lastRrFrames;

        public BeatTally() => _all = new[] { Beats, Noisy, Ectopic, Correlated, Matching, _intervals, _intervalFrames };

        /// <summary>Counts a beat. True if it is clean enough for its shape to be judged.</summary>
        public bool Add(Beat beat)
        {
            int rrFrames = beat.RrFrames;
            bool abrupt = 100 * rrFrames < AbruptPercent * _lastRrFrames;
            _lastRrFrames = rrFrames;
            Beats.Total++;
            if (rrFrames > 0)
            {
                _intervals.Total++;
                _intervalFrames.Total += rrFrames;
            }

            if (beat.Kind == BeatKind.Unknown || beat.NoisePercent > (IsStranger(beat) ? MaxStrangerNoisePercent : MaxNoisePercent))
            {
                Noisy.Total++;
                return false;
            }

            if (beat.Kind == BeatKind.Ventricular || (abrupt && beat.Kind == BeatKind.Supraventricular))
            {
                Ectopic.Total++;
            }

            return true;
        }

        /// <summary>The mean rate, to the nearest beat a minute; 0 without an interval.</summary>
        public int RateBpm()
        {
            int frames = _intervalFrames.Total;
            return frames > 0 ? ((_intervals.Total * Timing.FramesPerMinute) + (frames / 2)) / frames : 0;
        }

        public void OnSecond()
        {
            foreach (RecentSum sum in _all)
            {
                sum.OnSecond();
            }
        }

        public void Clear()
        {
            _lastRrFrames = 0;
            foreach (RecentSum sum in _all)
            {
                sum.Clear();
            }
        }

        private static bool IsStranger(Beat beat) => beat.Kind != BeatKind.Ventricular && beat.DistanceToLast > AlikeDistance && beat.DistanceToNormal > AlikeDistance;
    }
}
