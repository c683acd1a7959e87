using System.Text.Encodings.Web;
using System.Text.Json;
using EcgMonitor.Records;
using EcgMonitor.Records.Wfdb;

namespace EcgMonitor.Simulator;

/// <summary>Writes a scenario as a file that <see cref="ScenarioFile"/> reads back, or its signal as a WFDB record.</summary>
internal static class ScenarioWriter
{
    private static readonly JsonSerializerOptions Plain = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The file's text, one object a line. The record is named from <paramref name="folder"/>, where the file will lie.</summary>
    public static string Text(Scenario scenario, string folder)
    {
        static string? List(string key, IEnumerable<string> items) => items.Any() ? $"\"{key}\": [\n    {string.Join(",\n    ", items)}\n  ]" : null;

        string? record = scenario.Record is null ? null : Path.GetRelativePath(folder, scenario.Record).Replace(Path.DirectorySeparatorChar, '/');
        string?[] parts =
        [
            $"\"format\": {ScenarioFile.Format}",
            $"\"seed\": {scenario.Seed}",
            $"\"patient\": {Line(("record", record), ("leads", Leads(scenario.Leads)), ("qrs_uv", scenario.QrsMicrovolts), ("p_uv", scenario.PMicrovolts))}",
            List("rhythms", scenario.Passages.Select(Line)),
            List("disturbances", scenario.Disturbances.Select(Line)),
            List("keys", scenario.Keys.Select(Line)),
            List("expect", scenario.Checks.Select(Line)),
        ];
        return $"{{\n  {string.Join(",\n  ", parts.OfType<string>())}\n}}\n";
    }

    /// <summary>Writes RECORD.dat and RECORD.hea, in the steps that the patient has.</summary>
    public static void WriteRecord(Scenario scenario, string record)
    {
        using var patient = new ScriptedPatient(scenario);
        using var samples = new AtomicFile($"{record}.dat");
        var writer = new WfdbWriter(samples.Stream, patient.LeadNames, 24, ScriptedPatient.StepMicrovolts);
        patient.ReadBlocks(writer.Write);
        AtomicFile.WriteText($"{record}.hea", writer.Header(Path.GetFileName(record), patient.SampleRateHz));
        samples.Commit();
    }

    private static string Line(Passage each) => Line(
        ("rhythm", Spelling.Of(each.Rhythm)), ("for_s", each.Seconds), ("bpm", Pair(each.Bpm)), ("atrial_bpm", Pair(each.AtrialBpm)), ("gain", Pair(each.Gain)),
        ("uv", Pair(each.Microvolts)), ("st_uv", Pair(each.StMicrovolts)), ("p_uv", each.PMicrovolts), ("pr_ms", each.PrMs), ("qrs_ms", each.QrsMs), ("every", each.Every));

    private static string Line(Disturbance each) => Line(
        ("kind", Spelling.Of(each.Kind)), ("leads", Leads(each.Leads)), ("from_s", each.FromSeconds), ("for_s", each.Seconds), ("every_s", each.EverySeconds),
        ("until_s", each.UntilSeconds), ("uv", each.Microvolts), ("hz", each.Hertz));

    private static string Line(KeyPress each) =>
        Line([("key", Spelling.Of(each.Key)), ("at_s", each.AtSeconds), .. each.Key == Key.SetLimit ? [("limit", Spelling.Of(each.Limit)), ("value", each.Value)] : Array.Empty<(string, object?)>()]);

    private static string Line(Expectation check)
    {
        string no = check is ReadingExpectation { Forbids: true } ? "no_" : "";
        (string, object?)[] own = check switch
        {
            AlarmExpectation each => [("alarm", each.Alarms.Names)],
            LastingAlarmExpectation each => [("alarm", each.Alarms.Names), each.StaysToSeconds is { } end ? ("stays_to_s", end) : ("stays", true)],
            NoAlarmExpectation each => [("no_alarm", each.Alarms.Names)],
            BeatExpectation each => [("beats", each.Kind?.Letter() ?? "any"), ("at_least", each.AtLeast), ("at_most", each.AtMost)],
            RateExpectation each => [($"{no}heart_rate", each.Bpm is var (low, high) ? Pair(new Ramp(low, high)) : "unknown")],
            VerdictExpectation each => [($"{no}verdict", each.Verdicts.Select(Spelling.Of))],
            UrgencyExpectation each => [($"{no}urgency", each.Urgencies.Select(Spelling.Of))],
            FindingExpectation each => [($"{no}finding", each.Findings.Select(TriageText.Name))],
            StExpectation each => [("st_uv", Pair(new Ramp(each.Microvolts.Low, each.Microvolts.High))), ("lead", each.Lead.Name)],
            _ => [($"{no}sound", ((SoundExpectation)check).Priorities.Select(Spelling.Of))],
        };
        return Line([("name", check.Name), .. own, ("during", (check as ReadingExpectation)?.During?.Names), ("from_s", check.FromSeconds), ("to_s", check.ToSeconds)]);
    }

    private static string Line(params (string Key, object? Value)[] fields) =>
        $"{{ {string.Join(", ", fields.Where(field => field.Value is not null).Select(field => $"\"{field.Key}\": {JsonSerializer.Serialize(field.Value, Plain)}"))} }}";

    private static object? Pair(Ramp? ramp) => ramp is not var (from, to) ? null : from == to ? from : new[] { from, to };

    private static string[]? Leads(int? mask) => mask is { } leads ? [.. LeadMask.Leads(leads).Select(lead => lead.ToString())] : null;
}
