namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Counts the positive evidence that ends a deadly state: trusted intervals of a better rhythm, with no sign of that state among them.</summary>
    internal sealed class RecoveryDetector
    {
        /// <summary>Runs of VT nearer together than this are one alarm, as capture beats often break a VT up. A choice.</summary>
        public const int AfterVtFrames = 3 * Timing.FramesPerSecond;

        /// <summary>Less than that, because the waveform's evidence has itself taken some seconds to fade. A choice.</summary>
        public const int AfterVfFrames = Timing.FramesPerSecond;

        /// <summary>One would let two artefacts or agonal beats end an alarm.</summary>
        private const int NeededIntervals = 2;

        private int _intervals;

        /// <summary>While waiting, no recovery is complete before that frame.</summary>
        private bool _waiting;
        private int _waitEndFrame;

        public void Reset()
        {
            _intervals = 0;
            _waiting = false;
        }

        /// <summary>A beat speaks against recovery.</summary>
        public void Interrupt() => _intervals = 0;

        /// <summary>There is evidence of VT or VF, which holds until that frame.</summary>
        public void PutOffUntil(int frame)
        {
            _intervals = 0;
            _waitEndFrame = frame;
            _waiting = true;
        }

        /// <summary>Takes an interval of a better rhythm. True if it completes the evidence.</summary>
        public bool AddInterval(int now)
        {
            if (_intervals < NeededIntervals)
            {
                _intervals++;
            }

            // An end that seems further off than any wait is so long ago that the count has wrapped.
            int framesLeft = _waitEndFrame - now;
            if (framesLeft <= 0 || framesLeft > AfterVtFrames)
            {
                _waiting = false;
            }

            return _intervals == NeededIntervals && !_waiting;
        }
    }
}
