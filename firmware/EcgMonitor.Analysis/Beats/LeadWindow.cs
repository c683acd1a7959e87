using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>One lead's signal around a candidate, and the normal waves that it is compared with.</summary>
    internal sealed class LeadWindow
    {
        /// <summary>All that is read of a beat lies within so many frames after its middle: its T wave, once the beat is aligned.</summary>
        public const int FramesAfter = 320 / Timing.MsPerFrame;

        /// <summary>Alignment moves a candidate by less than this. Empirical: further finds a false match in a beat of another shape.</summary>
        public const int AlignmentReachFrames = 24 / Timing.MsPerFrame;

        /// <summary>The candidate's place in <see cref="Samples"/>, which holds the KLT window at every alignment.</summary>
        public const int Centre = KltVector.WindowLeadFrames + AlignmentReachFrames;

        private const int Length = (KltVector.WindowSamples * KltVector.WindowStrideFrames) + (2 * AlignmentReachFrames);

        // Where the waves of a beat with usual PR and QT intervals begin, from the middle of its QRS. Empirical.
        private const int PWaveStartMs = -248;
        private const int TWaveStartMs = 116;

        // The earliest place where a P wave is looked for.
        private const int FramesBefore = 304 / Timing.MsPerFrame;

        // The filters may be this far ahead of the detector.
        private const int FilterLeadFrames = 2 * Timing.BlockFrames;

        // Empirical: longer is steadier in noise, and slower to follow the patient.
        private const int AveragedBeats = 5;

        public readonly LeadSignal Signal;

        /// <summary>The filtered signal around the QRS, copied out of its ring so that no index wraps.</summary>
        public readonly int[] Samples = new int[Length];
        public readonly MatchedFilter Qrs;
        public readonly WaveTemplate PWave, TWave;

        private int _beatsLearnt;

        public LeadWindow(LeadSignal signal)
        {
            Signal = signal;
            Qrs = new MatchedFilter(Samples);
            PWave = new WaveTemplate(signal, PWaveStartMs);
            TWave = new WaveTemplate(signal, TWaveStartMs);
        }

        /// <summary>Whether the rings still hold the whole of the beat at a frame.</summary>
        public static bool IsHeld(int frame, int now) => now - frame < LeadSignal.Frames - FramesBefore - FilterLeadFrames;

        public void Load(int frame)
        {
            int start = (frame - Centre) & LeadSignal.Mask;
            if (start <= LeadSignal.Frames - Length)
            {
                Array.Copy(Signal.Filtered, start, Samples, 0, Length);
                return;
            }

            int straight = LeadSignal.Frames - start;
            Array.Copy(Signal.Filtered, start, Samples, 0, straight);
            Array.Copy(Signal.Filtered, 0, Samples, straight, Length - straight);
        }

        public void Forget()
        {
            _beatsLearnt = 0;
            Qrs.Clear();
            PWave.Clear();
            TWave.Clear();
        }

        /// <summary>Averages a normal beat into the waves, if it has a shape on this lead and the rings still hold it.</summary>
        public void Learn(KltVector shape, int frame, int now)
        {
            if (shape.Energy == 0 || !IsHeld(frame, now))
            {
                return;
            }

            if (_beatsLearnt < AveragedBeats)
            {
                _beatsLearnt++;
            }

            Load(frame);
            Qrs.Average(_beatsLearnt);
            PWave.Average(frame, _beatsLearnt);
            TWave.Average(frame, _beatsLearnt);
        }
    }
}
