namespace Ads1298
{
    /// <summary>Frames a second with the 2.048 MHz clock. A value is the content of CONFIG1.</summary>
    public enum DataRate
    {
        /// <summary>250, in low-power mode.</summary>
        Sps250 = 0x06,

        /// <summary>500, in high-resolution mode like all the faster rates.</summary>
        Sps500 = 0x86,

        /// <summary>1,000.</summary>
        Sps1000 = 0x85,

        /// <summary>2,000.</summary>
        Sps2000 = 0x84,

        /// <summary>4,000.</summary>
        Sps4000 = 0x83,

        /// <summary>8,000.</summary>
        Sps8000 = 0x82,
    }
}
