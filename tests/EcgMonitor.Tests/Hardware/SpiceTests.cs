using System.Diagnostics;
using System.Text.RegularExpressions;

namespace EcgMonitor.Tests.Hardware;

/// <summary>Runs the circuits of hardware/spice, and holds the README's figures to them.</summary>
public sealed class SpiceTests
{
    [ProgramFact("ngspice")]
    public void The_input_filter_passes_the_ecg_and_damps_what_would_alias()
    {
        Dictionary<string, double> results = Simulate("input-filter.cir", expectedResults: 3);

        Assert.InRange(results["loss_150hz_db"], 0, 0.01);
        Assert.InRange(results["loss_256khz_db"], 30, 100);
    }

    [ProgramFact("ngspice")]
    public void Mains_is_rejected_with_every_tolerance_at_its_worst()
    {
        Dictionary<string, double> results = Simulate("common-mode.cir", expectedResults: 5);

        Assert.All(["limb", "chest"], lead =>
        {
            Assert.InRange(results[$"{lead}_rejection_db"], 60, 105);
            Assert.InRange(results[$"{lead}_hum_uv_pp"], 1, 100);
        });
        Assert.InRange(results["phase_margin_degrees"], 35, 90);
    }

    [ProgramFact("ngspice")]
    public void Patient_current_stays_below_50_microamps_under_any_single_fault()
    {
        Dictionary<string, double> results = Simulate("patient-current.cir", expectedResults: 8);

        Assert.All(results.Values, microamps => Assert.InRange(microamps, 0.01, 49.9));
        Assert.InRange(results["no_fault_ua"], 0, 0.1);
    }

    private static Dictionary<string, double> Simulate(string circuit, int expectedResults)
    {
        using Process ngspice = Process.Start(new ProcessStartInfo("ngspice", ["--batch", circuit])
        {
            WorkingDirectory = Netlist.PathOf("spice"),
            RedirectStandardOutput = true,
        });
        string output = ngspice.StandardOutput.ReadToEnd();
        ngspice.WaitForExit();
        Dictionary<string, double> results = Numbers(output, @"(?m)^(?<name>\w+) *= *(?<value>\S+)\s*$");
        Assert.True(ngspice.ExitCode == 0 && results.Count == expectedResults, output);

        Dictionary<string, double> published = Numbers(File.ReadAllText(Netlist.PathOf("README.md")), @"\| (?<value>[\d.]+)[^|]*\| `(?<name>\w+)` \|");
        Assert.All(results, result => Assert.InRange(published[result.Key] / result.Value, 0.99, 1.01));
        return results;
    }

    private static Dictionary<string, double> Numbers(string text, string pattern) =>
        Regex.Matches(text, pattern).ToDictionary(match => match.Groups["name"].Value, match => double.Parse(match.Groups["value"].ValueSpan, provider: null));
}
