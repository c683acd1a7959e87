// Written by the tests when ECGMON_UPDATE is 1.
namespace EcgMonitor.SelfCheck
{
    internal static class Expected
    {
        public const int Digest = -1999274402;
        public const int UnitsPerFrame = 1073;
    }
}
