#pragma warning disable CA1822, CS0649 // SKELETON
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Measures the ST segment of every usable lead on averaged normal beats.</summary>
    internal sealed class StMonitor
    {
        /// <summary>An interval that is not known.</summary>
        public const int UnknownMs = 0;

        /// <summary>ST level by <see cref="StLead"/>; it holds a value where <see cref="MeasuredLeads"/> has the bit.</summary>
        public readonly int[] LevelMicrovolts = new int[StLead.Count];

        /// <summary>ST slope by <see cref="StLead"/>, rising above zero.</summary>
        public readonly int[] SlopeMicrovoltsPerSecond = new int[StLead.Count];
        public int MeasuredLeads;
        public int QrsMs;
        public int QtMs;
        public int QtcMs;
        public int Conditions;
        public bool Busy;

        public StMonitor(FrameHistory history, AlarmLimits limits, int startFrame) { }

        public StMonitor(FrameHistory history, LeadSignal first, LeadSignal second, AlarmLimits limits) { }

        public void OnBeat(Beat beat, int usableLeads) { }

        public void OnSecond(int frame, int usableLeads) { }

        /// <summary>One slice of work. The history holds the frames before <paramref name="frame"/>.</summary>
        public void Step(int frame) { }

        public void NewPatient(int frame) { }
    }
}
