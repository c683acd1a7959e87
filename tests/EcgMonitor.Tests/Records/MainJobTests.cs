using System.Text.Json;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Records;

/// <summary>Users' files, all the way through <c>ecgmon analyze</c>.</summary>
public class MainJobTests : FileTest
{
    [Theory]
    [InlineData("Name,Jane Doe\nSample Rate,512.414 hertz\n\nLead,Lead I\nUnit,µV\n\n", 512.414, "{1:F3}")]
    [InlineData("time,ecg,hr,rr\n", 130.04, "{3},{2:F3},,")]
    [InlineData("%OpenBCI Raw EXG Data\n%Sample Rate = 250 Hz\nSample Index, EXG Channel 0, EXG Channel 1\n", 250, "{0}, -187500.02, {1:F2}")]
    public void A_consumer_devices_file_gives_the_right_heart_rate(string header, double rateHz, string pattern)
    {
        string path = Save("a.txt", header + string.Concat(Rows(30, rateHz, pattern)));

        var run = Ecgmon.Run("analyze", path, "--out", Folder);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains($"{rateHz} Hz", run.Output);
        Assert.InRange(Findings("a").GetProperty("heart_rate")[25].GetProperty("bpm").GetInt32(), 70, 74);
        Assert.DoesNotContain("Jane", run.Output + Findings("a"));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("edf")]
    [InlineData("hea")]
    public void A_gap_is_a_gap_and_not_asystole(string format)
    {
        string[] rows = [.. Rows(80, 250, "{3},{2:F3}")];
        string input = Save("in.csv", "time,II (mV)\n" + string.Concat([.. rows[..7500], .. rows[12_500..]]));
        Ecgmon.Run("convert", input, PathOf($"a.{format}"));

        var run = Ecgmon.Run("analyze", PathOf($"a.{format}"), "--out", Folder);

        Assert.Contains("20 s without values", run.Error);
        Assert.Equal(["lead_off", "ecg_lost"], Findings("a").GetProperty("alarms").EnumerateArray().Select(alarm => alarm.GetProperty("kind").GetString()));
        Assert.InRange(AnnotationFile.Read(PathOf("a.ecm"))[^1].Sample, 19_500, 20_000);
    }

    [Fact]
    public void A_short_file_is_analysed_a_bad_one_is_named_and_two_of_one_name_both_keep_their_results()
    {
        float[] lead = MemoryEcg.ReadAll(new SyntheticPatient([new Scene(20)], 1, 250)).Leads[1];
        string[] records = [SaveRecord("one/r", lead), SaveRecord("bad/r", lead), SaveRecord("two/r", lead)];
        Save("bad/r.dat", [0]);
        Save("two/r.dat", Format16(lead[..3000]));

        var run = Ecgmon.Run(["analyze", .. records, "--out", Folder]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("it holds 12 s of 20 s", run.Error);
        Assert.Contains("it holds no samples", run.Error);
        Assert.Equal([20, 12], new[] { "r", "two-r" }.Select(name => Findings(name).GetProperty("heart_rate").GetArrayLength()));
    }

    /// <summary>Lead II at 72 a minute. In the pattern 0 is a counter, 1 microvolts, 2 millivolts and 3 nanoseconds since 1970.</summary>
    private static IEnumerable<string> Rows(double seconds, double rateHz, string pattern) =>
        MemoryEcg.ReadAll(new SyntheticPatient([new Scene(seconds)], 1, rateHz)).Leads[1].Select((value, i) =>
            string.Format(System.Globalization.CultureInfo.InvariantCulture, pattern + "\n", i % 256, value, value / 1000, 1_709_337_599_000_000_000 + (long)(i * 1e9 / rateHz)));

    private JsonElement Findings(string name) => JsonElement.Parse(File.ReadAllText(PathOf($"{name}.json")));
}
