using System.Net;
using System.Net.WebSockets;
using EcgMonitor.Analysis.St;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EcgMonitor.Bedside.Server;

/// <summary>Serves the screen of one bed. The page's files are embedded, and it may load nothing else.</summary>
internal sealed class BedsideServer : IAsyncDisposable
{
    public const int MaxBrowsers = 32;

    private const int MaxCommandBytes = 1024;
    private const string ContentPolicy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    private readonly WebApplication _app;
    private readonly Bed _bed;
    private readonly Access _access;

    private BedsideServer(Bed bed, Access access)
    {
        (_bed, _access) = (bed, access);

        // The empty builder reads no settings from files or the environment, so nothing but Access decides where we listen.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(access.Address, access.Port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MaxCommandBytes;
            kestrel.Limits.MaxConcurrentUpgradedConnections = MaxBrowsers;
        });
        builder.Services.AddRoutingCore().Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        _app = builder.Build();
        _app.Use(AddHeaders).Use(access.GuardAsync).UseWebSockets();
        MapRoutes();
    }

    /// <summary>The address to open, with the token if there is one.</summary>
    public Uri Url
    {
        get
        {
            var url = new UriBuilder(_app.Urls.First()) { Query = _access.Token is null ? "" : $"token={Uri.EscapeDataString(_access.Token)}" };
            url.Host = ListensEverywhere ? "127.0.0.1" : url.Host;
            return url.Uri;
        }
    }

    public bool ListensEverywhere => _access.Address.Equals(IPAddress.Any) || _access.Address.Equals(IPAddress.IPv6Any);

    /// <summary>Cancelled by Ctrl+C or a request to terminate.</summary>
    public CancellationToken Stopping => _app.Lifetime.ApplicationStopping;

    public static async Task<BedsideServer> StartAsync(Bed bed, Access access)
    {
        var server = new BedsideServer(bed, access);
        await server._app.StartAsync();
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static Task AddHeaders(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = ContentPolicy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        return next(context);
    }

    private static IResult PageFile(string name) =>
        ContentTypes.TryGetContentType(name, out string? type) && typeof(BedsideServer).Assembly.GetManifestResourceStream(name) is { } file
            ? Results.Stream(file, type + "; charset=utf-8")
            : Results.NotFound();

    private void MapRoutes()
    {
        _app.MapGet("/{name=index.html}", PageFile);
        _app.MapGet("/api/feed", FeedAsync);
        _app.MapGet("/api/trend", (int seconds, int lead) => lead is >= 0 and < StLead.Count ? Results.Json(_bed.Memory.Trend(seconds, lead)) : Results.BadRequest());
        _app.MapGet("/api/alarms", _bed.Memory.PastAlarms);
        _app.MapGet("/api/alarms/{id:long}", (long id) => _bed.Memory.Strip(id) is { } strip ? Results.Json(strip) : Results.NotFound());
        _app.MapPost("/api/commands", async (ScreenCommand command) =>
            await BedCommands.RunAsync(_bed, command) is { } refusal ? Results.Text(refusal, statusCode: StatusCodes.Status409Conflict) : Results.NoContent());
    }

    private async Task FeedAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            return;
        }

        using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync();
        await BrowserFeed.RunAsync(socket, _bed, Stopping);
    }
}
