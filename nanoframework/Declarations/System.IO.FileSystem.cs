// What we call of nanoFramework.System.IO.FileSystem, with the signatures of nanoframework/System.IO.FileSystem at 434b26c.
using EcgMonitor.NanoDesktop;

// The desktop has a System.IO.File of its own. One in the caller's namespace hides it.
#if DESKTOP
namespace EcgMonitor.Esp32
#else
namespace System.IO
#endif
{
    internal static class File
    {
        public static bool Exists(string path) => Host.Current.ReadFile(path) != null;

        public static byte[] ReadAllBytes(string path) => Host.Current.ReadFile(path) ?? throw new System.IO.IOException();

        public static void WriteAllBytes(string path, byte[] bytes) => Host.Current.WriteFile(path, bytes);
    }
}
