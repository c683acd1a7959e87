// Written by the tests when ECGMON_UPDATE is 1.
namespace EcgMonitor.SelfCheck
{
    internal static class Expected
    {
        public const int Digest = 287838792;
        public const int UnitsPerFrame = 1072;
    }
}
