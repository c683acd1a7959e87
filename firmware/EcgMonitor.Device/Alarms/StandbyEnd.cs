namespace EcgMonitor.Device.Alarms
{
    /// <summary>Why a <see cref="Standby"/> ended. The link uses these numbers: only append.</summary>
    internal enum StandbyEnd
    {
        Operator = 0,

        /// <summary>A patient is connected, or the front end can no longer tell.</summary>
        Connected = 1,

        /// <summary>The electrodes stayed on for the whole audio pause.</summary>
        NeverDisconnected = 2,
        HighPriorityAlarm = 3,
    }
}
