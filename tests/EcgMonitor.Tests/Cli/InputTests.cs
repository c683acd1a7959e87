using System.Globalization;

namespace EcgMonitor.Tests.Cli;

/// <summary>What all commands do alike with their inputs.</summary>
public sealed class InputTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("analyze")]
    [InlineData("triage")]
    [InlineData("budget")]
    [InlineData("hil", "--port", "virtual")]
    public void Each_input_gets_its_line_in_order_and_a_warning_names_its_input(params string[] command)
    {
        var run = Ecgmon.Run([.. command, Save("whole"), _folder.File("missing.csv"), Save("holed", gapRows: 250), "--json"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Equal(["whole", "missing", "holed"], run.JsonLines.Select(line => line.GetProperty("name").GetString()));
        Assert.Equal([false, true, false], run.JsonLines.Select(line => line.TryGetProperty("error", out _)));
        Assert.Contains("warning: holed: Gaps", run.Error);
    }

    [Theory]
    [InlineData("report", "out.html")]
    [InlineData("convert", "out.edf")]
    public void A_command_of_one_input_takes_a_folder_of_one_record_and_no_more(string command, string output)
    {
        Ecgmon Run() => Ecgmon.Run(command, _folder.File("in"), "--out", _folder.File(output));

        Save("first");
        Assert.Equal(0, Run().ExitCode);
        Assert.True(File.Exists(_folder.File(output)));

        Save("second");
        Assert.Contains("holds 2 records", Run().Error);
    }

    /// <summary>Twelve seconds of spikes at 60 a minute.</summary>
    private string Save(string name, int gapRows = 0)
    {
        string Row(int i) => i >= 1000 && i < 1000 + gapRows ? "NaN" : Math.Max(0, 1000 - (100 * Math.Abs((i % 250) - 125))).ToString(CultureInfo.InvariantCulture);

        string path = Path.Combine(Directory.CreateDirectory(_folder.File("in")).FullName, name + ".csv");
        File.WriteAllLines(path, Enumerable.Range(0, 3000).Select(i => $"{i * 4},{Row(i)}").Prepend("time (ms),II (uV)"));
        return path;
    }
}
