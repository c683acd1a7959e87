namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The inputs of <see cref="AfScore"/>, as places in an array. Most are means over the recent beats, scaled to a few thousand.</summary>
    internal static class AfFeature
    {
        /// <summary>The logarithm of an interval's difference from the one before. Unlike a plain mean, it is little moved by a few ectopic beats.</summary>
        public const int Change = 0;

        /// <summary>The same for the nearest of the three before, which is small in bigeminy and trigeminy.</summary>
        public const int NearestChange = 1;

        /// <summary>The same for the change of the change, which is small when the rate follows breathing.</summary>
        public const int SecondChange = 2;

        public const int Interval = 3;

        /// <summary>The reciprocal of the number of intervals: a few are often irregular by chance.</summary>
        public const int Fewness = 4;

        /// <summary>The share of intervals that were left out.</summary>
        public const int LeftOut = 5;

        /// <summary>Set once the leads have been read. Until then it and all that follow are 0.</summary>
        public const int WaveformSeen = 6;

        /// <summary>How well what precedes a QRS repeats what preceded the others. Fibrillation waves do not.</summary>
        public const int PWaveLikeness = 7;

        /// <summary>The logarithm of the energy of what repeats.</summary>
        public const int PWaveEnergy = 8;

        public const int Noise = 9;

        /// <summary>The logarithm of a QRS's distance from the one before. Noise makes false beats, and false beats make irregular intervals.</summary>
        public const int ShapeChange = 10;

        public const int Count = 11;

        /// <summary>The features' unit.</summary>
        public const int One = 1024;

        /// <summary>The means follow so many beats. By trial on the databases: 16 finds an onset sooner, but raises a sixth more alarms on Holter records.</summary>
        public const int MeanBeats = 32;

        /// <summary>The binary logarithm of one more than the value, in the features' unit.</summary>
        public static int Log(int value) => VfScore.Log2Q8(value) * (One >> 8);
    }
}
