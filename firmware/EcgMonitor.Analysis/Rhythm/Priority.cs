namespace EcgMonitor.Analysis
{
    /// <summary>How urgent a condition is, in the three grades of IEC 60601-1-8.</summary>
    public enum Priority
    {
        /// <summary>No condition.</summary>
        None = 0,

        /// <summary>The operator should be aware of it.</summary>
        Low = 1,

        /// <summary>It needs a prompt response.</summary>
        Medium = 2,

        /// <summary>It needs an immediate response.</summary>
        High = 3,
    }
}
