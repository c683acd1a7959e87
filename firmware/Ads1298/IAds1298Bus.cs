namespace Ads1298
{
    /// <summary>The wires between the host and the chip.</summary>
    public interface IAds1298Bus
    {
        /// <summary>Clocks all of <paramref name="send"/> out in SPI mode 1 while filling <paramref name="receive"/>, which is as long. Chip select is left as it is.</summary>
        void Transfer(byte[] send, byte[] receive);

        /// <summary>True pulls /CS low.</summary>
        void SetChipSelect(bool selected);

        /// <summary>True pulls /RESET low.</summary>
        void SetReset(bool asserted);

        /// <summary>Waits at least this long.</summary>
        void DelayMicroseconds(int microseconds);
    }
}
