namespace EcgMonitor.Analysis
{
    /// <summary>The eight measured leads. A value is the lead's place in a frame, and its bit in a lead mask.</summary>
    public enum Lead
    {
        /// <summary>No lead.</summary>
        None = -1,

        /// <summary>Chest lead V6.</summary>
        V6 = 0,

        /// <summary>Left arm against right arm.</summary>
        I = 1,

        /// <summary>Left leg against right arm.</summary>
        II = 2,

        /// <summary>Chest lead V2.</summary>
        V2 = 3,

        /// <summary>Chest lead V3.</summary>
        V3 = 4,

        /// <summary>Chest lead V4.</summary>
        V4 = 5,

        /// <summary>Chest lead V5.</summary>
        V5 = 6,

        /// <summary>Chest lead V1.</summary>
        V1 = 7,
    }
}
