// Written by `ecgmon train --only vf`; do not edit. Fitted to PhysioNet's cudb (Nolle et al. 1986), vfdb (Greenwald 1986),
// mitdb (Moody and Mark 2001), svdb (Greenwald 1990), challenge-2015 (Clifford et al. 2015) and noise records (Moody et al. 1984).
namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The fitted weights of <see cref="VfScore"/>.</summary>
    internal static class VfTable
    {
        public static readonly short[] Weights = { 1139, 1254, -574, -902, -62, -97, -356, -26, -975, 336, 285, -2185 };
    }
}
