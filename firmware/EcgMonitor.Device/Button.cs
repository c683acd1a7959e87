namespace EcgMonitor.Device
{
    /// <summary>The buttons of the front panel.</summary>
    internal enum Button
    {
        /// <summary>Held, it asks for standby.</summary>
        AudioPause = 0,
        Acknowledge = 1,
        NewPatient = 2,
    }
}
