using System.Text.Json;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Link.Hil;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Link;

namespace EcgMonitor.Tests.Scripting;

public sealed class ScenarioCommandTests : IDisposable
{
    /// <summary>hr_high comes only if the key is pressed. The extreme limit would cross it, and is refused.</summary>
    private const string LowersALimit = """
        {
          "format": 2,
          "rhythms": [{ "rhythm": "sinus", "for_s": 40, "bpm": 100, "st_uv": 300 }],
          "keys": [
            { "key": "set_limit", "at_s": 12.345, "limit": "hr_high_bpm", "value": 90 },
            { "key": "set_limit", "at_s": 13, "limit": "extreme_tachycardia_bpm", "value": 85 }
          ],
          "expect": [
            { "no_alarm": "any", "to_s": 12 },
            { "alarm": "hr_high", "from_s": 12, "within_s": 6, "stays": true },
            { "heart_rate": [97, 103], "from_s": 10.2, "to_s": 10.7 },
            { "st_uv": [260, 340], "lead": "V2", "from_s": 39 },
            { "verdict": "abnormal", "from_s": 38 }
          ]
        }
        """;

    private static readonly string Example = Path.Combine(Repo.Root, "docs", "examples", "standstill.json");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_manuals_example_passes()
    {
        var run = Ecgmon.Run("analyze", Example);

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.Contains("standstill: 5 of 5 checks passed.", run.Output);
        Assert.Contains(File.ReadAllText(Example), File.ReadAllText(Path.Combine(Repo.Root, "docs", "scenarios.md")));
    }

    [Theory]
    [InlineData("analyze")]
    [InlineData("hil", "--port", "virtual", "--timeout", "30")]
    public void Keys_are_pressed_and_checks_decide_the_exit_code(params string[] command)
    {
        var good = Ecgmon.Run([.. command, Write(LowersALimit), "--json"]);
        var bad = Ecgmon.Run([.. command, Write(LowersALimit.Replace("\"value\": 90", "\"value\": 110").Replace("[260, 340]", "[0, 100]")), "--json"]);

        Assert.True(good.ExitCode == 0, good.Output + good.Error);
        Assert.Equal(1, bad.ExitCode);
        JsonElement[] failed = [.. bad.JsonLines[0].GetProperty("checks").EnumerateArray().Where(check => !check.GetProperty("passed").GetBoolean())];
        Assert.Equal(["alarm", "ST"], failed.Select(check => check.GetProperty("name").GetString().Split(' ')[0]));
    }

    [Fact]
    public void The_screens_device_gets_the_keys()
    {
        var run = Ecgmon.Run("monitor", Write(LowersALimit.Replace("\"for_s\": 40", "\"for_s\": 4000")), "--speed", "50", "--listen", "127.0.0.1:0", "--stop-after", "4");

        Assert.Equal((0, "ecgmon: warning: The key set_limit at 13 s was refused: limits_cross."), (run.ExitCode, run.Error.Trim()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_device_gets_its_own_limits_back(bool stoppedEarly)
    {
        int[] own = [130, 200, 70, 250, 8000, 4000, 16, 200, 99, 2000, -2000, 0];
        using var device = new VirtualDevice(VirtualDevice.WellPatient(), 20, Bench.WithJumper with { OnStart = loop => Assert.True(loop.Limits.TrySetAll(own)) });
        using var stop = new CancellationTokenSource();
        HilOptions options = HilTests.Patient with { DefaultLimits = true, OnProgress = seconds => (stoppedEarly && seconds > 14 ? stop : null)?.Cancel() };

        Exception thrown = Record.Exception(() => Assert.True(HilRun.Run(new ScriptedPatient(ScenarioFile.Read(Write(LowersALimit))), device.Connect, options, stop.Token).Passed));

        Assert.Equal(stoppedEarly ? typeof(OperationCanceledException) : null, thrown?.GetType());
        Assert.Equal(own, device.Inspect(monitor => Enum.GetValues<Limit>().Select(monitor.Loop.Limits.Get).ToArray()));
    }

    [Fact]
    public void Results_never_replace_a_scenario_even_beside_a_record_of_its_name()
    {
        string path = Write(LowersALimit);
        ScenarioWriter.WriteRecord(ScenarioFile.Read(path), Path.ChangeExtension(path, null));

        Assert.All([path, Path.ChangeExtension(path, ".hea")], input => Assert.Contains("would replace a scenario", Ecgmon.Run("analyze", input, "--out", _folder.Path).Error));
        Assert.Equal(LowersALimit, File.ReadAllText(path));
        Assert.Contains("5 of 5 checks", Ecgmon.Run("analyze", path).Output);
    }

    [Theory]
    [InlineData("is no patient", "analyze", "vt.json")]
    [InlineData("are not for a scenario", "analyze", "standstill.json", "--fs", "100")]
    [InlineData("Give it as the input", "hil", "--port", "virtual", "--expect", "standstill.json")]
    [InlineData("has its own signals", "hil", "--port", "virtual", "--suite", "safety", "standstill.json")]
    [InlineData("'vg' is no case of the suite", "hil", "--port", "virtual", "--suite", "safety", "--only", "vf,vg")]
    [InlineData("--only needs --suite", "hil", "--port", "virtual", "--only", "vf")]
    public void A_file_or_flag_in_the_wrong_place_is_refused(string cause, params string[] args)
    {
        var run = Ecgmon.Run([.. args.Select(arg => arg.EndsWith(".json", StringComparison.Ordinal) ? Path.Combine(Repo.Root, "docs", "examples", arg) : arg)]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    private string Write(string text)
    {
        File.WriteAllText(_folder.File("s.json"), text);
        return _folder.File("s.json");
    }
}
