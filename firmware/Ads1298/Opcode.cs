namespace Ads1298
{
    /// <summary>SPI commands, named as in the data sheet (SBAS459K, table 15).</summary>
    internal static class Opcode
    {
        public const byte Start = 0x08;
        public const byte Stop = 0x0A;
        public const byte Sdatac = 0x11;
        public const byte Rdata = 0x12;
        public const byte Rreg = 0x20;
        public const byte Wreg = 0x40;
    }
}
