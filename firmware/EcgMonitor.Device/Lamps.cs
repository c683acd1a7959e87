using System;

namespace EcgMonitor.Device
{
    /// <summary>The lamps of the front panel.</summary>
    [Flags]
    internal enum Lamps
    {
        None = 0,
        AlarmHigh = 1,
        AlarmMedium = 2,
        AlarmLow = 4,
        TriageNormal = 8,

        /// <summary>Steady, or flashing in an emergency.</summary>
        TriageAbnormal = 16,
        TriageUnreadable = 32,

        /// <summary>Blinks for each ventricular beat.</summary>
        Ectopic = 64,

        /// <summary>Steady in an audio pause, flashing in standby.</summary>
        AudioPaused = 128,

        /// <summary>The signal is injected: no patient is being watched.</summary>
        TestMode = 256,
    }
}
