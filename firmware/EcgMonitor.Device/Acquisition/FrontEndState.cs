namespace EcgMonitor.Device.Acquisition
{
    /// <summary>Where frames come from, and what keeps time.</summary>
    internal enum FrontEndState
    {
        /// <summary>The chip gave a frame at the last wait. Time is its count of conversions.</summary>
        Converting,

        /// <summary>The chip should be converting, but the last wait gave no frame. Time is the board's clock.</summary>
        TimedOut,

        /// <summary>The chip is being reset, set up and tested. Time is the board's clock.</summary>
        Starting,

        /// <summary>Frames come over the link, and time is their count. The chip is left as it is.</summary>
        Injected,
    }
}
