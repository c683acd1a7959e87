using System.Runtime.Loader;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Budget.Metering;
using EcgMonitor.SelfCheck;

namespace EcgMonitor.Tests.Budget;

[Collection(nameof(Probe))]
public class SelfCheckTests
{
    private static readonly Lazy<Script> Played = new(() =>
    {
        var script = new Script();
        script.Run();
        return script;
    });

    [Fact]
    public void The_program_knows_the_digest_and_the_cost_that_it_has_on_the_desktop() => Generated.Hold(
        "firmware/EcgMonitor.SelfCheck/Expected.g.cs", "    {", "    }",
        [$"        public const int Digest = {Played.Value.Bench.Digest.Value};", $"        public const int UnitsPerFrame = {MeteredUnitsPerFrame()};"]);

    [Fact]
    public void The_script_reaches_ectopy_and_every_lethal_alarm()
    {
        const int Wanted = ConditionMask.Pvc | ConditionMask.Bigeminy | ConditionMask.Vt | ConditionMask.Vf | ConditionMask.Asystole;
        Bench bench = Played.Value.Bench;

        Assert.Equal(Wanted, bench.ConditionsSeen & Wanted);
        Assert.True(bench.Beats[(int)BeatKind.Ventricular] > 20);
        Assert.NotEqual(0, bench.Analyzer.St.QrsMs | bench.Analyzer.Triage.Reasons);
    }

    [Fact]
    public void One_bit_of_difference_changes_the_digest_and_the_report_says_so()
    {
        var script = new Script();
        script.Bench.Digest.Add(int.MinValue);
        script.Run();

        Assert.NotEqual(Played.Value.Bench.Digest.Value, script.Bench.Digest.Value);
        Assert.Contains(Program.Report(script), line => line.Contains("WRONG", StringComparison.Ordinal));
    }

    private static int MeteredUnitsPerFrame()
    {
        var code = new WovenCode(new AssemblyLoadContext("woven"), AppContext.BaseDirectory, ["Ads1298", "EcgMonitor.Analysis", "EcgMonitor.Interpretation", "EcgMonitor.Device", "EcgMonitor.SelfCheck"]);
        Meter meter = code.StartMeter();
        Type script = code.Assemblies[^1].GetType(typeof(Script).FullName!)!;
        Action playSecond = script.GetMethod(nameof(Script.PlaySecond))!.CreateDelegate<Action>(Activator.CreateInstance(script));
        meter.EndStartUp();
        for (int second = 0; second < Script.Seconds; second++)
        {
            playSecond();
            meter.EndPass();
        }

        return (int)Math.Round(meter.Accounts.Methods().Single(method => method.Name == "Bench.AnalyseSecond").MeanUnits / Timing.FramesPerSecond);
    }
}
