using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Tells ventricles that have stopped from beats that were missed, by whether the leads were quiet.
    /// Only time with a signal counts, and a gap undoes none of it.
    /// </summary>
    internal sealed class AsystoleDetector
    {
        /// <summary>A size that is never calm.</summary>
        public const int BeatMicrovolts = (2 * HighestQuietMicrovolts) + 1;

        private const int Segment = LeadWaveform.SegmentFrames;

        /// <summary>The last beat's T wave, and the filters' response to it, are over by then.</summary>
        private const int AfterBeatFrames = 720 / Timing.MsPerFrame;

        /// <summary>The first half of a wide QRS.</summary>
        private const int BeforeBeatFrames = 120 / Timing.MsPerFrame;

        /// <summary>A beat just inside the limit has reached the filtered leads by then.</summary>
        private const int GraceFrames = 60 / Timing.MsPerFrame;

        // A lead is quiet under a quarter of the usual beat, and calm under twice that. The lower bound is just above the
        // 0.15 mV that EC13 says is no beat, and the upper one is the 0.5 mV that it says is one.
        private const int QuietDivisor = 4;
        private const int LowestQuietMicrovolts = 170;
        private const int HighestQuietMicrovolts = 500;

        /// <summary>The patient's own P wave is quiet too, with this much room for noise and breathing.</summary>
        private const int PWavePercent = 130;

        /// <summary>After so much longer without a beat, calm leads are enough. It keeps the default limit within EC13's 10 s.</summary>
        private const int PatienceFrames = 3 * Timing.FramesPerSecond;

        /// <summary>The usual size steps by an eighth towards each beat's: a running median, which the odd artefact cannot drag.</summary>
        private const int MedianShift = 3;

        /// <summary>Beyond every limit, and far from a wrap.</summary>
        private const int MostFrames = Timing.FramesPerMinute;

        /// <summary>The bits of <see cref="_loudSegments"/>: nearly 10 s, which is beyond the longest asystole limit.</summary>
        private const int OldestSegment = 30;

        private readonly AlarmLimits _limits;

        // Time with a signal since the last QRS, since a lead was last not quiet, and since one was last not calm.
        private int _framesWithoutQrs;
        private int _quietFrames;
        private int _calmFrames;
        private int _lastQrsFrame;

        /// <summary>A bit for each segment that could have hidden a beat. The newest is the lowest, and ends at <see cref="_endFrame"/>.</summary>
        private int _loudSegments;
        private int _endFrame;
        private int _usualMicrovolts;
        private int _quietMicrovolts;

        public AsystoleDetector(AlarmLimits limits) => _limits = limits;

        public void NewPatient(int frame)
        {
            _usualMicrovolts = 0;
            _quietMicrovolts = LowestQuietMicrovolts;
            _lastQrsFrame = frame;
            _loudSegments = 0;
            _endFrame = frame;
            Forget();
        }

        /// <summary>What was seen is too long ago to add to what is seen next.</summary>
        public void Forget()
        {
            _framesWithoutQrs = 0;
            _quietFrames = 0;
            _calmFrames = 0;
        }

        /// <summary>
        /// Takes the leads' size in the segment that ends at <paramref name="endFrame"/>, or <see cref="LeadWaveform.Unmeasured"/>,
        /// and the size of the patient's P wave. While an isolated lead has it <paramref name="disputed"/>, the segment is
        /// calm at best, which gives that lead time to show beats. True if the segment is evidence of asystole.
        /// </summary>
        public bool AddSegment(int endFrame, int spanMicrovolts, int pWaveMicrovolts, int lastQrsFrame, bool disputed)
        {
            int quiet = Integers.Max(_quietMicrovolts, Integers.Min(pWaveMicrovolts * PWavePercent / 100, HighestQuietMicrovolts));
            bool calm = spanMicrovolts <= Integers.Max(2 * _quietMicrovolts, quiet);
            _endFrame = endFrame;
            _loudSegments = (_loudSegments << 1) | (calm ? 0 : 1);
            if (lastQrsFrame - _lastQrsFrame > 0)
            {
                _framesWithoutQrs = Integers.Min(endFrame - Segment - lastQrsFrame, _framesWithoutQrs);
            }

            _lastQrsFrame = lastQrsFrame;
            if (spanMicrovolts == LeadWaveform.Unmeasured)
            {
                return false;
            }

            _framesWithoutQrs = Extend(_framesWithoutQrs);
            _quietFrames = spanMicrovolts <= quiet && !disputed ? Extend(_quietFrames) : 0;
            _calmFrames = calm ? Extend(_calmFrames) : 0;

            int limitFrames = _limits.AsystoleMs / Timing.MsPerFrame;
            int beyondFrames = _framesWithoutQrs - limitFrames - GraceFrames;
            int stillFrames = beyondFrames < PatienceFrames ? _quietFrames : _calmFrames;
            return beyondFrames >= 0 && stillFrames + Segment > limitFrames - AfterBeatFrames;
        }

        /// <summary>False if the beat's interval is long and something as large as a beat happened in it.</summary>
        public bool AddBeat(Beat beat)
        {
            if (beat.Kind < BeatKind.Ventricular && beat.DistanceToNormal < Shape.AlikeDistance && !beat.Learning)
            {
                LearnSize(beat.AmplitudeMicrovolts);
            }

            if (beat.RrFrames < AfterBeatFrames + Segment + BeforeBeatFrames)
            {
                return true;
            }

            // A slow heart has a late T wave, so the first third of the interval is left out at least.
            int age = _endFrame - beat.Frame;
            int tWaveFrames = Integers.Max(AfterBeatFrames, beat.RrFrames / 3);
            int newest = Integers.Clamp((age + BeforeBeatFrames + Segment - 1) / Segment, 0, OldestSegment);
            int oldest = Integers.Clamp((age + beat.RrFrames - tWaveFrames) / Segment, newest, OldestSegment);
            return (_loudSegments & ((1 << oldest) - (1 << newest))) == 0;
        }

        private static int Extend(int frames) => frames < MostFrames ? frames + Segment : frames;

        private void LearnSize(int microvolts)
        {
            int usual = _usualMicrovolts;
            if (usual == 0)
            {
                usual = microvolts;
            }
            else if (microvolts > usual)
            {
                usual += usual >> MedianShift;
            }
            else
            {
                usual -= usual >> MedianShift;
            }

            _usualMicrovolts = usual;
            _quietMicrovolts = Integers.Clamp(usual / QuietDivisor, LowestQuietMicrovolts, HighestQuietMicrovolts);
        }
    }
}
