namespace EcgMonitor.Interpretation
{
    /// <summary>What the network gives the log-odds of. The first five are the scores, in their order.</summary>
    internal enum Output
    {
        Abnormal = 0,
        Infarct = 1,
        StT = 2,
        Conduction = 3,
        Hypertrophy = 4,
        Af = 5,
        Lbbb = 6,
        Rbbb = 7,
        PreExcitation = 8,
        Paced = 9,
        AcuteInjury = 10,
        LimbReversal = 11,
    }
}
