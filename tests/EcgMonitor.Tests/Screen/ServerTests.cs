using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using EcgMonitor.Bedside.Memory;
using EcgMonitor.Bedside.Server;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Screen;

public class ServerTests
{
    private const string Token = "a-token-for-this-test";

    [Theory]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Origin", "null")]
    [InlineData("Host", "elsewhere.example")]
    [InlineData("Host", "localhost.elsewhere.example")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task A_command_from_another_origin_or_host_name_is_refused(string header, string value)
    {
        await using ServedBed served = await ServedBed.StartAsync();
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/commands") { Content = JsonContent.Create(new { name = "pause-audio" }) };
        request.Headers.TryAddWithoutValidation(header, value);

        Assert.Equal(HttpStatusCode.Forbidden, (await served.Http.SendAsync(request)).StatusCode);
        Assert.Equal(0, served.Bed.Device.Inspect(monitor => monitor.Loop.Alarms.AudioPauseLeftMs));
    }

    [Fact]
    public async Task Only_the_screens_own_page_may_open_the_feed()
    {
        await using ServedBed served = await ServedBed.StartAsync();
        using ClientWebSocket own = await served.ConnectAsync();

        Assert.Equal("simulated", (await ServedBed.ReceiveAsync(own)).GetProperty("setup").GetProperty("source").GetString());
        Assert.Contains("403", (await Assert.ThrowsAsync<WebSocketException>(() => served.ConnectAsync("http://elsewhere.example"))).Message);
    }

    [Fact]
    public async Task With_a_token_nothing_is_served_until_it_has_been_shown()
    {
        await using ServedBed served = await ServedBed.StartAsync(access: new Access("127.0.0.1:0", Token));
        foreach (string path in new[] { "/", "/?token=wrong", "/main.js", "/api/alarms", "/api/feed" })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await served.Http.GetAsync(path)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await served.CommandAsync(new { name = "pause-audio" })).StatusCode);

        HttpResponseMessage welcome = await served.Http.GetAsync(served.Url);
        string cookie = welcome.Headers.GetValues("Set-Cookie").Single();
        Assert.Equal("/", welcome.Headers.Location.OriginalString);
        Assert.Contains("httponly", cookie);
        served.Http.DefaultRequestHeaders.Add("Cookie", cookie.Split(';')[0]);
        Assert.Contains("default-src 'self'", (await served.Http.GetAsync("/")).EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy").Single());
    }

    [Theory]
    [InlineData("ward", HttpStatusCode.Redirect)]
    [InlineData("elsewhere.example", HttpStatusCode.Forbidden)]
    public async Task Even_with_the_token_only_a_given_host_name_is_answered(string host, HttpStatusCode status)
    {
        await using ServedBed served = await ServedBed.StartAsync(access: new Access("127.0.0.1:0", hostNames: ["ward"]));
        served.Http.DefaultRequestHeaders.Host = host;

        Assert.Equal(status, (await served.Http.GetAsync(served.Url)).StatusCode);
    }

    [Fact]
    public void The_default_is_loopback_and_anything_wider_gets_a_token()
    {
        Assert.Equal((IPAddress.Loopback, null), (new Access("0").Address, new Access("0").Token));
        Assert.Equal((IPAddress.Loopback, null), (new Access().Address, new Access().Token));
        Assert.Equal(24, new Access("0.0.0.0:0").Token.Length);
        Assert.NotEqual(new Access("0.0.0.0:0").Token, new Access("0.0.0.0:0").Token);
        Assert.NotNull(new Access("0", hostNames: ["ward"]).Token);
        Assert.Throws<InputException>(() => new Access("0", "short"));
    }

