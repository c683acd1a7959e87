using System.Globalization;
using System.Text.Json;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Triage;

public sealed class TriageCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Each_input_gets_a_line_in_order_and_a_short_strip_stops_no_other()
    {
        var run = Ecgmon.Run("triage", Csv("well", new Scene(10)), Csv("short", new Scene(9)), Csv("fast", new Scene(10) { Bpm = 110 }), "--json");

        JsonElement[] lines = run.JsonLines;
        Assert.Equal(2, run.ExitCode);
        Assert.Equal(["well", "short", "fast"], lines.Select(line => line.GetProperty("name").GetString()));
        Assert.Equal("normal", lines[0].GetProperty("verdict").GetString());
        Assert.Equal(0, lines[0].GetProperty("reasons").GetArrayLength());
        Assert.Equal(TriageText.NormalCaveat, lines[0].GetProperty("note").GetString());
        Assert.InRange(lines[0].GetProperty("changes")[0].GetProperty("t_s").GetDouble(), 5, 10);
        Assert.Contains("needs 10 s", lines[1].GetProperty("error").GetString());
        Assert.Equal("abnormal", lines[2].GetProperty("verdict").GetString());
        Assert.Equal("[\"fast_rate\"]", lines[2].GetProperty("reasons").GetRawText());
        Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    [Fact]
    public void Normal_is_shown_with_its_caveat_and_a_name_stays_text()
    {
        var run = Ecgmon.Run("triage", Csv("[red]well", new Scene(10)));

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"\[red\]well +normal", run.Output);
        Assert.Contains(TriageText.NormalCaveat, run.Output);
    }

    [Fact]
    public void A_strip_without_one_valid_sample_is_unreadable()
    {
        var run = TriageRun.Of(new MemoryEcg("lost", 250, ["II"], [[.. Enumerable.Repeat(float.NaN, 2500)]]).Open());

        Assert.Equal(Analysis.Verdict.Unreadable, run.Verdict);
    }

    [Fact]
    public void A_lead_without_a_template_is_pointed_out_when_its_shape_fails() =>
        Assert.Contains("has no template", Ecgmon.Run("triage", Csv("right", new Scene(10), "aVR")).Error);

    [Theory]
    [InlineData("triage", "vfdb")]
    [InlineData("st", "qtdb")]
    [InlineData("waves", "ludb")]
    [InlineData("matched", "qtdb")]
    public void An_evaluation_names_the_database_that_it_lacks(string evaluation, string database)
    {
        var run = Ecgmon.Run("evaluate", evaluation, Directory.CreateDirectory(_folder.File("data")).FullName);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains($"no folder {database}", Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    private string Csv(string name, Scene scene, string lead = "II")
    {
        MemoryEcg ecg = MemoryEcg.ReadAll(new SyntheticPatient(scene));
        IEnumerable<string> rows = ecg.Leads[ecg.LeadNames.ToList().IndexOf(lead)]
            .Select((value, at) => string.Create(CultureInfo.InvariantCulture, $"{at / ecg.SampleRateHz:0.000},{value / 1000:0.0000}"));
        File.WriteAllLines(_folder.File(name + ".csv"), rows.Prepend($"time (s),{lead} (mV)"));
        return _folder.File(name + ".csv");
    }
}
