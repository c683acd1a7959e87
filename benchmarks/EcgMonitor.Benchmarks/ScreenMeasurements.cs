using EcgMonitor.Analysis;
using EcgMonitor.Bedside;
using EcgMonitor.Bedside.Server;
using EcgMonitor.Link;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Screen;
using Microsoft.Playwright;

namespace EcgMonitor.Benchmarks;

/// <summary>The synthetic patient's endless tour, through a virtual device, the link and the server, on a page in Chromium.</summary>
internal static class OpenScreen
{
    public static async Task<bool> MeasureAsync(double speed, Action<LinkMessage> listener, Func<IPage, Bed, Task<bool>> measure)
    {
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await Chromium.LaunchAsync(playwright);
        using var bed = Bed.Playing(new SyntheticPatient(Scenarios.ByName[Scenarios.Default]) { Endless = true }, speed, listener: listener);
        await using BedsideServer server = await BedsideServer.StartAsync(bed, new Access("127.0.0.1:0"));
        IPage page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 800 } });
        await page.GotoAsync(server.Url.AbsoluteUri);
        await page.WaitForSelectorAsync("#traces[data-frame]");
        return await measure(page, bed);
    }
}

/// <summary>From a sample's conversion to the display refresh after the pen has drawn it, for every sample of a minute. 99 % must be under 200 ms.</summary>
internal sealed class ScreenLatency : IMeasurement
{
    /// <summary>From the last sample of a packet to its last byte leaving the UART, which a virtual device's pacing leaves out.</summary>
    private const double WireMs = 2;

    private const string NotePaints = """
        () => new Promise((done) => {
          const paints = [];
          const note = () => {
            const frame = Number(traces.dataset.frame);
            requestAnimationFrame(() => {
              paints.push([frame, Date.now()]);
              paints.at(-1)[1] - paints[0][1] < 60000 ? note() : done(paints);
            });
          };
          setTimeout(note, 3000);
        })
        """;

    private const string NoteBlanking = """
        () => new Promise((done) => new MutationObserver(() => bpm.textContent === "---" && done(Date.now())).observe(bpm, { childList: true }))
        """;

    /// <summary>When frame 0 was converted, judged by the packet that came soonest after its samples.</summary>
    private double _originMs = double.PositiveInfinity;

    public string Name => "screen-latency";

    private static double NowMs => (DateTime.UtcNow - DateTime.UnixEpoch).TotalMilliseconds;

    public Task<bool> RunAsync(string[] args) => OpenScreen.MeasureAsync(speed: 1, NoteArrival, async (page, bed) =>
    {
        double[][] paints = await page.EvaluateAsync<double[][]>(NotePaints);
        double[] delays = [.. paints.Zip(paints[1..]).SelectMany(pair => Enumerable.Range((int)pair.First[0], (int)(pair.Second[0] - pair.First[0]))
            .Select(frame => pair.Second[1] - _originMs - (frame * Timing.MsPerFrame))).Order()];
        double worstPercent = delays[delays.Length * 99 / 100];
        Console.WriteLine($"{delays.Length} samples, {paints.Length / 60} refreshes a second: median {delays[delays.Length / 2]:F0} ms, 99 % within {worstPercent:F0} ms, longest {delays[^1]:F0} ms");

        double pulledMs = NowMs;
        bed.Device!.Plugged = false;
        double blankMs = await page.EvaluateAsync<double>(NoteBlanking) - pulledMs;
        Console.WriteLine($"The numbers went blank {blankMs:F0} ms after the cable was pulled");
        return worstPercent < 200;
    });

    private void NoteArrival(LinkMessage message)
    {
        if (message is SamplesMessage samples)
        {
            _originMs = Math.Min(_originMs, NowMs - WireMs - ((samples.Frame + samples.Frames - 1) * Timing.MsPerFrame));
        }
    }
}

/// <summary>Live memory of the server and the page over 24 simulated hours, with an alarm every minute or so. Neither may grow by 10 % after hour 4, when the alarm history is full.</summary>
internal sealed class ScreenMemory : IMeasurement
{
    private long _frame;

    public string Name => "screen-memory";

    public Task<bool> RunAsync(string[] args) => OpenScreen.MeasureAsync(Bed.FastestSpeed, NoteTime, async (page, bed) =>
    {
        ICDPSession tools = await page.Context.NewCDPSessionAsync(page);
        List<(double Server, double Page)> megabytes = [];
        for (int hour = 4; hour <= 24; hour += 4)
        {
            bed.Device!.Speed = Bed.FastestSpeed;
            while (Volatile.Read(ref _frame) < hour * 60L * Timing.FramesPerMinute)
            {
                await Task.Delay(200);
            }

            // At full speed an update on its way is megabytes long.
            bed.Device.Speed = 1;
            await Task.Delay(3000);
            await tools.SendAsync("HeapProfiler.collectGarbage");
            double pageBytes = (await tools.SendAsync("Runtime.getHeapUsage"))!.Value.GetProperty("usedSize").GetDouble();
            megabytes.Add((GC.GetTotalMemory(forceFullCollection: true) / 1e6, pageBytes / 1e6));
            int nodes = (await tools.SendAsync("Memory.getDOMCounters"))!.Value.GetProperty("nodes").GetInt32();
            Console.WriteLine($"Hour {hour,2}: server heap {megabytes[^1].Server:F1} MB, page heap {megabytes[^1].Page:F1} MB, {nodes} nodes");
        }

        // Half a megabyte allows for the code that the page's engine compiles as it goes.
        return megabytes[^1].Server < 1.1 * megabytes[0].Server && megabytes[^1].Page < (1.1 * megabytes[0].Page) + 0.5;
    });

    private void NoteTime(LinkMessage message)
    {
        if (message is StateMessage state)
        {
            Volatile.Write(ref _frame, state.Frame);
        }
    }
}
