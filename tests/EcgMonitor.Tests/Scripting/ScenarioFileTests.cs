using System.Text;
using System.Text.RegularExpressions;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Scripting;

public sealed partial class ScenarioFileTests : IDisposable
{
    private const string Sinus = """ "rhythms": [{ "rhythm": "sinus", "for_s": 10 }] """;

    private static readonly string Frozen = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Scripting", "Frozen", "scenario-2.json"));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_frozen_file_of_format_2_reads_whole()
    {
        Scenario scenario = Read(Frozen);

        Assert.Equal((7, LeadMask.Of(Lead.I, Lead.II, Lead.V2), 1500, 150), (scenario.Seed, scenario.Leads, scenario.QrsMicrovolts.Value, scenario.PMicrovolts.Value));
        Assert.Equal(
            [
                new Passage(RhythmKind.Sinus, 20) { Bpm = new Ramp(60, 80), Gain = new Ramp(1, 0.8), StMicrovolts = 200, PMicrovolts = 100, PrMs = 160, QrsMs = 100 },
                new Passage(RhythmKind.MobitzIi, 10) { Every = 3 },
                new Passage(RhythmKind.CompleteBlockWide, 10) { Bpm = 28, AtrialBpm = new Ramp(70, 90) },
                new Passage(RhythmKind.FineVf, 10.5) { Microvolts = new Ramp(300, 100) },
            ],
            scenario.Passages);
        Assert.Equal(
            [new Disturbance(DisturbanceKind.Motion, 5, 2) { Leads = LeadMask.Of(Lead.I), EverySeconds = 6, UntilSeconds = 30, Microvolts = 150, Hertz = 4 }, new Disturbance(DisturbanceKind.Loss, 45)],
            scenario.Disturbances);
        Assert.Equal([new KeyPress(Key.SetLimit, 1, Limit.StLowMicrovolts, -300), new KeyPress(Key.Acknowledge, 40)], scenario.Keys);
        Assert.Equal(new LastingAlarmExpectation("früh", 40, 50, null, AlarmChoice.Of("asystole", "vf")), scenario.Checks[0]);
        Assert.Equal(
            [
                "alarm hr_low, which stays to 40 s, from 30 to 38 s", "alarm lead_off", "no alarm high from 0 to 20 s", "2 to 9 beats V", "heart rate 55 to 85 from 10 to 20 s",
                "heart rate unknown during vf", "no heart rate 75 from 38 s on", "verdict abnormal or pending", "no verdict normal during high",
                "ST 150 to 250 uV in V2 from 19 to 20 s", "sound high from 40 s on", "no sound high or medium or low from 0 to 20 s",
            ],
            scenario.Checks.Skip(1).Select(check => check.Check(new Findings(), 60).Name));
    }

    [Fact]
    public void The_names_that_files_use_stay()
    {
        static string Names<T>()
            where T : struct, Enum => string.Join(' ', Enum.GetValues<T>().Select(Spelling.Of));

        Assert.Equal(
            "sinus pacs pvcs couplets bigeminy trigeminy first_degree_block mobitz_i mobitz_ii two_to_one_block complete_block complete_block_wide "
            + "standstill asystole agonal af flutter svt vt torsades vf fine_vf square sine triangle pulse",
            Names<RhythmKind>());
        Assert.Equal("white muscle motion mains wander step clip flat loss", Names<DisturbanceKind>());
        Assert.Equal("acknowledge audio_pause audio_resume relearn confirm new_patient standby end_standby default_limits keep_limits set_limit", Names<Key>());
        string manual = File.ReadAllText(Path.Combine(Repo.Root, "docs", "scenarios.md"));
        Assert.All($"{Names<RhythmKind>()} {Names<DisturbanceKind>()} {Names<Key>()}".Split(' '), name => Assert.Contains($"`{name}`", manual));
    }

    [Fact]
    public void What_is_written_reads_back_the_same()
    {
        Scenario first = Read(Frozen);
        Scenario second = Read(ScenarioWriter.Text(first, _folder.Path));

        Assert.Equal(MemoryEcg.ReadAll(new ScriptedPatient(first)).Leads, MemoryEcg.ReadAll(new ScriptedPatient(second)).Leads);
        Assert.Equal(first.Keys, second.Keys);
        Assert.Equal(ScenarioRun.Of(first).Checks, ScenarioRun.Of(second).Checks);
    }

    [Theory]
    [InlineData(65001, "\r\n")]
    [InlineData(1200, "\r\n")]
    [InlineData(1201, "\r")]
    public void Marks_line_ends_and_capitals_in_names_change_nothing(int codePage, string lineEnd)
    {
        string clean = ScenarioWriter.Text(Read(Frozen), ".");
        File.WriteAllText(_folder.File("s.json"), Frozen.Replace("\"sinus\"", "\" Sinus\"").Replace("\"V2\"", "\"v2\"").ReplaceLineEndings(lineEnd), Encoding.GetEncoding(codePage));

        Assert.Equal(clean, ScenarioWriter.Text(ScenarioFile.Read(_folder.File("s.json")), "."));
    }

