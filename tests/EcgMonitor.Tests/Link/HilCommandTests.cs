using System.Text.Json;
using System.Xml.Linq;
using EcgMonitor.Link.Hil;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

public sealed class HilCommandTests : IDisposable
{
    private static readonly string Example = Path.Combine(Repo.Root, "docs", "examples", "vt.json");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_manuals_example_passes()
    {
        Ecgmon run = Hil("--scenario", "vt", "--expect", Example, "--json");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        JsonElement result = Assert.Single(run.JsonLines);
        Assert.Equal(0, result.GetProperty("mismatches").GetInt32());
        Assert.InRange(result.GetProperty("beats").GetInt32(), 70, 135);
        Assert.Equal(("6", "0", "0"), Totals());
        Assert.Contains(File.ReadAllText(Example), File.ReadAllText(Path.Combine(Repo.Root, "docs", "hil.md")));
    }

    [Fact]
    public void A_scenario_that_is_not_met_exits_with_1_and_says_why()
    {
        Ecgmon run = Hil("--scenario", "asystole", "--expect", Example);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("FAIL  alarm vt or vf from 30 to 40 s: It never came.", run.Output);
        Assert.Contains("FAIL  no alarm asystole: asystole was raised at 3", run.Output);
        Assert.Equal(("6", "2", "0"), Totals());
    }

    [Fact]
    public void A_bad_input_is_an_error_in_the_report_and_does_not_stop_the_next()
    {
        File.WriteAllLines(_folder.File("pulses.csv"), Enumerable.Range(0, 2500).Select(i => $"{Math.Max(0, 1000 - (100 * Math.Abs((i % 250) - 125)))}").Prepend("II"));

        Ecgmon run = Hil(_folder.File("missing"), _folder.File("pulses.csv"), "--fs", "250", "--unit", "uV", "--json");

        Assert.Equal(2, run.ExitCode);
        Assert.Equal(["missing", "pulses"], run.JsonLines.Select(line => line.GetProperty("name").GetString()));
        Assert.InRange(run.JsonLines[1].GetProperty("beats").GetInt32(), 8, 10);
        Assert.Equal(("3", "0", "1"), Totals());
    }

    [Theory]
    [InlineData("--timeout must be", "hil", "--port", "virtual", "--timeout", "31")]
    [InlineData("--speed must be", "hil", "--port", "virtual", "--speed", "NaN")]
    [InlineData("no such file", "hil", "--port", "virtual", "--expect", "no-such.json")]
    [InlineData("not a file name", "hil", "--port", "virtual", "--junit", ".")]
    [InlineData("no such port", "hil", "--port", "no-such-port")]
    [InlineData("no such port", "virtual-device", "--port", "no-such-port")]
    [InlineData("speed must be", "virtual-device", "--port", "no-such-port", "--speed", "0")]
    public void Bad_usage_gets_one_line_and_exit_code_2(string cause, params string[] args)
    {
        var run = Ecgmon.Run(args);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_file_that_is_no_port_is_left_as_it_is()
    {
        File.WriteAllText(_folder.File("notes"), "keep");

        Assert.Equal(2, Ecgmon.Run("hil", "--port", _folder.File("notes")).ExitCode);
        Assert.Equal("keep", File.ReadAllText(_folder.File("notes")));
    }

    [Fact]
    public void The_report_never_replaces_the_scenario()
    {
        File.Copy(Example, _folder.File("junit.xml"));

        Assert.Equal(2, Hil("--expect", _folder.File("junit.xml")).ExitCode);
        Assert.Equal(File.ReadAllText(Example), File.ReadAllText(_folder.File("junit.xml")));
    }

    [Fact]
    public void Names_stay_text_in_the_report()
    {
        using var stream = new MemoryStream();

        JUnitReport.Write(stream, [new TestSuite("<a&\u0001>", TimeSpan.Zero, [new CheckResult("\"]]>💓", false, "</failure>")])]);

        stream.Position = 0;
        XElement test = XDocument.Load(stream).Descendants("testcase").Single();
        Assert.Equal(("hil.<a& >", "\"]]>💓", "</failure>"), (test.Attribute("classname").Value, test.Attribute("name").Value, test.Element("failure").Value));
    }

    private Ecgmon Hil(params string[] args) => Ecgmon.Run(["hil", "--port", "virtual", "--timeout", "30", "--junit", _folder.File("junit.xml"), .. args]);

    private (string Tests, string Failures, string Errors) Totals()
    {
        XElement root = XElement.Load(_folder.File("junit.xml"));
        Assert.Equal(root.Attribute("tests").Value, $"{root.Descendants("testcase").Count()}");
        return (root.Attribute("tests").Value, root.Attribute("failures").Value, root.Attribute("errors").Value);
    }
}
