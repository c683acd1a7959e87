using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text.Json;
using EcgMonitor.Bedside;
using EcgMonitor.Bedside.Server;
using EcgMonitor.Device;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.Screen;

/// <summary>A virtual device with its screen served on a free loopback port.</summary>
internal sealed class ServedBed : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private BedsideServer _server;

    public Bed Bed { get; private init; }

    public Uri Url { get; private set; }

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, UseCookies = false });

    public static async Task<ServedBed> StartAsync(double speed = 1, IEcgSource source = null, Access access = null)
    {
        var served = new ServedBed { Bed = Bed.Playing(source ?? VirtualDevice.WellPatient(), speed) };
        served._server = await BedsideServer.StartAsync(served.Bed, access ?? new Access("127.0.0.1:0"));
        served.Http.BaseAddress = served.Url = served._server.Url;
        return served;
    }

    public static async Task<JsonElement> ReceiveAsync(WebSocket socket)
    {
        using var timeout = new CancellationTokenSource(Patience);
        using var message = WebSocketStream.CreateReadableMessageStream(socket);
        return await JsonSerializer.DeserializeAsync<JsonElement>(message, cancellationToken: timeout.Token);
    }

    public static async Task UntilAsync(Func<bool> holds)
    {
        using var timeout = new CancellationTokenSource(Patience);
        while (!holds())
        {
            await Task.Delay(20, timeout.Token);
        }
    }

    /// <summary>Looks into the firmware itself, behind the link's back.</summary>
    public Task UntilFirmwareAsync(Func<MonitorLoop, bool> holds) => UntilAsync(() => Bed.Device.Inspect(monitor => holds(monitor.Loop)));

    public Task<HttpResponseMessage> CommandAsync(object command) => Http.PostAsJsonAsync("/api/commands", command);

    public async Task<ClientWebSocket> ConnectAsync(string origin = null)
    {
        var socket = new ClientWebSocket();
        socket.Options.SetRequestHeader("Origin", origin ?? $"http://{Url.Authority}");
        await socket.ConnectAsync(new Uri($"ws://{Url.Authority}/api/feed"), Http, CancellationToken.None);
        return socket;
    }

    public async Task StopServerAsync()
    {
        await _server.DisposeAsync();
        _server = null;
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        if (_server is not null)
        {
            await StopServerAsync();
        }

        Bed.Dispose();
    }
}
