#pragma warning disable CA1822, CS0649 // SKELETON
using System;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Analysis
{
    /// <summary>Frames in, findings out. Each frame buys one bounded slice of work.</summary>
    internal sealed class Analyzer
    {
        public readonly FrameHistory History = new();
        public readonly LeadSignal First = new();
        public readonly LeadSignal Second = new();
        public readonly Beat Beat = new();
        public readonly RhythmMonitor Rhythm;
        public readonly StMonitor St;
        public readonly TriageMonitor Triage;

        /// <summary>The time of the next frame.</summary>
        public int Frame;

        /// <summary>A mask of the leads that are fitted, attached and working. Written by <see cref="SetUsableLeads"/>.</summary>
        public int UsableLeads;

        /// <summary>The patient's usual beat is not known yet.</summary>
        public bool Learning;

        public Analyzer(Mains mains, AlarmLimits limits, int startFrame)
        {
            Frame = startFrame;
            Rhythm = new RhythmMonitor(First, Second, limits, startFrame);
            St = new StMonitor(History, limits, startFrame);
            Triage = new TriageMonitor(History, First, Second, Rhythm, St, startFrame);
        }

        /// <summary>Takes one frame of eight samples and does one slice of work. True when <see cref="Beat"/> is new.</summary>
        public bool Add(byte[] samples, int offset)
        {
            Array.Copy(samples, offset, History.Bytes, (Frame++ & FrameHistory.Mask) * FrameHistory.BytesPerFrame, FrameHistory.BytesPerFrame);
            return false;
        }

        /// <summary>Frames that never came, or cannot be trusted. A few are bridged; more are a gap in the signal. The cost is bounded.</summary>
        public void Skip(int frames) => Frame += frames;

        /// <summary>Call when the mask changes.</summary>
        public void SetUsableLeads(int leads) => UsableLeads = leads;

        public void Relearn() { }

        /// <summary>The operator vouches for the last five beats as this patient's normal ones.</summary>
        public void ConfirmReferenceBeats() { }

        public void NewPatient() { }
    }
}
