namespace EcgMonitor.Device.Alarms
{
    /// <summary>What an update of the <see cref="Sounder"/> did to its pin.</summary>
    internal enum ToneSwitch
    {
        None,
        BurstBegan,

        /// <summary>Any other start or end of a tone.</summary>
        Step,
    }
}
