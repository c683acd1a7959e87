namespace EcgMonitor.Device.Alarms
{
    /// <summary>What the operator has asked for with the <see cref="Buttons"/>.</summary>
    internal enum PanelKey
    {
        None,
        AudioPause,
        Acknowledge,
        NewPatient,
    }
}
