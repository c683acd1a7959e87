using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Bedside;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EcgMonitor.Tests.Screen;

/// <summary>One browser for all of its tests, started by the first.</summary>
public sealed class BrowserFixture : IAsyncLifetime
{
    private IPlaywright _playwright;
    private IBrowser _browser;

    public async Task<IBrowser> BrowserAsync() => _browser ??= await Chromium.LaunchAsync(_playwright = await Playwright.CreateAsync());

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }
}

/// <summary>The page in a real browser, against the firmware. Every check waits for its state, so a slow machine only takes longer.</summary>
public sealed partial class BrowserTests(BrowserFixture fixture) : IClassFixture<BrowserFixture>, IAsyncLifetime
{
    private const float PatienceMs = 90_000;

    /// <summary>Notes the pitch of each burst that the page starts.</summary>
    private const string ToneSpy = """
        window.bursts = [];
        const start = OscillatorNode.prototype.start;
        OscillatorNode.prototype.start = function () { bursts.push(this.frequency.value); start.call(this); };
        """;

    private readonly ConcurrentQueue<string> _faults = new();
    private ServedBed _served;
    private IPage _page;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_page?.CloseAsync() ?? Task.CompletedTask);
        await (_served?.DisposeAsync() ?? ValueTask.CompletedTask);
        Assert.Empty(_faults);
    }

    [ProgramFact("chromium")]
    public async Task Traces_move_and_stand_still_only_while_frozen()
    {
        await OpenAsync();
        await ShowsAsync("#source-kind", "Simulated patient");
        await Expect(_page.Locator("#bpm")).ToHaveTextAsync(SinusRate());
        await TracesChangeAsync();

        await PressAsync("12-lead");
        await Expect(_page.Locator(".lane b")).ToHaveTextAsync(LeadName.Standard);
        await PressAsync("Freeze");
        await Expect(_page.Locator("#frozen")).ToBeVisibleAsync();
        string frozen = await PictureAsync();
        long frame = _served.Bed.Device.Inspect(monitor => monitor.Loop.Analyzer.Frame);
        await _served.UntilFirmwareAsync(loop => loop.Analyzer.Frame > frame + 500);
        Assert.True(frozen == await PictureAsync() || await _page.Locator("#frozen").IsHiddenAsync());

        await PressAsync("VF");
        await ShowsAsync("#patient-alarm", "***");
        Assert.True(await _page.Locator("#frozen").IsHiddenAsync());
        await TracesChangeAsync();
    }

    [ProgramFact("chromium")]
    public async Task Injected_VT_shows_and_sounds_and_the_keys_reach_the_firmware()
    {
        await OpenAsync();
        await Expect(_page.Locator("#bpm")).ToHaveTextAsync(SinusRate());
        await PressAsync("VT");
        await ShowsAsync("#patient-alarm", "*** Ventricular tachycardia");
        await Expect(_page.Locator("#patient-alarm")).ToHaveCSSAsync("border-color", "rgb(232, 16, 28)");
        await Expect(_page.Locator("#patient-alarm")).ToHaveCSSAsync("animation-duration", "0.5s");
        await _page.WaitForFunctionAsync("() => bursts.includes(440)");

        await _served.UntilFirmwareAsync(loop => (loop.Alarms.Active & ConditionMask.High) == 0);
        await ShowsAsync("#patient-alarm", "Ended: acknowledge to clear");
        _served.Bed.Device.Speed = 1;
        await PressAsync("Audio pause");
        await _served.UntilFirmwareAsync(loop => loop.Alarms.AudioPauseLeftMs > 0);
        await ShowsAsync("#pause-left", "1:");
        await PressAsync("Acknowledge");
        await _served.UntilFirmwareAsync(loop => loop.Alarms.Latched == 0);
        await Expect(_page.Locator("#patient-alarm")).Not.ToContainTextAsync("***");

        await PressAsync("Past alarms");
        await _page.Locator("#past-alarms button", new() { HasText = "Ventricular tachycardia" }).First.ClickAsync();
        await Expect(_page.Locator("#strip")).ToHaveAttributeAsync("data-alarm", "Ventricular tachycardia");
    }

    [ProgramFact("chromium")]
    public async Task A_pulled_cable_and_a_dead_server_blank_the_numbers_and_alarm()
    {
        await OpenAsync();
        await Expect(_page.Locator("#bpm")).ToHaveTextAsync(SinusRate());
        await PressAsync("Display");

        _served.Bed.Device.Plugged = false;
        await ShowsNoDataAsync("No packets come from the device");
        _served.Bed.Device.Plugged = true;
        await Expect(_page.Locator("#bpm")).ToHaveTextAsync(SinusRate());
        await Expect(_page.Locator("#technical-alarm")).ToBeEmptyAsync();

        await _page.EvaluateAsync("bursts.length = 0");
        await _served.StopServerAsync();
        await ShowsNoDataAsync("The server does not answer");
        await _page.WaitForFunctionAsync("() => bursts.includes(440)");
    }

    [ProgramFact("chromium")]
    public async Task Limits_relearn_and_new_patient_reach_the_firmware_and_a_loose_electrode_is_named()
    {
        await OpenAsync();
        await PressAsync("Limits");
        await Expect(_page.Locator("#hr_high_bpm")).ToHaveValueAsync("120");
        await PressAsync("Raise: Heart rate high");
        await _served.UntilFirmwareAsync(loop => loop.Limits.HrHighBpm == 125);
        await ShowsAsync("#rate-high", "125");

        await EnterAsync("#hr_low_bpm", "140");
        await ShowsAsync("#message", "refused");
        await Expect(_page.Locator("#hr_low_bpm")).ToHaveValueAsync("50");

        await PressAsync("Relearn");
        await PressAsync("Learn afresh");
        await ShowsAsync("#message", "Relearning");
        await PressAsync("New patient");
        await PressAsync("Erase and start");
        await ShowsAsync("#message", "New patient");
        Assert.Contains(_served.Bed.Client.ReadLog(), entry => entry.Kind == AlarmEvent.NewPatient);

        _served.Bed.Patient.Inject(new Scene(1e6) { Loose = LooseElectrodes.V1 });
        await ShowsAsync("#technical-alarm", "Check V1");
        await ShowsAsync("#lanes", "No signal in V1");
    }

    [ProgramFact("chromium")]
    public async Task A_records_name_stays_text_and_its_end_is_no_well_patient()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        MemoryEcg ecg = MemoryEcg.ReadAll(new SyntheticPatient(new Scene(15)));
        await OpenAsync(new MemoryEcg(Name, 500, ["MLII"], [ecg.Leads[1]]).Open());
        _served.Bed.Recording = () => new RecordingState("The disk is full.");

        await Expect(_page.Locator("#source-name")).ToHaveTextAsync(Name);
        await Expect(_page.Locator("#injections")).ToBeHiddenAsync();
        await ShowsAsync("#technical-alarm", "The record has ended.");
        await ShowsAsync("#recording-fault", "The disk is full.");
        await Expect(_page.Locator("#bpm")).ToHaveTextAsync("---");
    }

    [ProgramFact("chromium")]
    public async Task A_notice_shows_until_the_browser_allows_sound()
    {
        // Playwright's own calls count as a touch, so the page tells what it showed before any was made.
        var shown = new TaskCompletionSource();
        await OpenAsync(before: page =>
        {
            page.Console += (_, message) => _ = message.Text == "notice shown" && shown.TrySetResult();
            return page.AddInitScriptAsync("setInterval(() => document.getElementById('sound-blocked')?.hidden === false && console.log('notice shown'), 100)");
        });
        await shown.Task.WaitAsync(TimeSpan.FromMilliseconds(PatienceMs));

        await _page.Mouse.ClickAsync(5, 5);
        await Expect(_page.Locator("#sound-blocked")).ToBeHiddenAsync();
    }

    [ProgramFact("chromium")]
    public async Task The_trace_filters_have_the_bandwidths_that_the_screen_states()
    {
        await OpenAsync();
        double[] figures = await _page.EvaluateAsync<double[]>("""
            async () => {
              const { TraceFilter } = await import("./signal.js");
              const run = (band, wave) => {
                const filter = new TraceFilter(band);
                return Array.from({ length: 30000 }, (_, i) => filter.next(300000 + wave(i / 250))).slice(20000);
              };
              const gain = (band, hertz) => Math.sqrt(run(band, (t) => 1000 * Math.sin(2 * Math.PI * hertz * t)).reduce((sum, y) => sum + y * y, 0) / 5000) / 1000;
              const afterPulse = run("st", (t) => (t >= 80 && t < 80.1 ? 3000 : 0))[75];
              return [gain("monitor", 0.5), gain("st", 0.05), gain("monitor", 40), gain("monitor", 10), gain("monitor", 50), gain("st", 60), afterPulse];
            }
            """);

        Assert.All(figures[..3], gain => Assert.InRange(gain, 0.69, 0.75));
        Assert.InRange(figures[3], 0.98, 1.01);
        Assert.All(figures[4..6], gain => Assert.InRange(gain, 0, 0.001));
        Assert.InRange(figures[6], -100, 0);
    }

    [ProgramFact("chromium")]
    public async Task The_pages_high_priority_burst_is_the_devices()
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(20), new Scene(40, HeartRhythm.Asystole)));
        run.Finish();
        ToneChange[] tones = [.. run.Board.ToneLog.Where(tone => tone.Seconds > 30)];
        double[] deviceMs = [.. tones.Zip(tones[1..], (tone, next) => Math.Round((next.Seconds - tone.Seconds) * 1000))];
        await OpenAsync();
        double[] pageMs = await _page.EvaluateAsync<double[]>("async () => (await import('./tones.js')).BURSTS.high.ms");

        Assert.Contains(string.Join(',', pageMs), string.Join(',', deviceMs));
    }

    [GeneratedRegex("^7[0-4]$")]
    private static partial Regex SinusRate();

    private async Task OpenAsync(IEcgSource source = null, Func<IPage, Task> before = null)
    {
        SetDefaultExpectTimeout(PatienceMs);
        _page = await (await fixture.BrowserAsync()).NewPageAsync(new() { ViewportSize = new() { Width = 1024, Height = 640 } });
        _served = await ServedBed.StartAsync(speed: 8, source);
        _page.SetDefaultTimeout(PatienceMs);
        _page.PageError += (_, error) => _faults.Enqueue(error);
        _page.Console += (_, message) => NoteIf(message.Text.Contains("Content Security Policy", StringComparison.Ordinal), message.Text);
        _page.Response += (_, response) => NoteIf(!response.Ok && !response.Url.Contains("/api/", StringComparison.Ordinal), response.Url);
        _page.Request += (_, request) => NoteIf(!request.Url.StartsWith(_served.Url.AbsoluteUri, StringComparison.Ordinal), request.Url);
        await _page.AddInitScriptAsync(ToneSpy);
        await (before?.Invoke(_page) ?? Task.CompletedTask);
        await _page.GotoAsync(_served.Url.AbsoluteUri);
    }

    private void NoteIf(bool isFault, string what)
    {
        if (isFault)
        {
            _faults.Enqueue(what);
        }
    }

    private Task PressAsync(string name) => _page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    private Task ShowsAsync(string selector, string text) => Expect(_page.Locator(selector)).ToContainTextAsync(text);

    private Task<string> PictureAsync() => _page.EvaluateAsync<string>("() => traces.toDataURL()");

    private async Task TracesChangeAsync() =>
        await _page.WaitForFunctionAsync("before => traces.toDataURL() !== before", await PictureAsync(), new() { PollingInterval = 200 });

    private async Task ShowsNoDataAsync(string cause)
    {
        await ShowsAsync("#technical-alarm", "*** No data");
        await ShowsAsync("#technical-alarm", cause);
        await Expect(_page.Locator("#bpm, #pvcs, #verdict, #st dd:not(:text-is('--'))")).ToHaveTextAsync(["---", "--", "---"]);
    }
}
