// What we call of nanoFramework.Runtime.Native, with the signatures of nanoframework/nanoFramework.Runtime.Native at a7c24bd.
using EcgMonitor.NanoDesktop;

namespace nanoFramework.Runtime.Native
{
    internal static class GC
    {
        public static uint Run(bool compactHeap) => (uint)Host.Current.CollectGarbage(compactHeap);
    }
}
