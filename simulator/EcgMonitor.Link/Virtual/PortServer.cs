using EcgMonitor.Link.Ports;

namespace EcgMonitor.Link.Virtual;

/// <summary>Puts a virtual device on a serial port, where another program cannot tell it from a board.</summary>
internal static class PortServer
{
    /// <summary>Serves until it is stopped or the device's input ends. The port must open now; if it is lost later, it is opened again.</summary>
    public static void Run(VirtualDevice device, Func<ILinkPort> open, Action onReady, CancellationToken stop)
    {
        using ILinkPort uart = device.Connect();
        using var line = new ReconnectingPort(open, open());
        bool Serving() => !stop.IsCancellationRequested && !device.Finished.IsCompleted;

        var commands = new Thread(() => Copy(line, uart, Serving)) { Name = "Port server", IsBackground = true };
        commands.Start();
        onReady();
        Copy(uart, line, Serving);
        commands.Join();
        if (device.Finished.IsFaulted)
        {
            device.Finished.GetAwaiter().GetResult();
        }
    }

    private static void Copy(ILinkPort from, ILinkPort to, Func<bool> going)
    {
        byte[] buffer = new byte[4096];
        while (going())
        {
            if (from.Read(buffer) is > 0 and int count)
            {
                to.Write(buffer.AsSpan(0, count));
            }
        }
    }
}
