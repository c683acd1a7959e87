// What we call of nanoFramework.System.IO.Hashing, with the signatures of nanoframework/System.IO.Hashing at f9f12eb.
using EcgMonitor.NanoDesktop;

namespace System.IO.Hashing
{
    internal static class Crc32
    {
        public static uint HashToUInt32(SpanByte source) => (uint)Host.Current.Crc32(source.ToArray());
    }
}
