using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using EcgMonitor.Records;
using Microsoft.AspNetCore.Http;

namespace EcgMonitor.Bedside.Server;

/// <summary>Where the screen listens, and who may use it. Its commands silence alarms, so no other web page may reach it.</summary>
internal sealed class Access
{
    public const int DefaultPort = 8298;

    private const int ShortestToken = 16;

    private readonly IReadOnlyList<string> _hostNames;

    /// <param name="listen">An IP address, a port, or both. Null is loopback.</param>
    /// <param name="token">Null makes a random one if the address is not loopback.</param>
    /// <param name="hostNames">Names by which browsers may reach the screen, besides localhost and IP addresses.</param>
    public Access(string? listen = null, string? token = null, IReadOnlyList<string>? hostNames = null)
    {
        (Address, int? port) = Parse(listen);
        _hostNames = hostNames ?? [];
        if (token is { Length: < ShortestToken })
        {
            throw new InputException($"The token needs at least {ShortestToken} characters.");
        }

        // A host name means that a proxy or tunnel brings other machines in.
        bool shared = !IPAddress.IsLoopback(Address) || _hostNames.Count > 0;
        Token = token ?? (shared ? Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(18)) : null);
        Port = FreePort(Address, port);
    }

    public IPAddress Address { get; }

    /// <summary>0 lets the system choose.</summary>
    public int Port { get; }

    public string? Token { get; }

    /// <summary>Lets a request through, or answers it.</summary>
    public Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (!IsOwnHost(request.Host.Host))
        {
            return RefuseAsync(context, StatusCodes.Status403Forbidden, "This host name is not the screen's. Use its IP address, or give --host-name.");
        }

        if (IsForeign(request))
        {
            return RefuseAsync(context, StatusCodes.Status403Forbidden, "Requests from another site are refused.");
        }

        // Cookies ignore ports, so each screen of a machine names its own.
        string cookie = $"ecgmon-{context.Connection.LocalPort}";
        if (request.Path == "/" && IsToken(request.Query["token"]))
        {
            context.Response.Cookies.Append(cookie, Token!, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax });
            context.Response.Redirect("/");
            return Task.CompletedTask;
        }

        return Token is null || IsToken(request.Cookies[cookie])
            ? next(context)
            : RefuseAsync(context, StatusCodes.Status401Unauthorized, "Open the address with its token, as ecgmon printed it.");
    }

    private static (IPAddress, int?) Parse(string? listen)
    {
        if (listen is null || ushort.TryParse(listen, out _))
        {
            return (IPAddress.Loopback, listen is null ? null : int.Parse(listen, System.Globalization.CultureInfo.InvariantCulture));
        }

        string text = listen.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase);
        if (!IPEndPoint.TryParse(text, out IPEndPoint? endPoint) || !text.Any(c => c is '.' or ':'))
        {
            throw new InputException($"--listen takes an IP address, a port, or both, such as 0.0.0.0:{DefaultPort}. '{listen}' is none of them.");
        }

        return (endPoint.Address, endPoint.Port != 0 || text.EndsWith(":0", StringComparison.Ordinal) ? endPoint.Port : null);
    }

    /// <summary>Tries the port now, so that a taken one fails before a recording has begun. If the default is taken, any other will do.</summary>
    private static int FreePort(IPAddress address, int? port)
    {
        if (port == 0)
        {
            return 0;
        }

        try
        {
            using var listener = new TcpListener(address, port ?? DefaultPort);
            listener.Start();
            return port ?? DefaultPort;
        }
        catch (SocketException exception)
        {
            return port is null && exception.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? 0
                : throw new InputException($"Cannot listen on {new IPEndPoint(address, port ?? DefaultPort)}: {exception.Message}. Give another --listen.", exception);
        }
    }

    /// <summary>Browsers name the page behind every command and socket. Another site may link to the screen, and do no more.</summary>
    private static bool IsForeign(HttpRequest request)
    {
        string? origin = request.Headers.Origin;
        bool foreignOrigin = origin is not null && origin != $"http://{request.Host}" && origin != $"https://{request.Host}";
        return foreignOrigin || (request.Path != "/" && request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site");
    }

    private static Task RefuseAsync(HttpContext context, int status, string reason) => Results.Text(reason, statusCode: status).ExecuteAsync(context);

    /// <summary>Anyone can point a name of theirs at this machine (DNS rebinding), so only names that the operator gave count.</summary>
    private bool IsOwnHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || _hostNames.Contains(host, StringComparer.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && (Token is not null || IPAddress.IsLoopback(address)));

    private bool IsToken(string? offered) =>
        Token is not null && offered is not null && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered), Encoding.UTF8.GetBytes(Token));
}
