#pragma warning disable CA1822, CS0649 // SKELETON
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>Keeps the triage verdict up to date.</summary>
    internal sealed class TriageMonitor
    {
        public Verdict Verdict;

        /// <summary>A mask of reasons.</summary>
        public int Reasons;
        public bool Busy;

        public TriageMonitor(FrameHistory history, LeadSignal first, LeadSignal second, RhythmMonitor rhythm, StMonitor st, int startFrame) { }

        public TriageMonitor(LeadSignal first, LeadSignal second, RhythmMonitor rhythm, StMonitor st) { }

        public void OnBeat(Beat beat, int usableLeads) { }

        public void OnSecond(int frame, int usableLeads) { }

        /// <summary>One slice of work. The history holds the frames before <paramref name="frame"/>.</summary>
        public void Step(int frame) { }

        public void NewPatient(int frame) { }
    }
}
