namespace EcgMonitor.Device.Alarms
{
    /// <summary>What the operator has asked for with the <see cref="Buttons"/>.</summary>
    internal enum PanelKey
    {
        None,
        AudioPause,
        Acknowledge,
        NewPatient,

        /// <summary>Audio pause has been held.</summary>
        Standby,

        /// <summary>Audio pause has been held for longer than a person would, so its <see cref="Standby"/> was not meant.</summary>
        AudioPauseStuck,
    }
}
