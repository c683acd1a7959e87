using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Simulator;
using static Microsoft.Playwright.Assertions;

namespace EcgMonitor.Tests.Screen;

/// <summary>Standby, the limits of a new patient, and what must not reassure.</summary>
public sealed partial class BrowserTests
{
    private const string Green = "rgb(44, 245, 107)";

    [ProgramFact("chromium")]
    public async Task Standby_shows_waits_for_the_electrodes_and_ends_when_they_are_back()
    {
        await OpenAsync();
        await Expect(_page.Locator("#bpm")).ToHaveTextAsync(SinusRate());
        _served.Bed.Device.Speed = 1;
        await PressAsync("Standby");
        await PressAsync("Start standby");
        await Expect(_page.Locator("#standby-waiting")).ToBeVisibleAsync();
        await PressAsync("End standby");
        await Expect(_page.Locator("#standby-badge")).ToBeHiddenAsync();

        await PressAsync("Standby");
        await PressAsync("Start standby");
        await Expect(_page.Locator("#standby-badge")).ToBeVisibleAsync();
        await PressAsync("Electrodes off");
        await Expect(_page.Locator("#standby-on")).ToBeVisibleAsync();
        await Expect(_page.Locator("#technical-alarm")).ToBeEmptyAsync();
        Assert.Equal(0, await _page.EvaluateAsync<int>("bursts.filter((hertz) => hertz === 392).length"));

        await PressAsync("Stop");
        await Expect(_page.Locator("#standby-on")).ToBeHiddenAsync();
        await _served.UntilFirmwareAsync(loop => loop.Alarms.Standby == StandbyState.Off);
    }

    [ProgramFact("chromium")]
    public async Task Changed_limits_are_shown_and_the_devices_new_patient_button_offers_the_defaults()
    {
        await OpenAsync();
        await PressAsync("Limits");
        await Expect(_page.Locator("#extreme_tachycardia_bpm")).ToHaveValueAsync("140");
        await EnterAsync("#extreme_bradycardia_bpm", "75");
        await ShowsAsync("#message", "cannot be above “Heart rate low”");
        await EnterAsync("#hr_high_bpm", "150");
        await ShowsAsync("#message", "“Extreme tachycardia” has moved to 150");
        await Expect(_page.Locator("#limits input.changed")).ToHaveCountAsync(2);
        await ShowsAsync("#changed-limits", "2 limits are not the defaults");
        await Expect(_page.Locator("#limits-question")).ToBeHiddenAsync();

        _served.Bed.Device.Inspect(monitor =>
        {
            monitor.Board.Press(Button.NewPatient, seconds: 3);
            return 0;
        });
        await Expect(_page.Locator("#limits-question")).ToBeVisibleAsync();
        await ShowsAsync("#limits-question", "Heart rate high 150 bpm, Extreme tachycardia 150 bpm");
        await PressAsync("Use the default limits");
        await Expect(_page.Locator("#limits-question")).ToBeHiddenAsync();
        await Expect(_page.Locator("#changed-limits")).ToBeHiddenAsync();
    }

    [ProgramFact("chromium")]
    public async Task A_confirmation_shows_and_is_refused_in_vt()
    {
        await OpenAsync();
        await ShowsAsync("#verdict", "normal");
        _served.Bed.Device.Speed = 1;
        await PressAsync("Relearn");
        await PressAsync("The last five beats are normal");
        await Expect(_page.Locator("#confirmed")).ToBeVisibleAsync();

        _served.Bed.Patient.Inject(new Scene(1e6, HeartRhythm.Vt));
        _served.Bed.Device.Speed = 8;
        await ShowsAsync("#patient-alarm", "Ventricular tachycardia");
        await PressAsync("Relearn");
        await PressAsync("The last five beats are normal");
        await ShowsAsync("#message", "nothing is learnt as normal during asystole, VF or VT");
    }

    [ProgramFact("chromium")]
    public async Task Nothing_is_green_beside_a_red_alarm_however_old_the_other_reports_are()
    {
        string alarms = null;
        await OpenChangedAsync(() => Volatile.Read(ref alarms) is { } json ? $$"""{ "alarms": {{json}} }""" : "{}");
        static string Alarm(string kind, string priority, bool ended) =>
            $$"""{"sounding":"none","pauseSeconds":0,"conditions":[{"kind":"{{kind}}","title":"{{kind}}","priority":"{{priority}}","ended":{{(ended ? "true" : "false")}}}]}""";

        foreach (string report in new[] { Alarm("vt", "high", false), Alarm("vt", "high", true), Alarm("extreme_bradycardia", "high", false), Alarm("ecg_lost", "medium", false), "null" })
        {
            Volatile.Write(ref alarms, null);
            await Expect(_page.Locator("#verdict")).ToHaveCSSAsync("color", Green);
            await Expect(_page.Locator("#qrs")).ToHaveCSSAsync("color", Green);

            Volatile.Write(ref alarms, report);
            await Expect(_page.Locator("#verdict")).ToHaveTextAsync("---");
            Assert.Equal(0, await _page.EvaluateAsync<int>("green => [...document.querySelectorAll('aside *')].filter((each) => getComputedStyle(each).color === green).length", Green));
        }
    }

    private async Task EnterAsync(string selector, string value)
    {
        await _page.Locator(selector).FillAsync(value);
        await _page.Keyboard.PressAsync("Enter");
    }
}
