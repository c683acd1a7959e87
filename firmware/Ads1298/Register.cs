namespace Ads1298
{
    /// <summary>Register addresses, named as in the data sheet (SBAS459K, table 16).</summary>
    internal static class Register
    {
        public const int Id = 0x00;
        public const int Config1 = 0x01;
        public const int Config2 = 0x02;
        public const int Config3 = 0x03;
        public const int Loff = 0x04;
        public const int Ch1Set = 0x05;
        public const int RldSensP = 0x0D;
        public const int RldSensN = 0x0E;
        public const int LoffSensP = 0x0F;
        public const int LoffSensN = 0x10;
        public const int LoffFlip = 0x11;
        public const int Config4 = 0x17;
        public const int Wct1 = 0x18;
        public const int Wct2 = 0x19;
        public const int Count = 0x1A;
    }
}
