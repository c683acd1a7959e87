using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace EcgMonitor.Tests.Records;

/// <summary>Stands in for PhysioNet on a loopback port. It speaks bare HTTP, so that it can break off in mid-file.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly string _root;

    public LoopbackServer(string projectAndVersion, Dictionary<string, byte[]> files)
    {
        _root = $"/files/{projectAndVersion}/";
        Files = new(files)
        {
            ["SHA256SUMS.txt"] = Encoding.UTF8.GetBytes(string.Concat(files.Select(file => $"{Convert.ToHexStringLower(SHA256.HashData(file.Value))} {file.Key}\n"))),
        };
        _listener.Start();
        new Thread(Serve) { IsBackground = true }.Start();
    }

    public string Address => $"http://{_listener.LocalEndpoint}/files";

    public ConcurrentDictionary<string, byte[]> Files { get; }

    /// <summary>Each request's file, and the byte from which it was wanted.</summary>
    public ConcurrentQueue<(string File, int From)> Requests { get; } = [];

    /// <summary>The connection drops after this many bytes of a signal file.</summary>
    public int BytesBeforeDrop { get; set; } = int.MaxValue;

    public bool IgnoresRanges { get; set; }

    public void Dispose() => _listener.Dispose();

    private void Serve()
    {
        try
        {
            while (true)
            {
                using TcpClient client = _listener.AcceptTcpClient();
                Answer(client.GetStream());
            }
        }
        catch (Exception exception) when (exception is SocketException or IOException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    private void Answer(NetworkStream stream)
    {
        using var reader = new StreamReader(stream);
        string request = string.Join('\n', Enumerable.Range(0, 100).Select(_ => reader.ReadLine()).TakeWhile(line => !string.IsNullOrEmpty(line)));
        string name = Regex.Match(request, $@"^GET {_root}(\S+)").Groups[1].Value;
        int from = Regex.Match(request, @"bytes=(\d+)-") is { Success: true } range && !IgnoresRanges ? int.Parse(range.Groups[1].Value, CultureInfo.InvariantCulture) : 0;
        Requests.Enqueue((name, from));
        (string status, byte[] body) = !Files.TryGetValue(name, out byte[] file) ? ("404 Not Found", [])
            : from >= file.Length ? ("416 Range Not Satisfiable", [])
            : from > 0 ? ($"206 Partial Content\r\nContent-Range: bytes {from}-{file.Length - 1}/{file.Length}", file[from..])
            : ("200 OK", file);
        stream.Write(Encoding.ASCII.GetBytes($"HTTP/1.1 {status}\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n"));
        stream.Write(body.AsSpan(0, name.EndsWith(".dat", StringComparison.Ordinal) ? Math.Min(body.Length, BytesBeforeDrop) : body.Length));
    }
}
