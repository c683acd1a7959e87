namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The newest labelled beat, written by <see cref="BeatLabeller"/>. One instance is reused, so copy what must outlast the next beat.</summary>
    internal sealed class Beat
    {
        // Empirical, all three: looser, and waves of fibrillation pass for beats; tighter, and the beats after it go unreported.
        private const int CopyDistance = Shape.AlikeDistance / 3;
        private const int IsolatedRrFrames = 600 / Timing.MsPerFrame;
        private const int QuietNoisePercent = 15;

        /// <summary>The middle of the QRS complex, in the time of the unfiltered frames.</summary>
        public int Frame;

        public BeatKind Kind;

        /// <summary>Frames since the beat before; 0 for the first beat, and for the first after a gap in the signal.</summary>
        public int RrFrames;

        /// <summary>The width once mains is removed, to 8 ms.</summary>
        public int WidthMs;

        /// <summary>By how much it is wider than the dominant shape.</summary>
        public int WidthGainMs;

        /// <summary>How much its slopes change, in percent of the slopes themselves: about 50 for a ventricular beat, 80 for a narrow one.</summary>
        public int Sharpness;

        /// <summary>The peak-to-peak size, with only mains removed, on the analysed lead where it is largest.</summary>
        public int AmplitudeMicrovolts;

        /// <summary>Noise around the beat against its size, on the cleaner lead: under 10 is clean, over 40 is hard to read.</summary>
        public int NoisePercent;

        /// <summary>KLT distances from the dominant shape and from the beat before: under 50 is alike, 1,000 unrelated.</summary>
        public int DistanceToNormal, DistanceToLast;

        /// <summary>How sure it is a beat, and a ventricular one: log-odds times <see cref="BeatModel.ScoreScale"/>.</summary>
        public int QrsScore, VentricularScore;

        /// <summary>The beat came before the patient's usual shape was known, so its label rests on width and timing alone.</summary>
        public bool Learning;

        /// <summary>It is a conducted beat that has a shape seen before or stands alone on a quiet line, as no wave of fibrillation does.</summary>
        public bool IsOrderly() => Kind < BeatKind.Ventricular
            && (DistanceToNormal < Shape.AlikeDistance || DistanceToLast < CopyDistance || (RrFrames > IsolatedRrFrames && NoisePercent < QuietNoisePercent));
    }
}
