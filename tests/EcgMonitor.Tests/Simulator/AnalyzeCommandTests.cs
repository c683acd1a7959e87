using System.Text.Json;
using System.Text.Json.Nodes;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Simulator;

public sealed class AnalyzeCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder.File("out");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void With_no_input_it_sums_up_the_synthetic_patient()
    {
        var run = Ecgmon.Run("analyze");

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.All(["synthetic-tour", "Bigeminy", "Ventricular tachycardia", "Lead off"], text => Assert.Contains(text, run.Output));
    }

    [Fact]
    public void The_files_hold_the_beats_the_rate_and_the_alarms()
    {
        var run = Ecgmon.Run("analyze", "--scenario", "asystole", "--out", Out, "--json");
        JsonElement file = JsonElement.Parse(File.ReadAllText(Path.Combine(Out, "synthetic-asystole.json")));
        JsonElement[] rate = [.. file.GetProperty("heart_rate").EnumerateArray()];
        JsonElement alarm = file.GetProperty("alarms").EnumerateArray().Single(alarm => alarm.GetProperty("kind").GetString() == "asystole");

        Assert.True(JsonElement.DeepEquals(file, run.JsonLines.Single()));
        Assert.Equal(Enumerable.Range(1, 75), rate.Select(row => row.GetProperty("t_s").GetInt32()));
        Assert.Equal(JsonValueKind.Null, rate[0].GetProperty("bpm").ValueKind);
        Assert.InRange(rate[25].GetProperty("bpm").GetInt32(), 70, 74);
        Assert.Equal("high", alarm.GetProperty("priority").GetString());
        Assert.InRange(alarm.GetProperty("start_s").GetDouble(), 33, 37);
        Assert.InRange(alarm.GetProperty("end_s").GetDouble(), 45, 52);
        Assert.Equal(file.GetProperty("beats").GetProperty("total").GetInt32(), AnnotationFile.Read(Path.Combine(Out, "synthetic-asystole.ecm")).Count);
    }

    [Fact]
    public void A_bad_input_gets_one_line_and_the_others_go_on_in_order_under_names_of_their_own()
    {
        string[] inputs = [Csv("a/[bold]x.csv", 20), _folder.File("missing"), Csv("b/[bold]x.csv", 12)];
        var run = Ecgmon.Run(["analyze", .. inputs, "--fs", "500", "--unit", "uV", "--out", Out, "--json"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("missing", Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal(["[bold]x", "missing", "b-[bold]x"], run.JsonLines.Select(line => line.GetProperty("name").GetString()));
        Assert.Equal([20, 12], new[] { run.JsonLines[0], run.JsonLines[2] }.Select(line => line.GetProperty("duration_s").GetDouble()));
        Assert.Equal(["[bold]x.ecm", "[bold]x.json", "b-[bold]x.ecm", "b-[bold]x.json"], Directory.GetFiles(Out).Select(Path.GetFileName).Order(StringComparer.Ordinal));

        string summary = Ecgmon.Run(["analyze", .. inputs, "--fs", "500", "--unit", "uV", "--out", Out]).Output;
        Assert.All(["b-[bold]x", "500 Hz", "uV", "channels II"], text => Assert.Contains(text, summary));
    }

    [Fact]
    public void An_output_never_replaces_its_input()
    {
        string input = Csv("samples.json", 5);
        var run = Ecgmon.Run("analyze", input, "--fs", "500", "--unit", "uV", "--out", _folder.Path);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("would replace the input", run.Error);
        Assert.StartsWith("II\n", File.ReadAllText(input));
    }

    [Theory]
    [InlineData("--out DIR", "a.csv")]
    [InlineData("not both", "a.csv", "--json", "--scenario", "vf")]
    [InlineData("not a flag", "--outt", "x")]
    [InlineData("needs a folder", "--out", " ")]
    public void Bad_usage_names_its_cause(string cause, params string[] args)
    {
        var run = Ecgmon.Run(["analyze", .. args]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("analysis-1.json")]
    [InlineData("analysis-1-triage.json")]
    public void Format_1_is_frozen(string sample)
    {
        // Keys may be added. Each that a sample has must stay, with its value.
        static void AssertKept(JsonNode frozen, JsonNode written)
        {
            switch (frozen)
            {
                case JsonObject keys:
                    Assert.All(keys, key => Assert.True(written.AsObject().ContainsKey(key.Key), key.Key));
                    Assert.All(keys, key => AssertKept(key.Value, written[key.Key]));
                    break;
                case JsonArray items:
                    Assert.Equal(items.Count, written.AsArray().Count);
                    Assert.All(items, (item, at) => AssertKept(item, written[at]));
                    break;
                default:
                    Assert.Equal(frozen?.ToJsonString(), written?.ToJsonString());
                    break;
            }
        }

        var result = new RunResult("frozen", 360, 3.5, [new(180, 0.5, BeatKind.Normal), new(400, 1.111, BeatKind.Ventricular), new(1100, 3.056, BeatKind.Supraventricular)],
            [null, 72, 75], [new(Condition.Bigeminy, 1.236, 2.9), new(Condition.LeadOff, 3.1, null)]);
        var analysis = new RecordAnalysis("frozen", "360 Hz, mV, leads MLII, V", new LeadMap(["MLII", "V"]).Routes, result,
            [
                new(2, Verdict.Abnormal, 1 << (int)TriageReason.Ectopy)
                {
                    Urgency = Urgency.Emergency, Findings = FindingMask.StElevation | FindingMask.AvBlock1, Walls = Wall.Lateral, PoorLeads = LeadMask.Of(Lead.V1),
                },
            ],
            [new(3, 0b10000100, [0, 0, -20, 0, 0, 0, 0, 110, 0, 0, 0, 0], 92, 0, 0) { PrMs = 220, AxisDegrees = -35 }], ["A warning."])
        {
            LastMeasurements = new(72, 96, 400, null, []) { PrMs = 224, AxisDegrees = -30, Scores = [0.9876, 0.8, 0.65, 0.025, 0] },
        };
        analysis.Save(Out);

        AssertKept(JsonNode.Parse(File.ReadAllText(Path.Combine(Repo.Root, "tests/EcgMonitor.Tests/Simulator/Frozen", sample))), JsonNode.Parse(File.ReadAllText(Path.Combine(Out, "frozen.json"))));
        Assert.Equal("B404DC14BC260000", Convert.ToHexString(File.ReadAllBytes(Path.Combine(Out, "frozen.ecm"))));
    }

    [DataFact]
    public void Record_119_gives_its_beats_and_bigeminy_alarms()
    {
        var run = Ecgmon.Run("analyze", Repo.Data("mitdb/119"), "--out", Out, "--json");
        BeatCounts counts = BeatComparison.Of(AnnotationFile.Read(Repo.Data("mitdb/119.atr")), AnnotationFile.Read(Path.Combine(Out, "119.ecm")), 360, 650_000).Counts;

        Assert.True(counts is { Qrs: { Sensitivity: >= 99.5, Predictivity: >= 99.5 }, V: { Sensitivity: >= 95, Predictivity: >= 95 } }, $"{counts.Qrs} {counts.V}");
        Assert.Contains(run.JsonLines.Single().GetProperty("alarms").EnumerateArray(), alarm => alarm.GetProperty("kind").GetString() == "bigeminy");
    }

    [DataFact]
    public void The_verdict_is_that_of_the_triage_command()
    {
        static IEnumerable<string> Verdicts(string command) =>
            Ecgmon.Run(command, Repo.Data("ludb"), "--json").JsonLines.Select(line => $"{line.GetProperty("verdict")} {line.GetProperty("reasons")} {line.GetProperty("findings")} {line.GetProperty("pr_ms")}");

        Assert.Equal(Verdicts("triage"), Verdicts("analyze"));
    }

    private string Csv(string name, int seconds)
    {
        float[] lead = MemoryEcg.ReadAll(new SyntheticPatient(new Scene(seconds))).Leads[1];
        AtomicFile.WriteText(_folder.File(name), $"II\n{string.Join('\n', lead.Select(value => (int)value))}\n");
        return _folder.File(name);
    }
}
