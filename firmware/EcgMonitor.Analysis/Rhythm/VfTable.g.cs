namespace EcgMonitor.Analysis.Rhythm
{
    internal static class VfTable
    {
        public static readonly short[] Weights = { 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, -2000 };
    }
}
