using System.Text.Json;

namespace EcgMonitor.Tests.Budget;

public sealed class BudgetCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _input;

    public BudgetCommandTests()
    {
        _input = _folder.File("[flat].csv");
        File.WriteAllLines(_input, Enumerable.Repeat("0.1", 750));
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Json_has_a_line_for_each_input_also_after_a_bad_one()
    {
        var run = Run(_folder.File("missing.csv"), _input, "--json");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("missing.csv", run.JsonLines[0].GetProperty("error").GetString());
        JsonElement report = run.JsonLines[1];
        Assert.InRange(report.GetProperty("mean_units").GetDouble(), 500, report.GetProperty("worst_units").GetInt32());
        Assert.Equal(0, report.GetProperty("lost_frames").GetInt32());
        Assert.InRange(report.GetProperty("heap_bytes").GetInt32(), 12_288, 65_536);
        Assert.Equal(report.GetProperty("mean_units").GetDouble(), report.GetProperty("stages").EnumerateArray().Sum(stage => stage.GetProperty("mean_units").GetDouble()), tolerance: 1);
    }

    [Fact]
    public void The_tables_name_stages_and_methods()
    {
        var run = Run(_input, "--methods");

        Assert.Equal(0, run.ExitCode);
        Assert.All(["[flat]", "acquisition", "SpiDevice.TransferFullDuplex", "Within the budget."], text => Assert.Contains(text, run.Output));
    }

    [Fact]
    public void A_lost_frame_fails_the_check()
    {
        var run = Run(_input, "--us-per-unit", "4");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("frames lost", run.Output);
    }

    [Theory]
    [InlineData("--us-per-unit", "0")]
    [InlineData("--us-per-unit", "NaN")]
    [InlineData("--us-per-unit", "fast")]
    [InlineData("--clock-error", "50")]
    [InlineData("--gc-pause-ms", "-1")]
    [InlineData("--signal", "vf")]
    [InlineData("--seconds", "10")]
    [InlineData("--port", "COM9")]
    public void A_bad_flag_is_named_in_one_line(string flag, string value)
    {
        var run = Run(_input, flag, value);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(flag, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    private static Ecgmon Run(params string[] args) => Ecgmon.Run(["budget", .. args, "--fs", "250", "--unit", "mV"]);
}
