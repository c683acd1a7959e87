#pragma warning disable CA1822, CS0649 // SKELETON
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Turns beats and the filtered leads into a heart rate and rhythm conditions.</summary>
    internal sealed class RhythmMonitor
    {
        public const int UnknownRate = -1;

        /// <summary>A mask of <see cref="Condition"/> bits.</summary>
        public int Conditions;
        public int HeartRateBpm = UnknownRate;
        public int PvcsPerMinute;

        /// <summary>While set, beats are neither reported nor learnt from.</summary>
        public bool Fibrillating;

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        public RhythmMonitor(LeadSignal first, LeadSignal second, AlarmLimits limits, int startFrame) { }

        /// <summary>The block of frames before <paramref name="endFrame"/> is filtered. Detection runs ahead of labelling, hence <paramref name="lastQrsFrame"/>.</summary>
        public void OnBlock(int endFrame, int lastQrsFrame) { }

        /// <summary>There is no signal up to <paramref name="endFrame"/>: no usable lead, or frames lost. Comes in place of <see cref="OnBlock"/>.</summary>
        public void OnNoSignal(int endFrame) { }

        public void OnBeat(Beat beat) { }

        public void Step() { }

        public void NewPatient(int frame) { }
    }
}
