namespace Ads1298
{
    /// <summary>The internal reference. A value is its voltage in millivolts.</summary>
    public enum Reference
    {
        /// <summary>2.4 V.</summary>
        Millivolts2400 = 2400,

        /// <summary>4 V, which needs an analogue supply of 4.4 V or more.</summary>
        Millivolts4000 = 4000,
    }
}
