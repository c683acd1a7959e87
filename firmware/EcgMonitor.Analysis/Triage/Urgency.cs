namespace EcgMonitor.Analysis.Triage
{
    /// <summary>How soon a doctor should see the patient.</summary>
    internal enum Urgency
    {
        /// <summary>The verdict is pending or unreadable.</summary>
        Unknown = 0,

        /// <summary>The verdict is normal.</summary>
        None = 1,
        Routine = 2,
        Urgent = 3,
        Emergency = 4,
    }
}
