using EcgMonitor.Analysis;

namespace EcgMonitor.Device
{
    /// <summary>What the loop knows of its own hardware. Counters wrap. The front end writes the faults, and the loop the load and the heap.</summary>
    internal sealed class DeviceHealth
    {
        public const int LeadOff = 1 << (int)Condition.LeadOff;
        public const int FramesLost = 1 << (int)Condition.FramesLost;
        public const int FrontEndFault = 1 << (int)Condition.FrontEndFault;

        /// <summary>The libraries leave some 250 bytes of garbage a frame, so with less than this a collection comes within 16 frames of the last.</summary>
        public const int LeastFreeHeapBytes = 4096;

        /// <summary>The lead-off, lost-frames and front-end-fault bits of a condition mask.</summary>
        public int Conditions;

        /// <summary>Bits 0 to 9: V6, LA, LL, V2, V3, V4, V5, V1, RA, RL.</summary>
        public int ElectrodesOff;

        /// <summary>Conversions that the loop came too late for.</summary>
        public int LostFrames;

        /// <summary>Frames that came with a wrong status word.</summary>
        public int BadFrames;

        /// <summary>Times that a running front end was given up and started again.</summary>
        public int Restarts;

        /// <summary>Passes of the loop that ended in an exception.</summary>
        public int Exceptions;

        /// <summary>The loop's busy time as a share of the frame, over the last 8 s. 0 if the board has not measured it.</summary>
        public int MeanLoadPercent;

        /// <summary>The longest pass in the same 8 s as a share of the frame, up to 255. 0 if the board has not measured it.</summary>
        public int PeakLoadPercent;

        /// <summary>What a garbage collection left free. 0 if the board has not measured it.</summary>
        public int FreeHeapBytes;

        /// <summary>The heap was too small for the twelve-lead interpretation, so triage judges as it does on fewer leads.</summary>
        public bool InterpretationLeftOut;
    }
}
