namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>What <see cref="LeadWaveform"/> measures over four seconds, in microvolts. The VF score weighs their logarithms, and so their ratios.</summary>
    internal enum WaveFeature
    {
        /// <summary>The sum of the filtered samples' sizes.</summary>
        Size = 0,

        /// <summary>The sum of the steps between filtered samples.</summary>
        Travel = 1,

        /// <summary>The same for the wide-band signal, which keeps what is sharp in a QRS complex or in muscle noise.</summary>
        WideTravel = 2,

        /// <summary>What is left when the signal is added to itself half a period later: little, if it is a sine wave.</summary>
        Leakage = 3,

        /// <summary>The sum of the segments' peak-to-peak sizes.</summary>
        Spans = 4,

        /// <summary>How far the peaks outweigh the troughs, or the other way round.</summary>
        Lopsidedness = 5,

        /// <summary>The change in travel from segment to segment: beats come and go, fibrillation goes on.</summary>
        Unevenness = 6,

        /// <summary>The sum of each segment's steepest wide-band step.</summary>
        SegmentSlopes = 7,

        /// <summary>The sum of each stretch's steepest wide-band step.</summary>
        StretchSlopes = 8,

        /// <summary>The window's steepest wide-band step.</summary>
        LargestSlope = 9,

        /// <summary>The wide-band signal's range at the filtered one's peaks and troughs, which motion makes large.</summary>
        Range = 10,
    }
}
