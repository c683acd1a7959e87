namespace EcgMonitor.Analysis.Triage
{
    /// <summary>The places in <see cref="TwelveLeadReading.Scores"/>.</summary>
    internal enum Score
    {
        Abnormal = 0,
        Infarct = 1,
        StT = 2,
        Conduction = 3,
        Hypertrophy = 4,
    }
}
