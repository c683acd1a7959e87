using System.Net.WebSockets;
using System.Text.Json;
using EcgMonitor.Bedside.Memory;

namespace EcgMonitor.Bedside.Server;

/// <summary>
/// Feeds one browser, which asks for each update once it has dealt with the one before. Old data therefore never
/// waits in a buffer to pass for new, and a browser that stalls costs nothing.
/// </summary>
internal static class BrowserFeed
{
    /// <summary>Two packets of the link.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(32);

    /// <summary>A browser that asks for nothing for this long is dropped. It reconnects when it wakes.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static async Task RunAsync(WebSocket socket, Bed bed, CancellationToken stopping)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        using var timer = new PeriodicTimer(Interval);
        byte[] request = new byte[16];
        Cursor cursor = default;
        try
        {
            for (object? setup = ScreenState.Setup(bed); await timer.WaitForNextTickAsync(timeout.Token); setup = null)
            {
                timeout.CancelAfter(Patience);
                News news = bed.Memory.Read(ref cursor);
                var update = new { Setup = setup, news.Frame, news.Signal, State = ScreenState.Of(bed, news) };
                await socket.SendAsync(JsonSerializer.SerializeToUtf8Bytes(update, JsonSerializerOptions.Web), WebSocketMessageType.Text, true, timeout.Token);
                if ((await socket.ReceiveAsync(request, timeout.Token)).MessageType == WebSocketMessageType.Close)
                {
                    await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, timeout.Token);
                    return;
                }
            }
        }
        catch (Exception exception) when (exception is WebSocketException or OperationCanceledException or IOException)
        {
            // The browser has gone, or the server is stopping.
        }
    }
}
