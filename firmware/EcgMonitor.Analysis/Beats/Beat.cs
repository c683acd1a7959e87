namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The newest labelled beat. One instance is reused, so copy what must outlast the next beat.</summary>
    internal sealed class Beat
    {
        /// <summary>The middle of the QRS complex, in the time of the unfiltered frames.</summary>
        public int Frame;

        public BeatKind Kind;

        /// <summary>Frames since the beat before; 0 for the first beat, and for the first after a gap in the signal.</summary>
        public int RrFrames;

        /// <summary>The width of the filtered complex, which is some 30 ms more than the true one.</summary>
        public int WidthMs;

        /// <summary>The filtered complex's peak-to-peak size on the analysed lead where it is largest.</summary>
        public int AmplitudeMicrovolts;

        /// <summary>Noise around the beat against its size, on the cleaner lead: under 10 is clean, over 40 is hard to read.</summary>
        public int NoisePercent;

        /// <summary>The beat came before the patient's usual shape was known, so its label rests on width and timing alone.</summary>
        public bool Learning;
    }
}