    [Theory]
    [InlineData("{", 400)]
    [InlineData("null", 400)]
    [InlineData("{}", 409)]
    [InlineData("""{"name":"set-limit","target":"hr_high_bpm"}""", 409)]
    [InlineData("""{"name":"set-limit","target":"hr_high_bpm","value":65666}""", 409)]
    [InlineData("""{"name":"set-limit","target":"hr_high_bpm","value":130.5}""", 409)]
    [InlineData("""{"name":"set-limit","target":"nothing","value":130}""", 409)]
    [InlineData("""{"name":"set-speed","value":0}""", 409)]
    [InlineData("""{"name":"inject","target":"nothing"}""", 409)]
    public async Task A_bad_command_changes_nothing(string body, int status)
    {
        await using ServedBed served = await ServedBed.StartAsync();
        HttpResponseMessage response = await served.Http.PostAsync("/api/commands", new StringContent(body, Encoding.UTF8, "application/json"));

        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal((120, 1), (served.Bed.Device.Inspect(monitor => monitor.Loop.Limits.HrHighBpm), served.Bed.Device.Speed));
    }

    [Fact]
    public async Task A_stalled_browser_loses_its_own_data_and_holds_nobody_up()
    {
        await using ServedBed served = await ServedBed.StartAsync(speed: 100);
        using ClientWebSocket stalled = await served.ConnectAsync();
        using ClientWebSocket lively = await served.ConnectAsync();
        long stalledAt = (await ServedBed.ReceiveAsync(stalled)).GetProperty("frame").GetInt64();

        long livelyAt;
        while ((livelyAt = (await ServedBed.ReceiveAsync(lively)).GetProperty("frame").GetInt64()) < stalledAt + (2 * RecentSignal.Frames))
        {
            await lively.SendAsync("next"u8.ToArray(), WebSocketMessageType.Text, true, CancellationToken.None);
        }

        await stalled.SendAsync("next"u8.ToArray(), WebSocketMessageType.Text, true, CancellationToken.None);
        JsonElement resumed = await ServedBed.ReceiveAsync(stalled);
        Assert.True(resumed.GetProperty("frame").GetInt64() >= livelyAt);
        Assert.True(resumed.GetProperty("signal").GetProperty("frame").GetInt64() > stalledAt + (RecentSignal.Frames / 2));
    }

    [Fact]
    public async Task The_devices_own_new_patient_button_clears_the_past()
    {
        await using ServedBed served = await ServedBed.StartAsync(speed: 50, new SyntheticPatient(new Scene(20), new Scene(8, HeartRhythm.Asystole), new Scene(1e6)));
        await ServedBed.UntilAsync(() => served.Bed.Memory.PastAlarms().Any(alarm => alarm is { Title: "Asystole", Seconds: not null }));

        served.Bed.Device.Inspect(monitor =>
        {
            monitor.Board.Press(EcgMonitor.Device.Button.NewPatient, seconds: 3);
            return 0;
        });
        await ServedBed.UntilAsync(() => served.Bed.Memory.PastAlarms().Length == 0);
        Assert.Equal("[]", await served.Http.GetStringAsync("/api/alarms"));
    }

    [Theory]
    [InlineData("only one", "a.csv", "--port", "p")]
    [InlineData("--speed goes", "--speed", "0")]
    [InlineData("--listen takes", "--listen", "ward")]
    [InlineData("--listen takes", "--listen", "99999")]
    [InlineData("no such port", "--listen", "0", "--port", "no-such-port")]
    [InlineData("no-such-record", "--listen", "0", "no-such-record")]
    public void Bad_usage_gets_one_line(string cause, params string[] args)
    {
        var run = Ecgmon.Run(["monitor", .. args]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_port_that_is_taken_is_named_before_a_recording_begins()
    {
        using var folder = new TempFolder();
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var run = Ecgmon.Run("monitor", "--listen", taken.LocalEndpoint.ToString(), "--record", folder.File("bed.edf"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains($"Cannot listen on {taken.LocalEndpoint}", run.Error);
        Assert.Empty(Directory.GetFiles(folder.Path));
    }

    [Fact]
    public void The_command_prints_its_address_and_records()
    {
        using var folder = new TempFolder();
        var run = Ecgmon.Run("monitor", "--listen", "0", "--speed", "20", "--record", folder.File("bed.edf"), "--stop-after", "3");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("Open http://127.0.0.1:", run.Output);
        Assert.Equal(8, EcgFiles.Load(folder.File("bed.edf")).LeadNames.Count);
    }
}
