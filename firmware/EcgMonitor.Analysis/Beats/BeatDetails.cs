namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The dearer measurements, which only the oldest candidate has. <see cref="Contour"/> and <see cref="DetailMeter"/> write them.</summary>
    internal sealed class BeatDetails
    {
        public int WidthMs;

        /// <summary>Time from the onset to the steepest slope.</summary>
        public int RiseMs;

        /// <summary>The time that its whole travel would take at its steepest slope.</summary>
        public int BluntnessMs;

        /// <summary>Its steepest slope, in parts of the leads' usual heights.</summary>
        public int Steepness;

        /// <summary>How much its slopes change, in percent of the slopes themselves.</summary>
        public int Sharpness;

        /// <summary>Peak to peak before smoothing, on the lead where that is most.</summary>
        public int AmplitudeMicrovolts;

        /// <summary>How far the line moves from before it to after it, on that lead.</summary>
        public int DriftMicrovolts;

        /// <summary>How much of the normal P wave precedes it, in percent, and the distance from that wave.</summary>
        public int PWavePercent, PWaveDistance;

        /// <summary>The distance of what follows it from the normal T wave.</summary>
        public int TWaveDistance;

        /// <summary>The energy of what follows it, in percent of that and the normal T wave's together.</summary>
        public int TWaveGrowth;

        /// <summary>Its onset, counted from <see cref="Candidate.Frame"/>.</summary>
        public int OnsetFrames;

        /// <summary>For a plain beat that is not measured: all that its label needs is taken from its cluster.</summary>
        public void CopyFrom(Cluster cluster)
        {
            WidthMs = cluster.WidthMs / Cluster.Scale;
            Sharpness = cluster.Sharpness / Cluster.Scale;
            Steepness = cluster.Steepness;
            AmplitudeMicrovolts = cluster.AmplitudeMicrovolts;
        }
    }
}
