// Written by `ecgmon train --only af`; do not edit. Fitted to PhysioNet's PTB-XL, folds 1 to 8 (Wagner et al. 2020),
// and the design shares of challenge-2017 (Clifford et al. 2017) and afdb (Moody and Mark 1983).
namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The fitted weights of <see cref="AfScore"/>, and the score from which AF is a finding.</summary>
    internal static class AfTable
    {
        public const int FindingScore = -263;

        public static readonly short[] Weights =
        {
            -146, -276, 56, 205, -174, -10, -459, -40, -34, -50, -88, 1478, -492,
            74, 122, -44, 107, -242, -123, 179, -143, -23, -134, 12, -374, 362,
            -143, -56, -159, 106, 24, 4, -11, 36, 30, -7, 41, 1202, -374,
            33, -92, -38, -192, 110, -25, 685, -131, -19, 50, -63, 1180, 445,
            -448,
        };
    }
}
