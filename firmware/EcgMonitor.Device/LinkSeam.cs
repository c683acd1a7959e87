// SKELETON: DeviceLink's own members of these names take over as soon as they exist.
using EcgMonitor.Device.Link;

namespace EcgMonitor.Device
{
    internal static class LinkSeam
    {
        public static bool TakeInjectedFrame(this DeviceLink link, byte[] frame, int offset) => false;

        public static void OnAlarmTick(this DeviceLink link) { }
    }
}
