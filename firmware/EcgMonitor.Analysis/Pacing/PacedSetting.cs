namespace EcgMonitor.Analysis.Pacing
{
    /// <summary>What the operator says of the patient.</summary>
    internal enum PacedSetting
    {
        /// <summary>Pulses are looked for, and those found in the samples count once they repeat as a pacemaker's do.</summary>
        Automatic = 0,

        /// <summary>The patient has a pacemaker, so every pulse counts from the first.</summary>
        Yes = 1,

        /// <summary>The patient has none. No pulse is marked or removed, and no beat is paced.</summary>
        No = 2,
    }
}
