namespace EcgMonitor.Esp32
{
    /// <summary>What is known of DRDY's edges.</summary>
    internal enum EdgeState
    {
        /// <summary>None has come since power-on or the last timeout.</summary>
        Unknown,

        /// <summary>The forecast holds.</summary>
        Forecast,

        /// <summary>One has been seen on the pin, and will renew the forecast when edges are next handed out.</summary>
        Seen,

        /// <summary>One did not come when forecast. Only the counter can tell more.</summary>
        Missing,
    }
}
