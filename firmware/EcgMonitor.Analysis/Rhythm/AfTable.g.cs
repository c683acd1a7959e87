// Written by `ecgmon train --only af`; do not edit. Fitted to PhysioNet's PTB-XL, folds 1 to 8 (Wagner et al. 2020),
// and the design shares of challenge-2017 (Clifford et al. 2017) and afdb (Moody and Mark 1983).
namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The fitted weights of <see cref="AfScore"/>, and the score from which AF is a finding.</summary>
    internal static class AfTable
    {
        public const int FindingScore = -317;

        public static readonly short[] Weights =
        {
            -41, -397, 133, 56, -166, 73, 88, -223, -45, 83, -13, 1261, -592,
            38, 98, -41, 196, -198, -193, 400, -121, -5, -141, 22, -877, 365,
            64, -303, -80, 96, 79, -51, -148, 46, 13, -45, 22, 1243, -415,
            95, -193, 8, -196, 66, -32, 498, -145, -23, 36, -67, 1396, 490,
            -467,
        };
    }
}
