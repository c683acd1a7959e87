// Written by `ecgmon train --only vf`; do not edit. Fitted to PhysioNet's cudb (Nolle et al. 1986), vfdb (Greenwald 1986),
// mitdb (Moody and Mark 2001), svdb (Greenwald 1990), challenge-2015 (Clifford et al. 2015) and noise records (Moody et al. 1984).
namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The fitted weights of <see cref="VfScore"/>.</summary>
    internal static class VfTable
    {
        public static readonly short[] Weights = { 1150, 1337, -637, -887, -84, -94, -358, -60, -962, 335, 284, -2263 };
    }
}
