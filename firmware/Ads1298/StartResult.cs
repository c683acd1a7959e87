namespace Ads1298
{
    /// <summary>How bringing the chip up went.</summary>
    public enum StartResult
    {
        /// <summary>The chip answered and holds its settings.</summary>
        Ok = 0,

        /// <summary>The ID register names no ADS1294, ADS1296 or ADS1298: check power, wiring and the SPI mode.</summary>
        UnknownId = 1,

        /// <summary>A register did not read back as written.</summary>
        RegistersDiffer = 2,

        /// <summary>A channel did not show the internal test signal at its true size.</summary>
        SelfTestFailed = 3,
    }
}
