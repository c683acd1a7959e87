namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Something that may be a beat, with all that was measured of it.</summary>
    internal sealed class Candidate
    {
        public readonly CandidateLead First = new();
        public readonly CandidateLead Second = new();
        public readonly Shape Shape = new();

        /// <summary>Its middle, in the time of the filtered signal.</summary>
        public int Frame;

        /// <summary>Its middle in the envelopes' rings.</summary>
        public int Cell;

        /// <summary>The first lead's share, out of <see cref="QrsDetector.Whole"/>.</summary>
        public int Share;

        /// <summary>The matched filter's answer, in percent of its answer to a normal beat.</summary>
        public int MatchPercent;

        /// <summary>The KLT distance from the dominant shape when it was measured.</summary>
        public int Distance;

        public int WidthMs;

        /// <summary>Time from the onset to the steepest slope.</summary>
        public int RiseMs;

        /// <summary>The time that its whole travel would take at its steepest slope.</summary>
        public int BluntnessMs;

        /// <summary>How much its slopes change, against the slopes themselves.</summary>
        public int Sharpness;

        /// <summary>Peak to peak before smoothing, on the lead where that is most.</summary>
        public int AmplitudeMicrovolts;

        /// <summary>How much of the normal P wave precedes it, in percent, and the distance from that wave.</summary>
        public int PWavePercent, PWaveDistance;

        /// <summary>The distance of what follows it from the normal T wave.</summary>
        public int TWaveDistance;

        /// <summary>The energy of what follows it, in percent of that and the normal T wave's together.</summary>
        public int TWaveGrowth;

        /// <summary>Its onset, counted from <see cref="Frame"/>.</summary>
        public int OnsetFrames;
    }
}
