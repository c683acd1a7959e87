namespace Ads1298
{
    /// <summary>How to set the chip up. The driver reads these once, when it is made.</summary>
    public sealed class Ads1298Settings
    {
        /// <summary>The gain of every channel; 6 by default.</summary>
        public Gain Gain { get; set; } = Gain.X6;

        /// <summary>The internal reference; 2.4 V by default.</summary>
        public Reference Reference { get; set; } = Reference.Millivolts2400;

        /// <summary>Frames a second; 250 by default.</summary>
        public DataRate DataRate { get; set; } = DataRate.Sps250;

        /// <summary>The channels that the patient cable has, with channel 1 in bit 0; all by default. Only these sense lead-off and steer the right-leg drive.</summary>
        public int FittedChannels { get; set; } = 0xFF;
    }
}
