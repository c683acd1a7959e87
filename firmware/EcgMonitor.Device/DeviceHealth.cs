#pragma warning disable CA1822, CS0649 // SKELETON
namespace EcgMonitor.Device
{
    /// <summary>What the loop knows of its own hardware. Counters wrap.</summary>
    internal sealed class DeviceHealth
    {
        /// <summary>The lead-off, lost-frames and front-end-fault bits of a condition mask.</summary>
        public int Conditions;

        /// <summary>Bits 0 to 9: V6, LA, LL, V2, V3, V4, V5, V1, RA, RL.</summary>
        public int ElectrodesOff;
        public int LostFrames;
        public int BadFrames;
        public int Restarts;
        public int Exceptions;
    }
}
