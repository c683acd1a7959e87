namespace EcgMonitor.Analysis.Beats
{
    /// <summary>All that <c>ecgmon train</c> fits for the beats. Cross-validation puts other fits in the shipped one's place.</summary>
    internal abstract class BeatModel
    {
        /// <summary>Scores are log-odds times this, which lets a tree's leaf be a small integer.</summary>
        public const int ScoreScale = 32;

        /// <summary>The QRS forest has two halves, of which the first needs no details.</summary>
        public const int QrsParts = 2;

        /// <summary>
        /// A candidate whose first part scores less than this, odds of 1 to 33, is dropped before its details are measured.
        /// Empirical: higher saves work in noise, and loses the beats that the details would have saved.
        /// </summary>
        public const int LowestScreenScore = -7 * ScoreScale / 2;

        /// <summary>Writes the KLT coefficients of the window that begins at <paramref name="start"/>.</summary>
        public abstract void Project(int[] samples, int start, int[] coefficients);

        /// <summary>One part of the score that a candidate is a beat.</summary>
        public abstract int QrsScore(int part, int[] features);

        /// <summary>The score that a beat is ventricular.</summary>
        public abstract int VentricularScore(int[] features);
    }
}
