namespace EcgMonitor.Device.Alarms
{
    /// <summary>What the <see cref="Sounder"/> is doing.</summary>
    internal enum SounderState
    {
        /// <summary>A rising scale with no priority's rhythm. Alarms wait the 0.8 s that it takes.</summary>
        PowerUpTest,
        Silent,
        Pulse,
        BetweenPulses,
        BetweenBursts,
    }
}
