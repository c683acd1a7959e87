namespace Ads1298
{
    /// <summary>The gain of every channel. A value is the gain itself.</summary>
    public enum Gain
    {
        /// <summary>±2.4 V with the 2.4 V reference.</summary>
        X1 = 1,

        /// <summary>±1.2 V.</summary>
        X2 = 2,

        /// <summary>±800 mV.</summary>
        X3 = 3,

        /// <summary>±600 mV.</summary>
        X4 = 4,

        /// <summary>±400 mV: the highest gain that leaves room for a 300 mV electrode offset.</summary>
        X6 = 6,

        /// <summary>±300 mV.</summary>
        X8 = 8,

        /// <summary>±200 mV.</summary>
        X12 = 12,
    }
}
