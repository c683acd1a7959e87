namespace EcgMonitor.Analysis
{
    /// <summary>The triage verdict.</summary>
    public enum Verdict
    {
        /// <summary>Not enough signal has been seen yet.</summary>
        Pending = 0,

        /// <summary>Nothing abnormal was found. This does not exclude a heart attack.</summary>
        Normal = 1,

        /// <summary>The shape, rate, size or rhythm is abnormal.</summary>
        Abnormal = 2,

        /// <summary>The signal is too poor to judge.</summary>
        Unreadable = 3,
    }
}
