namespace EcgMonitor.Analysis.Beats
{
    /// <summary>All that <c>ecgmon train</c> fits for the beats. Cross-validation puts other fits in the shipped one's place.</summary>
    internal abstract class BeatModel
    {
        /// <summary>Scores are log-odds times this.</summary>
        public const int ScoreScale = 32;

        /// <summary>Each forest is summed in parts, one a slice.</summary>
        public const int QrsParts = 2;
        public const int VentricularParts = 2;

        /// <summary>Writes the KLT coefficients of the window that begins at <paramref name="start"/>.</summary>
        public abstract void Project(int[] samples, int start, int[] coefficients);

        /// <summary>One part of the score that a candidate is a beat.</summary>
        public abstract int QrsScore(int part, int[] features);

        /// <summary>One part of the score that a beat is ventricular.</summary>
        public abstract int VentricularScore(int part, int[] features);
    }
}
