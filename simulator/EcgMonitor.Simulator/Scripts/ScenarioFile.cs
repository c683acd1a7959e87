using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Simulator;

/// <summary>Reads scenario files. It refuses whatever it does not know, for a misspelt check must not pass by being ignored.</summary>
internal static class ScenarioFile
{
    /// <summary>Format 1 holds checks alone.</summary>
    public const int Format = 2;

    private const int MaxBytes = 1 << 20;
    private const int LongestSeconds = 24 * 3600;
    private const int MostDisturbances = 200;
    private const double ShortestSeconds = 0.004;

    /// <summary>Well inside the chip's range of 400 mV.</summary>
    private const int MostMicrovolts = 100_000;

    /// <summary>Whether an input is a scenario. A result that lies beside its record is not: like any file of a record, it stands for the record.</summary>
    public static bool IsOne(string path) => IsJson(path) && (EcgFiles.HeaderOf(path) is null || ScriptsAPatient(path));

    /// <summary>Whether a file exists and looks like a scenario with rhythms, however wrong it is otherwise.</summary>
    public static bool ScriptsAPatient(string path) =>
        IsJson(path) && new FileInfo(path) is { Exists: true, Length: > 0 and <= MaxBytes } && File.ReadAllText(path).Contains("\"rhythms\"", StringComparison.Ordinal);

    /// <summary>The patient of a scenario that is an input.</summary>
    public static ScriptedPatient Open(string path, InputOptions options) =>
        options != new InputOptions() ? throw new InputException($"{path}: --fs, --unit and --leads are not for a scenario, which says these itself.")
        : Read(path) is { Passages.Count: > 0 } scenario ? new ScriptedPatient(scenario)
        : throw new InputException($"{path}: it has no \"rhythms\", so it is no patient. Checks for another input go to ecgmon hil --expect.");

    /// <summary>The checks of a file that holds nothing else, for a signal from elsewhere.</summary>
    public static IReadOnlyList<Expectation> ReadChecks(string path) => Read(path) is { Passages.Count: 0 } scenario
        ? scenario.Checks
        : throw new InputException($"{path}: it scripts a patient of its own. Give it as the input, without --expect.");

