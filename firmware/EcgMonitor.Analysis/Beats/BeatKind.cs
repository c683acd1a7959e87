namespace EcgMonitor.Analysis
{
    /// <summary>A beat's label.</summary>
    public enum BeatKind
    {
        /// <summary>N: a beat of the patient's usual shape, on time.</summary>
        Normal = 0,

        /// <summary>S: a premature beat of the usual shape.</summary>
        Supraventricular = 1,

        /// <summary>V: a ventricular beat.</summary>
        Ventricular = 2,

        /// <summary>Q: a beat too noisy to judge.</summary>
        Unknown = 3,
    }
}
