using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;

namespace EcgMonitor.Records.Download;

/// <summary>Gets files over HTTP. A file appears under its name only when it is whole and its SHA-256 is right.</summary>
internal sealed class FileFetcher(Uri root, TimeSpan retryPause) : IDisposable
{
    private const int Attempts = 4;
    private const int MaxListBytes = 256 << 20;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = !root.IsLoopback })
    {
        MaxResponseContentBufferSize = MaxListBytes,
        DefaultRequestHeaders = { { "User-Agent", "ecgmon" } },
    };

    private long _bytes;

    /// <summary>The bytes of files received so far.</summary>
    public long Bytes => Interlocked.Read(ref _bytes);

    public static bool HasChecksum(string path, string sha256)
    {
        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(stream)).Equals(sha256, StringComparison.OrdinalIgnoreCase);
    }

    public Task<string> GetTextAsync(string path) => RetryAsync(path, () => _http.GetStringAsync(Address(path)));

    /// <summary>Goes on from any part that an earlier run left. Returns false if the file came whole with a wrong checksum.</summary>
    public async Task<bool> GetFileAsync(string path, string target, string sha256)
    {
        string part = target + ".part";
        Directory.CreateDirectory(Path.GetDirectoryName(target)!);

        // The fault may lie in the part from before, so a wrong checksum earns one more try from the start.
        for (int round = 0; round < 2; round++)
        {
            await RetryAsync(path, () => AppendAsync(path, part));
            if (HasChecksum(part, sha256))
            {
                File.Move(part, target, overwrite: true);
                return true;
            }

            File.Delete(part);
        }

        return false;
    }

    public void Dispose() => _http.Dispose();

    private Uri Address(string path) => new(root, string.Join('/', path.Split('/').Select(Uri.EscapeDataString)));

    private async Task<long> AppendAsync(string path, string part)
    {
        using var timeout = new CancellationTokenSource(Patience);
        await using var file = new FileStream(part, FileMode.OpenOrCreate, FileAccess.Write);
        using var request = new HttpRequestMessage(HttpMethod.Get, Address(path));
        request.Headers.Range = file.Length > 0 ? new RangeHeaderValue(file.Length, null) : null;
        using HttpResponseMessage response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, timeout.Token);
        if (response.StatusCode == HttpStatusCode.RequestedRangeNotSatisfiable)
        {
            return file.Length;
        }

        // A server may ignore the range and send all of the file.
        response.EnsureSuccessStatusCode();
        file.SetLength(Math.Min(file.Length, response.Content.Headers.ContentRange?.From ?? 0));
        file.Position = file.Length;
        await using Stream body = await response.Content.ReadAsStreamAsync(timeout.Token);
        byte[] buffer = new byte[1 << 16];
        for (int read; (read = await body.ReadAsync(buffer, timeout.Token)) > 0; timeout.CancelAfter(Patience))
        {
            await file.WriteAsync(buffer.AsMemory(0, read));
            Interlocked.Add(ref _bytes, read);
        }

        return file.Length;
    }

    private async Task<T> RetryAsync<T>(string path, Func<Task<T>> get)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await get();
            }
            catch (HttpRequestException refusal) when (refusal.StatusCode is < HttpStatusCode.InternalServerError and not HttpStatusCode.TooManyRequests)
            {
                throw new InputException($"{Address(path)}: the server answers {(int)refusal.StatusCode} {refusal.StatusCode}.", refusal);
            }
            catch (Exception fault) when (fault is HttpRequestException or IOException or OperationCanceledException)
            {
                if (attempt == Attempts)
                {
                    string cause = fault is OperationCanceledException ? "the server stopped answering" : fault.Message.TrimEnd('.');
                    throw new InputException($"{Address(path)}: {cause}. Run the command again to go on from here.", fault);
                }

                await Task.Delay(attempt * retryPause);
            }
        }
    }
}
