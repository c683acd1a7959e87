// Written by `ecgmon train --only af`; do not edit. Fitted to PhysioNet's PTB-XL, folds 1 to 8 (Wagner et al. 2020),
// and the design shares of challenge-2017 (Clifford et al. 2017) and afdb (Moody and Mark 1983).
namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The fitted weights of <see cref="AfScore"/>, and the score from which AF is a finding.</summary>
    internal static class AfTable
    {
        public const int FindingScore = -327;

        public static readonly short[] Weights =
        {
            -35, -389, 150, 80, -293, 23, 231, -235, -39, 93, -40, 1012, -607,
            67, 100, -34, 115, -237, -135, 278, -146, -8, -142, 18, -552, 342,
            57, -305, -98, 62, 162, -16, -168, 46, 10, -53, 20, 1441, -413,
            96, -184, -11, -195, 132, -28, 625, -126, -23, 53, -73, 1248, 482,
            -515,
        };
    }
}
