// Written by `ecgmon train --only af`; do not edit. Fitted to PhysioNet's PTB-XL, folds 1 to 8 (Wagner et al. 2020),
// and the design shares of challenge-2017 (Clifford et al. 2017) and afdb (Moody and Mark 1983).
namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The fitted weights of <see cref="AfScore"/>, and the score from which AF is a finding.</summary>
    internal static class AfTable
    {
        public const int FindingScore = -330;

        public static readonly short[] Weights =
        {
            -31, -404, 141, 52, -122, 109, 68, -212, -51, 88, -10, 1184, -602,
            54, 82, -53, 174, -132, -164, 318, -113, -3, -140, 25, -769, 331,
            77, -336, -77, 53, 204, -79, -76, 42, 3, -65, 20, 1367, -424,
            98, -193, 19, -193, 112, -30, 578, -149, -30, 39, -71, 1292, 518,
            -541,
        };
    }
}
