using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Chooses the beats to measure, and holds them until their turn. It has room for two, because a label that was
    /// in doubt comes together with the next; to drop such beats would bias the level, as doubt goes with wander.
    /// </summary>
    internal sealed class StBeatQueue
    {
        private const int Capacity = 2;

        // For the frame budget. Above 100 beats a minute some beats are left out, and above 150, where the classifier needs the time, most are.
        private const int SpacingFrames = 600 / Timing.MsPerFrame;
        private const int FastRrFrames = Timing.FramesPerMinute / 150;
        private const int FastSpacingFrames = 2600 / Timing.MsPerFrame;

        public int Count;

        // The older beat.
        public int Frame;
        public int RrFrames;

        private int _newerFrame;
        private int _newerRrFrames;
        private int _framesSinceChosen;

        public void Clear()
        {
            Count = 0;
            _framesSinceChosen = FastSpacingFrames;
        }

        /// <summary>Takes every beat, for its interval.</summary>
        public void Offer(Beat beat, bool suitable)
        {
            int rrFrames = beat.RrFrames;
            if (_framesSinceChosen < FastSpacingFrames)
            {
                _framesSinceChosen += rrFrames;
            }

            int spacingFrames = rrFrames < FastRrFrames ? FastSpacingFrames : SpacingFrames;
            if (!suitable || rrFrames == 0 || Count == Capacity || _framesSinceChosen < spacingFrames)
            {
                return;
            }

            _framesSinceChosen = 0;
            _newerFrame = beat.Frame;
            _newerRrFrames = rrFrames;
            if (Count == 0)
            {
                Frame = beat.Frame;
                RrFrames = rrFrames;
            }

            Count++;
        }

        public int FrameAt(int index) => index == 0 ? Frame : _newerFrame;

        public bool Holds(int frame) => Count != 0 && (frame == Frame || frame == _newerFrame);

        public void RemoveOlder()
        {
            Count--;
            Frame = _newerFrame;
            RrFrames = _newerRrFrames;
        }
    }
}
