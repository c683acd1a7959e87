namespace EcgMonitor.Device.Alarms
{
    /// <summary>How far a <see cref="Standby"/> has come. The link uses these numbers: only append.</summary>
    internal enum StandbyState
    {
        Off = 0,

        /// <summary>The patient is still connected. This is an audio pause, and ends as one does.</summary>
        Waiting = 1,

        /// <summary>No patient is connected. The device is silent until one is.</summary>
        On = 2,
    }
}
