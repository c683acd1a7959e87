using EcgMonitor.Analysis.Pacing;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Paced;
using static Microsoft.Playwright.Assertions;

namespace EcgMonitor.Tests.Screen;

public sealed partial class BrowserTests
{
    /// <summary>Whether the traces, below the row of labels, have a pixel of the pulse marks' colour.</summary>
    private const string HasPulseMarks = """
        (() => {
          const pixels = new Uint32Array(traces.getContext("2d").getImageData(0, 30, traces.width, traces.height - 30).data.buffer);
          return pixels.includes(0xffffb88f);
        })()
        """;

    [ProgramFact("chromium")]
    public async Task Pulses_are_marked_until_the_operator_says_that_there_is_no_pacemaker_and_again_for_a_new_patient()
    {
        Task MarksAsync(bool shown) => _page.WaitForFunctionAsync($"() => {HasPulseMarks} === {(shown ? "true" : "false")}", null, new() { PollingInterval = 200 });

        await OpenAsync(PacedScenario.Patient(new Pacing(Chambers.Dual), 3600));
        await MarksAsync(true);
        await PressAsync("Paced");
        await ShowsAsync("#pace-detector", "passed its test");
        await PressAsync("No");
        await _served.UntilFirmwareAsync(loop => loop.Analyzer.Paced == PacedSetting.No);
        await ShowsAsync("#paced-status", "Pulses are not rejected");
        await MarksAsync(false);

        await PressAsync("New patient");
        await PressAsync("Erase and start");

        await Expect(_page.Locator("[data-paced][aria-pressed=true]")).ToHaveTextAsync("Automatic");
        await Expect(_page.Locator("#paced-status")).ToBeHiddenAsync();
        await MarksAsync(true);
    }

    [ProgramFact("chromium")]
    public async Task A_large_pulse_leaves_the_displays_baseline_alone_and_a_lasting_jump_does_not()
    {
        await OpenAsync();

        double[] microvolts = await _page.EvaluateAsync<double[]>("""
            async () => {
              const { TraceFilter } = await import("./signal.js");
              const after = (samples) => {
                const filter = new TraceFilter("st");
                return [...Array(2000).fill(0), ...samples].map((value) => filter.next(value)).at(-1);
              };
              return [after([40000, 260000, 50000, ...Array(25).fill(1000)]), after(Array(28).fill(50000))];
            }
            """);

        Assert.InRange(microvolts[0], 950, 1050);
        Assert.InRange(microvolts[1], -1, 1);
    }
}
