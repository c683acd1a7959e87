namespace EcgMonitor.Analysis.Triage
{
    /// <summary>What triage has recognised. A value is the finding's bit in a <see cref="FindingMask"/>, which fits 16 bits.</summary>
    internal enum Finding
    {
        StElevation = 0,
        Infarct = 1,
        StTChange = 2,
        Af = 3,
        AvBlock1 = 4,
        AvBlockHigh = 5,
        Lbbb = 6,
        Rbbb = 7,
        PreExcitation = 8,
        Hypertrophy = 9,
        LongQt = 10,
        Paced = 11,
        LimbReversal = 12,

        /// <summary>The ST-T pattern of acute injury, with or without elevation.</summary>
        AcuteInjury = 13,
    }
}
