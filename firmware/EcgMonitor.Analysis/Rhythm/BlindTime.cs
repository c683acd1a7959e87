namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Adds up the time in which the rhythm could not be judged, and raises <c>ecg_lost</c>. It knows no causes: all time
    /// counts, unless a trusted interval or the evidence of a deadly rhythm accounts for it.
    /// </summary>
    internal sealed class BlindTime
    {
        /// <summary>The alarm is promised within 15 s. The rest allows for false beats that are trusted as the trouble begins.</summary>
        private const int AlarmFrames = 12 * Timing.FramesPerSecond;

        /// <summary>A glimpse only stops the count. It starts afresh once the rhythm is followed for longer than the default asystole limit.</summary>
        private const int FollowedFrames = 5 * Timing.FramesPerSecond;

        /// <summary>Longer than the wait for the next sign of a deadly rhythm that goes on.</summary>
        private const int CurrentFrames = 3 * Timing.FramesPerSecond;

        /// <summary>Beyond the alarm, so that the longest interval cannot account for enough of it, and far from a wrap.</summary>
        private const int MostFrames = 2 * AlarmFrames;

        /// <summary>The ecg_lost bit, or 0.</summary>
        public int Condition;

        private int _now;
        private int _blindFrames;

        // The newest stretch that is accounted for without a break: how long before _now it ended, and its length.
        private int _framesSinceJudged;
        private int _judgedFrames;

        /// <summary>Whether the rhythm is being judged now.</summary>
        public bool IsCurrent => _framesSinceJudged < CurrentFrames;

        public void NewPatient(int frame)
        {
            _now = frame;
            _blindFrames = 0;
            _framesSinceJudged = 0;
            _judgedFrames = 0;
            Condition = 0;
        }

        public void PassTo(int frame)
        {
            int frames = frame - _now;
            _now = frame;
            _blindFrames = Integers.AddUpTo(_blindFrames, frames, MostFrames);
            _framesSinceJudged = Integers.AddUpTo(_framesSinceJudged, frames, MostFrames);
            if (_blindFrames >= AlarmFrames)
            {
                Condition = ConditionMask.EcgLost;
            }
        }

        /// <summary>The rhythm is known for so many frames up to <paramref name="endFrame"/>.</summary>
        public void Account(int endFrame, int frames)
        {
            int age = _now - endFrame;
            int unaccounted = _framesSinceJudged - age;
            if (unaccounted <= 0)
            {
                return;
            }

            if (frames < unaccounted)
            {
                _judgedFrames = 0;
            }

            int gained = Integers.Min(frames, unaccounted);
            _framesSinceJudged = age;
            _blindFrames -= gained;
            _judgedFrames = Integers.Min(_judgedFrames + gained, FollowedFrames);
            if (_judgedFrames == FollowedFrames)
            {
                _blindFrames = age;
                Condition = 0;
            }
        }
    }
}
