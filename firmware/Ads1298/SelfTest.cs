namespace Ads1298
{
    /// <summary>Measures the internal square wave on every channel, a frame at a time.</summary>
    internal sealed class SelfTest
    {
        /// <summary>The first frame's 18 ms, the wave's half period of 256 ms with a slow clock, and a few settled frames.</summary>
        public const int Microseconds = 340_000;

        // The source is good to 2 % and the gain to 0.5 %; the nearest wrong gain is 25 % away.
        private const int TolerancePercent = 10;

        // The wave is ±VREF/2400 (SBAS459K, 9.3.1.3), and VREF/gain is 2^23 codes.
        private const int ReferencePerTestSignal = 2400;
        private const int FullScaleCodes = 1 << 23;

        private readonly Ads1298Driver _chip;
        private readonly int[] _lowest = new int[Ads1298Driver.MaxChannels];
        private readonly int[] _highest = new int[Ads1298Driver.MaxChannels];
        private readonly int _swingCodes;
        private bool _empty = true;

        public SelfTest(Ads1298Driver chip, Gain gain)
        {
            _chip = chip;

            _swingCodes = 2 * (int)gain * FullScaleCodes / ReferencePerTestSignal;
        }

        public void Clear() => _empty = true;

        /// <summary>Takes the frame that the driver has just read.</summary>
        public void Add()
        {
            for (int channel = 0; channel < _chip.Channels; channel++)
            {
                int code = _chip.Code(channel);
                if (_empty || code < _lowest[channel])
                {
                    _lowest[channel] = code;
                }

                if (_empty || code > _highest[channel])
                {
                    _highest[channel] = code;
                }
            }

            _empty = false;
        }

        /// <summary>A mask of the channels that showed the wave at its true size.</summary>
        public int PassedChannels()
        {
            int tolerance = _swingCodes * TolerancePercent / 100;
            int passed = 0;
            for (int channel = 0; channel < _chip.Channels && !_empty; channel++)
            {
                int error = _highest[channel] - _lowest[channel] - _swingCodes;
                if (error >= -tolerance && error <= tolerance)
                {
                    passed |= 1 << channel;
                }
            }

            return passed;
        }
    }
}