    public static Scenario Read(string path)
    {
        var file = new Fields(JsonPart.Parse(ReadText(path), path), path);
        double format = file.Number("format") ?? throw file.Error($"it needs \"format\": {Format}.");
        if (format is not (1 or Format))
        {
            throw file.Error($"it has format {format}, and this program reads formats 1 and {Format}.", file["format"]);
        }

        if (format == 1 && file["rhythms"] is { } rhythms)
        {
            throw file.Error($"\"rhythms\" needs \"format\": {Format}.", rhythms);
        }

        file.Allow(format == 1 ? ["format", "expect"] : ["format", "seed", "patient", "rhythms", "disturbances", "keys", "expect"]);
        var scenario = new Scenario { Name = Path.GetFileNameWithoutExtension(path), Passages = file.Objects("rhythms", "rhythm", ReadPassage), Checks = file.Objects("expect", "check", CheckReader.Read) };
        if (scenario.Passages.Count > 0)
        {
            return WithPatient(scenario, file, Path.GetDirectoryName(path) ?? "");
        }

        return (file["patient"] ?? file["disturbances"] ?? file["keys"] ?? file["seed"]) is { } stray ? throw file.Error($"\"{stray.Key}\" needs \"rhythms\" beside it.", stray)
            : scenario.Checks.Count == 0 ? throw file.Error($"it needs {(format == 1 ? "" : "\"rhythms\", or ")}\"expect\" with at least one check.")
            : scenario;
    }

    private static bool IsJson(string path) => Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase);

    private static string ReadText(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (stream.Length > MaxBytes)
        {
            throw new InputException($"{path}: larger than the 1 MB that a scenario may have.");
        }

        using var file = new TextFile(path, stream);
        string text = file.ReadToEnd();
        return file.IsLegacy || text.Contains('\uFFFD') ? throw new InputException($"{path}: it has letters that are not Unicode. Save it as UTF-8.") : text.ReplaceLineEndings("\n");
    }

    private static Scenario WithPatient(Scenario scenario, Fields file, string folder)
    {
        double seconds = scenario.Seconds;
        if (seconds > LongestSeconds || file["disturbances"]?.Parts.Count > MostDisturbances)
        {
            throw seconds > LongestSeconds
                ? file.Error($"the rhythms last {seconds} s, and {LongestSeconds} is the most.", file["rhythms"])
                : file.Error($"there are {file["disturbances"]!.Parts.Count} disturbances, and {MostDisturbances} is the most. \"every_s\" repeats one.", file["disturbances"]);
        }

        Fields? patient = file.Object("patient");
        patient?.Allow("record", "leads", "qrs_uv", "p_uv");
        string? record = patient?.Text("record") is { } name ? Path.Combine(folder, name) : null;
        PatientShapes shapes = record is null ? PatientShapes.Drawn : ReadShapes(record, patient!);
        int leads = (patient is null ? null : Leads(patient, shapes.Leads, "a lead of this patient")) ?? shapes.Leads;
        return scenario with
        {
            Seed = file.Count("seed") ?? scenario.Seed,
            Record = record,
            Shapes = shapes,
            Leads = leads,
            QrsMicrovolts = patient?.Number("qrs_uv", 0, MostMicrovolts),
            PMicrovolts = patient?.Number("p_uv", 0, MostMicrovolts),
            Disturbances = file.Objects("disturbances", "disturbance", each => ReadDisturbance(each, leads, seconds)),
            Keys = file.Objects("keys", "key", each => ReadKey(each, seconds)),
        };
    }

    private static PatientShapes ReadShapes(string record, Fields patient)
    {
        try
        {
            return record.Any(char.IsControl) ? throw new InputException($"{patient["record"]!.Shown} has a control character. Write / between folders.") : RecordShapes.Read(record);
        }
        catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException)
        {
            throw patient.Error(exception.Message, patient["record"]);
        }
    }

    private static int? Leads(Fields fields, int among, string noun) =>
        fields.Names("leads", noun, LeadMask.Leads(among).Select(lead => (lead.ToString(), lead))) is { } leads ? LeadMask.Of(leads.Select(lead => lead.Value)) : null;

    /// <summary>A key that the rhythm would ignore is refused.</summary>
    private static string[] KeysOf(RhythmKind rhythm) => rhythm switch
    {
        RhythmKind.Pacs or RhythmKind.Pvcs or RhythmKind.Couplets or RhythmKind.MobitzI or RhythmKind.MobitzIi => [.. KeysOf(RhythmKind.Sinus), "every"],
        <= RhythmKind.TwoToOneBlock => [.. KeysOf(RhythmKind.Svt), "p_uv", "pr_ms"],
        RhythmKind.CompleteBlock => [.. KeysOf(RhythmKind.Svt), .. KeysOf(RhythmKind.Standstill)],
        RhythmKind.CompleteBlockWide or RhythmKind.Vt => [.. KeysOf(RhythmKind.Agonal), .. KeysOf(RhythmKind.Standstill)],
        RhythmKind.Standstill => ["atrial_bpm", "p_uv"],
        RhythmKind.Asystole => [],
        RhythmKind.Agonal => ["bpm", "gain", "qrs_ms"],
        RhythmKind.Svt => [.. KeysOf(RhythmKind.Agonal), "st_uv"],
        RhythmKind.Af or RhythmKind.Flutter => [.. KeysOf(RhythmKind.Svt), "atrial_bpm", "uv"],
        _ => ["bpm", "uv"],
    };

    private static Passage ReadPassage(Fields passage)
    {
        Ramp? Ramp(string key, double least, double most) => passage.Pair(key, least, most) is var (from, to) ? new Ramp(from, to) : default(Ramp?);

        RhythmKind rhythm = passage.Name<RhythmKind>("rhythm", "a rhythm");
        passage.Allow(["rhythm", "for_s", .. KeysOf(rhythm)]);
        return new Passage(rhythm, passage.Number("for_s", ShortestSeconds, LongestSeconds) ?? throw passage.Missing("for_s"))
        {
            Bpm = Ramp("bpm", 1, rhythm switch { >= RhythmKind.Square => 6000, >= RhythmKind.Torsades => 900, _ => 330 }),
            AtrialBpm = Ramp("atrial_bpm", 1, 600),
            Gain = Ramp("gain", 0, 50),
            Microvolts = Ramp("uv", 0, MostMicrovolts),
            StMicrovolts = Ramp("st_uv", -5000, 5000),
            PMicrovolts = passage.Number("p_uv", 0, MostMicrovolts),
            PrMs = passage.Number("pr_ms", 60, 600),
            QrsMs = passage.Number("qrs_ms", 30, 300),
            Every = passage.Count("every", rhythm == RhythmKind.Couplets ? 3 : 2, 1000),
        };
    }

    private static Disturbance ReadDisturbance(Fields each, int fitted, double scenarioSeconds)
    {
        DisturbanceKind kind = each.Name<DisturbanceKind>("kind", "a disturbance");
        string[] own = kind switch { >= DisturbanceKind.Clip => [], DisturbanceKind.Motion or DisturbanceKind.Mains or DisturbanceKind.Wander => ["uv", "hz"], _ => ["uv"] };
        each.Allow(["kind", "leads", "from_s", "for_s", "every_s", "until_s", .. own]);
        double from = Time(each, "from_s", scenarioSeconds) ?? 0;
        double? seconds = each.Number("for_s", ShortestSeconds, LongestSeconds);
        return each["every_s"] is { } every && seconds is null ? throw each.Error("\"every_s\" needs \"for_s\", the length of each repeat.", every)
            : each["until_s"] is { } until && each["every_s"] is null ? throw each.Error("\"until_s\" ends the repeats of \"every_s\". Give a single disturbance \"for_s\".", until)
            : new Disturbance(kind, from, seconds)
            {
                Leads = Leads(each, fitted, "a fitted lead"),
                EverySeconds = each.Number("every_s", seconds ?? 0, LongestSeconds),
                UntilSeconds = each.Number("until_s", from + ShortestSeconds, LongestSeconds),
                Microvolts = kind == DisturbanceKind.Step ? each.Number("uv", -3 * MostMicrovolts, 3 * MostMicrovolts) : each.Number("uv", 0, MostMicrovolts),

                // Above 30 Hz the filter that makes motion would no longer keep the asked size.
                Hertz = each.Number("hz", 0.01, kind == DisturbanceKind.Motion ? 30 : 120),
            };
    }

    private static KeyPress ReadKey(Fields each, double scenarioSeconds)
    {
        var press = new KeyPress(each.Name<Key>("key", "a key"), Time(each, "at_s", scenarioSeconds) ?? throw each.Missing("at_s"));
        if (press.Key != Key.SetLimit)
        {
            each.Allow("key", "at_s");
            return press;
        }

        each.Allow("key", "at_s", "limit", "value");
        Limit limit = each.Name<Limit>("limit", "a limit");
        return press with { Limit = limit, Value = each.Count("value", AlarmLimits.Minimum(limit), AlarmLimits.Maximum(limit)) ?? throw each.Missing("value") };
    }

    private static double? Time(Fields each, string key, double scenarioSeconds) => each.Number(key) is var time && time >= scenarioSeconds
        ? throw each.Error($"\"{key}\" is {time}, but the rhythms end at {scenarioSeconds} s.", each[key])
        : time;
}
