using System.Text;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

public sealed class ExpectationTests : IDisposable
{
    private static readonly string Frozen = Path.Combine(AppContext.BaseDirectory, "Link", "Frozen", "expect-v1.json");

    private static readonly Expectation[] FrozenChecks =
    [
        new AlarmExpectation("Kammerflimmern früh", 30, 40.5, new AlarmChoice(ConditionMask.Vt | ConditionMask.Vf, "vt or vf")),
        new NoAlarmExpectation(null, 0, 30, new AlarmChoice(ConditionMask.High, "high")),
        new BeatExpectation(null, 5, null, BeatKind.Ventricular, 2, 9),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(65001, false)]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1201, false)]
    public void The_frozen_file_reads_the_same_in_any_form_of_Unicode(int codePage, bool mark)
    {
        Encoding encoding = Encoding.GetEncoding(codePage);
        File.WriteAllBytes(_folder.File("e.json"), [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(File.ReadAllText(Frozen).ReplaceLineEndings("\r\n"))]);

        Assert.Equal(FrozenChecks, ScenarioFile.Read(_folder.File("e.json")).Checks);
    }

    [Fact]
    public void A_code_page_is_not_guessed()
    {
        File.WriteAllText(_folder.File("e.json"), File.ReadAllText(Frozen), Encoding.Latin1);

        Assert.Contains("Save it as UTF-8", Assert.Throws<InputException>(() => ScenarioFile.Read(_folder.File("e.json")).Checks).Message);
    }

    // The device had VT from 35 to 50 s, lead_off from 55 s on, and one V beat at 34 s, in a record of 60 s.
    [Theory]
    [InlineData("""{ "alarm": "vt", "from_s": 30, "within_s": 5 }""", true)]
    [InlineData("""{ "alarm": "vt", "from_s": 30, "within_s": 4.99 }""", false)]
    [InlineData("""{ "alarm": "vt", "from_s": 36, "within_s": 10 }""", false)]
    [InlineData("""{ "alarm": "vf" }""", false)]
    [InlineData("""{ "alarm": ["vf", "VT"], "to_s": 100 }""", true)]
    [InlineData("""{ "no_alarm": "high", "to_s": 34.9 }""", true)]
    [InlineData("""{ "no_alarm": "high", "from_s": 40, "to_s": 45 }""", false)]
    [InlineData("""{ "no_alarm": "high", "from_s": 50 }""", true)]
    [InlineData("""{ "no_alarm": "any", "from_s": 58 }""", false)]
    [InlineData("""{ "no_alarm": "vf", "from_s": 60 }""", false)]
    [InlineData("""{ "no_alarm": "vf", "to_s": 61 }""", false)]
    [InlineData("""{ "beats": "V", "at_least": 1, "at_most": 1 }""", true)]
    [InlineData("""{ "beats": "N", "at_least": 1 }""", false)]
    [InlineData("""{ "beats": "any", "at_most": 0 }""", false)]
    [InlineData("""{ "beats": "any", "at_most": 0, "from_s": 35 }""", true)]
    public void A_check_passes_only_if_it_holds(string check, bool passes)
    {
        var device = new Findings();
        device.AddBeat(new TestBeat(34 * 250, BeatKind.Ventricular, 150, 2000));
        device.SetAlarms(35 * 250, ConditionMask.Vt);
        device.SetAlarms(50 * 250, 0);
        device.SetAlarms(55 * 250, ConditionMask.LeadOff);

        Assert.Equal(passes, Read($$"""{ "format": 1, "expect": [{{check}}] }""").Single().Check(device, 60).Passed);
    }

    // Triage said nothing for 10 s, then urgent with AF, and from 20 s an emergency with ST elevation too.
    [Theory]
    [InlineData("""{ "urgency": "emergency", "from_s": 20 }""", true)]
    [InlineData("""{ "urgency": "emergency", "from_s": 19 }""", false)]
    [InlineData("""{ "urgency": ["urgent", "emergency"], "from_s": 10 }""", true)]
    [InlineData("""{ "urgency": "unknown", "to_s": 9 }""", true)]
    [InlineData("""{ "no_urgency": ["none", "routine"] }""", true)]
    [InlineData("""{ "no_urgency": "emergency" }""", false)]
    [InlineData("""{ "finding": "af", "from_s": 10 }""", true)]
    [InlineData("""{ "finding": "st_elevation", "from_s": 10 }""", false)]
    [InlineData("""{ "finding": ["lbbb", "st_elevation"], "from_s": 20 }""", true)]
    [InlineData("""{ "no_finding": ["av_block_1", "st_t_change"] }""", true)]
    [InlineData("""{ "no_finding": ["av_block_1", "af"] }""", false)]
    public void A_check_of_the_urgency_or_the_findings_passes_only_if_it_holds_and_can_be_saved(string check, bool passes)
    {
        (Urgency Urgency, int Findings)[] tens = [(Urgency.Unknown, 0), (Urgency.Urgent, FindingMask.Af), (Urgency.Emergency, FindingMask.Af | FindingMask.StElevation)];
        var device = new Findings();
        device.Readings.AddRange(Enumerable.Range(0, 30).Select(second =>
            new Reading(second, 80, Verdict.Abnormal, Priority.None, []) { Urgency = tens[second / 10].Urgency, Findings = tens[second / 10].Findings }));

        Expectation read = Read($$"""{ "format": 2, "expect": [{{check}}] }""").Single();
        Expectation saved = Read(ScenarioWriter.Text(new Scenario { Passages = [new(RhythmKind.Sinus, 30)], Checks = [read] }, ".")).Single();

        Assert.Equal(passes, read.Check(device, 30).Passed);
        Assert.Equal(read.Check(device, 30), saved.Check(device, 30));
    }

    // The device had vt from 10 to 20 s, vf from 20 to 30 s and from 31 s on, and in vt a rate of 150 and a red sound.
    [Theory]
    [InlineData("""{ "alarm": ["vt", "vf"], "from_s": 5, "within_s": 5, "stays_to_s": 30 }""", true)]
    [InlineData("""{ "alarm": ["vt", "vf"], "from_s": 5, "within_s": 4.9, "stays_to_s": 30 }""", false)]
    [InlineData("""{ "alarm": ["vt", "vf"], "from_s": 5, "within_s": 30, "stays": true }""", false)]
    [InlineData("""{ "alarm": "vt", "from_s": 5, "within_s": 5, "stays_to_s": 20.1 }""", false)]
    [InlineData("""{ "alarm": "vf", "from_s": 32, "within_s": 1, "stays": true }""", true)]
    [InlineData("""{ "alarm": "vf", "from_s": 32, "within_s": 1, "stays_to_s": 41 }""", false)]
    [InlineData("""{ "alarm": "asystole", "within_s": 30, "stays": true }""", false)]
    [InlineData("""{ "heart_rate": [70, 80], "to_s": 10 }""", true)]
    [InlineData("""{ "heart_rate": [70, 80], "to_s": 11 }""", false)]
    [InlineData("""{ "heart_rate": 150, "during": "vt", "to_s": 19 }""", true)]
    [InlineData("""{ "heart_rate": [0, 400], "from_s": 25 }""", false)]
    [InlineData("""{ "heart_rate": "unknown", "from_s": 25 }""", true)]
    [InlineData("""{ "no_heart_rate": [40, 100], "from_s": 11 }""", true)]
    [InlineData("""{ "no_heart_rate": [40, 100], "from_s": 11.2, "to_s": 11.8 }""", false)]
    [InlineData("""{ "no_verdict": "normal", "during": "high" }""", true)]
    [InlineData("""{ "no_verdict": "normal", "during": "asystole" }""", false)]
    [InlineData("""{ "verdict": "normal" }""", false)]
    [InlineData("""{ "st_uv": [90, 110], "lead": "V6" }""", true)]
    [InlineData("""{ "st_uv": [-500, 500], "lead": "I" }""", false)]
    [InlineData("""{ "sound": "any" }""", true)]
    [InlineData("""{ "sound": "medium" }""", false)]
    [InlineData("""{ "no_sound": "high", "to_s": 10 }""", true)]
    [InlineData("""{ "no_sound": "high" }""", false)]
    public void A_check_of_lasting_alarms_or_readings_passes_only_if_it_holds(string check, bool passes)
    {
        var device = new Findings();
        device.SetAlarms(10 * 250, ConditionMask.Vt);
        device.SetAlarms(20 * 250, ConditionMask.Vf);
        device.SetAlarms(30 * 250, 0);
        device.SetAlarms(31 * 250, ConditionMask.Vf);
        device.Readings.AddRange(Enumerable.Range(1, 40).Select(second => second <= 10
            ? new Reading(second, 75, Verdict.Normal, Priority.None, [100, null])
            : new Reading(second, second < 20 ? 150 : null, Verdict.Abnormal, Priority.High, [100, null])));

        Assert.Equal(passes, Read($$"""{ "format": 2, "expect": [{{check}}] }""").Single().Check(device, 40).Passed);
    }

    [Theory]
    [InlineData("", "at least one check")]
    [InlineData("7", "check 1: it must be an object")]
    [InlineData("""{ "alarm": "vt" }, { "alram": "vt" }""", "check 2: it needs \"alarm\"")]
    [InlineData("""{ "alarm": "vt", "within": 10 }""", "'within' does not belong")]
    [InlineData("""{ "alarm": "vt", "no_alarm": "vf" }""", "'no_alarm' does not belong")]
    [InlineData("""{ "alarm": "vt", "alarm": "vf" }""", "twice")]
    [InlineData("""{ "no_alarm": "asystol" }""", "'asystol' is not an alarm")]
    [InlineData("""{ "no_alarm": [] }""", "a name in quotes")]
    [InlineData("""{ "no_alarm": "\ud800" }""", "half a character")]
    [InlineData("""{ "alarm": "vt", "within_s": "10" }""", "must be a number")]
    [InlineData("""{ "alarm": "vt", "within_s": 1e999 }""", "must be a number")]
    [InlineData("""{ "alarm": "vt", "within_s": 1,5 }""", "line 1: this is not JSON")]
    [InlineData("""{ "alarm": "vt", "within_s": 5, "to_s": 9 }""", "not both")]
    [InlineData("""{ "no_alarm": "vt", "from_s": 9, "to_s": 9 }""", "end after it begins")]
    [InlineData("""{ "beats": "V", "at_least": 0 }""", "above 0")]
    [InlineData("""{ "beats": "V", "at_least": 1.5 }""", "whole number")]
    [InlineData("""{ "beats": "X", "at_least": 1 }""", "not a kind of beat")]
    public void A_check_that_is_wrong_is_refused_by_name(string check, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read($$"""{ "format": 1, "expect": [{{check}}] }""")).Message);

    [Theory]
    [InlineData("""{ "expect": [] }""", "needs \"format\": 2")]
    [InlineData("""{ "format": 3, "checks": [] }""", "has format 3")]
    public void Another_format_is_refused(string text, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void A_damaged_file_gives_checks_or_one_clear_line()
    {
        var random = new Random(3);
        byte[] good = File.ReadAllBytes(Frozen);
        int refused = 0;
        for (int round = 0; round < 400; round++)
        {
            byte[] bytes = [.. good];
            bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : good[random.Next(good.Length)];
            File.WriteAllBytes(_folder.File("e.json"), bytes);
            if (Record.Exception(() => ScenarioFile.Read(_folder.File("e.json")).Checks) is { } exception)
            {
                Assert.DoesNotContain('\n', Assert.IsType<InputException>(exception).Message);
                refused++;
            }
        }

        Assert.InRange(refused, 100, 399);
    }

    private IReadOnlyList<Expectation> Read(string text)
    {
        File.WriteAllText(_folder.File("e.json"), text);
        return ScenarioFile.Read(_folder.File("e.json")).Checks;
    }
}
