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

        /// <summary>How far measuring moved it from its envelope's peak.</summary>
        public int Shift;

        /// <summary>Its middle in the envelopes' rings.</summary>
        public int Cell;

        /// <summary>The first lead's share, out of <see cref="QrsDetector.Whole"/>.</summary>
        public int Share;

        /// <summary>Its envelope's height in percent of a usual beat's; at least 1.</summary>
        public int HeightPercent;

        /// <summary>There was no time to measure it, and it looks like the candidate before it, whose verdict it takes.</summary>
        public bool Echo;

        /// <summary>The matched filter's answer, in percent of its answer to a normal beat.</summary>
        public int MatchPercent;

        /// <summary>The KLT distance from the dominant shape when it was measured.</summary>
        public int Distance;

        public int WidthMs;

        /// <summary>Time from the onset to the steepest slope.</summary>
        public int RiseMs;

        /// <summary>The time that its whole travel would take at its steepest slope.</summary>
        public int BluntnessMs;

        /// <summary>Its steepest slope, in parts of the leads' usual heights.</summary>
        public int Steepness;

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

        /// <summary>Takes over from another what its neighbours will ask of it.</summary>
        public void Resemble(Candidate other)
        {
            Shift = other.Shift;
            Frame += Shift;
            Distance = other.Distance;
            MatchPercent = other.MatchPercent;
            Shape.CopyFrom(other.Shape);
        }
    }
}