    [Theory]
    [InlineData("""  "rhythms": [{ "rhythm": "sinsu", "for_s": 5 }] """, "line 3, rhythm 1: 'sinsu' is not a rhythm. There are sinus, ")]
    [InlineData("\"rhythms\": [{ \"rhythm\": \"vt\", \"for_s\": 5,\n\n\"bpm\": 900 }]", "line 5, rhythm 1: \"bpm\" must be a number from 1 to 330, not 900.")]
    [InlineData("""  "rhythms": [{ "rhythm": "vt", "for_s": "5" }] """, "without quotes, not '5'.")]
    [InlineData("""  "rhythms": [{ "rhythm": "vt" }] """, "it needs \"for_s\".")]
    [InlineData("""  "rhythms": [{ "rhythm": "asystole", "for_s": 5, "bpm": 60 }] """, "'bpm' does not belong here. The keys are rhythm, for_s.")]
    [InlineData("""  "rhythms": [{ "rhythm": "vt", "for_s": 5, "bpm": [1, 2, 3] }] """, "a list of two, not a list of 3.")]
    [InlineData("""  "rhythms": [{ "rhythm": "couplets", "for_s": 5, "every": 2 }] """, "from 3 to 1000, not 2.")]
    [InlineData("""  "rhythms": [{ "rhythm": "vt", "for_s": 86400 }, { "rhythm": "vt", "for_s": 1 }] """, "last 86401 s")]
    [InlineData("""  "rhythms": [] """, "at least one rhythm, not an empty list.")]
    [InlineData("""  "keys": [{ "key": "relearn", "at_s": 1 }] """, "\"keys\" needs \"rhythms\"")]
    [InlineData(Sinus + """, "keys": [{ "key": "relearn", "at_s": 10 }] """, "\"at_s\" is 10, but the rhythms end at 10 s.")]
    [InlineData(Sinus + """, "keys": [{ "key": "set_limit", "at_s": 1, "limit": "vt_bpm", "value": 70 }] """, "from 80 to 200, not 70.")]
    [InlineData(Sinus + """, "patient": { "leads": "III" } """, "'III' is not a lead of this patient.")]
    [InlineData(Sinus + """, "patient": { "record": "nowhere" } """, "line 3, patient: ")]
    [InlineData(Sinus + """, "patient": { "record": "data\new" } """, "Write / between folders.")]
    [InlineData(Sinus + """, "patient": { "leads": "II" }, "disturbances": [{ "kind": "clip", "leads": "V1" }] """, "'V1' is not a fitted lead. There are II.")]
    [InlineData(Sinus + """, "disturbances": [{ "kind": "clip", "every_s": 2 }] """, "needs \"for_s\"")]
    [InlineData(Sinus + """, "disturbances": [{ "kind": "clip", "until_s": 2 }] """, "\"until_s\" ends the repeats")]
    [InlineData(Sinus + """, "expect": [{ "alarm": "vt", "stays": true }] """, "by when it must have come")]
    [InlineData(Sinus + """, "expect": [{ "heart_rate": [90, 60] }] """, "has 90 before 60")]
    [InlineData(Sinus + """, "expect": [{ "st_uv": [0, 60] }] """, "it needs \"lead\".")]
    [InlineData(Sinus + """ "expect": [] """, "line 3: this is not JSON: ")]
    public void An_error_names_the_line_the_value_and_the_cause(string body, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read($"{{\n\"format\": 2,\n{body}\n}}")).Message);

    [Theory]
    [InlineData("// nothing")]
    [InlineData("[1]")]
    [InlineData("""{ "format": 2 }""")]
    [InlineData("""{ "format": 1, "rhythms": [] }""")]
    [InlineData("""{ "format": 1, "expect": [{ "alarm": "vt" }] } {}""")]
    public void What_is_no_scenario_is_refused(string text) => Assert.Contains("line 1", Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_file_with_values_swapped_or_damaged_plays_or_gives_one_clear_line()
    {
        var random = new Random(14);
        Match[] tokens = [.. Token().Matches(Frozen).Cast<Match>()];
        string[] values =
        [
            "0", "-1", "0.004", "1", "2", "30", "330", "600", "1e5", "1e999", "null", "true", "[]", "{}", "[1, 330]", "\"\"", "\"\\n\"", ",", "]", "\"",
            .. Enum.GetValues<RhythmKind>().Select(kind => $"\"{Spelling.Of(kind)}\""), .. Enum.GetValues<DisturbanceKind>().Select(kind => $"\"{Spelling.Of(kind)}\""),
        ];
        int played = 0;
        for (int round = 0; round < 600; round++)
        {
            Match token = tokens[random.Next(tokens.Length)];
            string value = random.Next(3) switch { 0 => tokens[random.Next(tokens.Length)].Value, 1 => values[random.Next(10)], _ => values[random.Next(values.Length)] };
            try
            {
                Scenario scenario = Read(Frozen[..token.Index] + value + Frozen[(token.Index + token.Length)..]);
                Assert.All(MemoryEcg.ReadAll(new ScriptedPatient(scenario)).Leads, lead => Assert.DoesNotContain(lead, float.IsInfinity));
                played++;
            }
            catch (InputException exception)
            {
                Assert.Matches(@"^[^\n]*s\.json, line \d+[^\n]*$", exception.Message);
            }
        }

        Assert.InRange(played, 40, 300);
    }

    [GeneratedRegex("""
        "[^"]*"|-?[\d.]+|true
        """)]
    private static partial Regex Token();

    private Scenario Read(string text)
    {
        File.WriteAllText(_folder.File("s.json"), text);
        return ScenarioFile.Read(_folder.File("s.json"));
    }
}
