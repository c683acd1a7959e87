using System.Text.Json.Nodes;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;
using static Microsoft.Playwright.Assertions;

namespace EcgMonitor.Tests.Screen;

/// <summary>The urgency, the findings and the scores.</summary>
public sealed partial class BrowserTests
{
    private const string EmergencyRed = "rgb(184, 12, 22)";

    [ProgramFact("chromium")]
    public async Task Af_is_shown_in_place_of_the_irregular_rhythm()
    {
        await OpenAsync(new ScriptedPatient(new Scenario { Passages = [new(RhythmKind.Af, 3000)] }));

        await Expect(_page.Locator("#patient-alarm")).ToHaveTextAsync("** Atrial fibrillation");
        await _served.UntilFirmwareAsync(loop => (loop.Alarms.Active & ConditionMask.Chronic) == ConditionMask.Chronic);
    }

    [ProgramFact("chromium")]
    public async Task St_elevation_on_the_electrodes_is_an_emergency_with_its_wall_and_scores()
    {
        await OpenAsync(new ScriptedPatient(new Scenario { Passages = [new(RhythmKind.Sinus, 3000) { StMicrovolts = 500 }] }));

        await ShowsAsync("#urgency", "emergency");
        await ShowsAsync("#reasons", "ST elevation: anterior");
        await Expect(_page.Locator("#bpm")).Not.ToHaveCSSAsync("color", Green);
        await PressAsync("Triage details");
        await Expect(_page.Locator("#scores label")).ToHaveCountAsync(5);
    }

    [ProgramFact("chromium")]
    public async Task Each_urgency_looks_different_and_the_panel_has_what_the_tile_has_no_room_for()
    {
        string parts = "{}";
        await OpenChangedAsync(() => Volatile.Read(ref parts));
        void Report(string urgency, string alarms = "[]", bool leftOut = false) => Volatile.Write(ref parts, $$"""
            {
              "triage": { "verdict": "abnormal", "urgency": "{{urgency}}", "reasons": ["ST elevation: inferior", "<b>2</b>", "3", "4", "5"], "qrsMs": 96, "qtMs": 400, "qtcMs": 420 },
              "interpretation": { "leftOut": {{(leftOut ? "true" : "false")}}, "prMs": 164, "axisDegrees": -35, "scores": {{(leftOut ? "null" : """[{ "title": "Infarct", "value": 0.031 }]""")}} },
              "alarms": { "sounding": "none", "pauseSeconds": 0, "conditions": {{alarms}} }
            }
            """);

        Report("emergency");
        await Expect(_page.Locator("#urgency, #pr, #axis")).ToHaveTextAsync(["164", "−35°", "emergency"]);
        await Expect(_page.Locator("#triage")).ToHaveCSSAsync("background-color", EmergencyRed);
        await ShowsAsync("#reasons", "and 2 more");
        await PressAsync("Triage details");
        await Expect(_page.Locator("#findings li")).ToHaveTextAsync(["ST elevation: inferior", "<b>2</b>", "3", "4", "5"]);
        await ShowsAsync("#scores", "Infarct0.03");

        Report("urgent");
        await Expect(_page.Locator("#urgency")).ToHaveCSSAsync("background-color", "rgb(255, 212, 0)");
        await Expect(_page.Locator("#triage")).Not.ToHaveCSSAsync("background-color", EmergencyRed);
        Report("routine");
        await ShowsAsync("#urgency", "routine");

        // Beside a red alarm, even one that has ended, neither "routine" nor a low score is shown.
        Report("routine", """[{ "kind": "vt", "title": "VT", "priority": "high", "ended": true }]""");
        await Expect(_page.Locator("#urgency")).ToBeEmptyAsync();
        await Expect(_page.Locator("#scores")).ToBeEmptyAsync();
        await ShowsAsync("#verdict", "abnormal");

        Report("routine", leftOut: true);
        await Expect(_page.Locator("#left-out")).ToBeVisibleAsync();
        await ShowsAsync("#scores-note", "too little memory");
    }

    [ProgramFact("chromium")]
    public async Task The_measurements_and_the_urgency_fit_from_a_phone_to_a_desktop()
    {
        await OpenChangedAsync(() => """
            {
              "triage": { "verdict": "abnormal", "urgency": "emergency", "reasons": ["ST elevation: anterior, lateral"], "qrsMs": 188, "qtMs": 488, "qtcMs": 588 },
              "interpretation": { "leftOut": true, "prMs": 288, "axisDegrees": -168, "scores": null }
            }
            """);
        await ShowsAsync("#axis", "168");

        foreach ((int width, int height) in new[] { (360, 740), (390, 844), (768, 1024), (1024, 640), (1920, 1080) })
        {
            await _page.SetViewportSizeAsync(width, height);
            Assert.Empty(await _page.EvaluateAsync<string[]>("""
                () => [...document.querySelectorAll('#figures strong, #urgency, #verdict, #reasons, #triage button')].filter((each) => {
                  const own = each.getBoundingClientRect(), tile = each.closest('section').getBoundingClientRect();
                  return own.right > tile.right || own.bottom > tile.bottom;
                }).map((each) => `${innerWidth}: ${each.textContent}`)
                """));
        }
    }

    /// <summary>The device goes on reporting a well patient, and the parts of its state that this JSON object has are changed on their way.</summary>
    private Task OpenChangedAsync(Func<string> parts) => OpenAsync(before: page => page.RouteWebSocketAsync("**/api/feed", socket => socket.ConnectToServer().OnMessage(frame =>
    {
        JsonNode update = JsonNode.Parse(frame.Text);
        foreach ((string key, JsonNode part) in JsonNode.Parse(parts()).AsObject())
        {
            update["state"][key] = part?.DeepClone();
        }

        socket.Send(update.ToJsonString());
    })));
}
