namespace Ads1298
{
    /// <summary>
    /// An external pace detector: PACE_OUT2 feeds it, its stretched pulse comes back on GPIO1, and an edge on GPIO2 sets it off for a test.
    /// This holds the values of the GPIO and PACE registers for it (SBAS459K, 9.6.1).
    /// </summary>
    internal static class PaceDetector
    {
        // GPIO has the four levels above the four directions, where 1 is an input. GPIO3 and GPIO4 stay inputs.
        public const int GpioDirections = 0x0F;
        public const int GpioPulseLevel = 0x10;

        /// <summary>GPIO1 is driven low, so that a pin that nothing else drives cannot show pulses.</summary>
        public const int GpioHeldLow = 0x0C;
        public const int GpioListening = 0x0D;
        public const int GpioTestEdge = 0x2D;

        public const int PaceOff = 0;

        private const int PaceOn = 0x01;

        // Channels 3, 7, 5 and 1, counted from 0. PACE_OUT2 has only the odd channels.
        private const int LeadII = 2;
        private const int LeadV5 = 6;
        private const int LeadV3 = 4;
        private const int LeadV6 = 0;

        /// <summary>The PACE register for the best of these channels. Lead II comes first, since the chest leads carry the Wilson terminal's ripple.</summary>
        public static int PaceFor(int channels)
        {
            // PACEO is the channel's number among the odd ones, one bit up: that is the channel counted from 0.
            if ((channels & (1 << LeadII)) != 0)
            {
                return LeadII | PaceOn;
            }

            if ((channels & (1 << LeadV5)) != 0)
            {
                return LeadV5 | PaceOn;
            }

            if ((channels & (1 << LeadV3)) != 0)
            {
                return LeadV3 | PaceOn;
            }

            return (channels & (1 << LeadV6)) != 0 ? LeadV6 | PaceOn : PaceOff;
        }
    }
}
