using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Simulator;

/// <summary>Reads one check of a scenario file.</summary>
internal static class CheckReader
{
    private const int MostBpm = 1000;
    private const int MostStMicrovolts = 30_000;

    private static readonly string[] Common = ["name", "from_s", "within_s", "to_s"];
    private static readonly string[] Kinds =
        ["alarm", "no_alarm", "beats", "heart_rate", "no_heart_rate", "verdict", "no_verdict", "urgency", "no_urgency", "finding", "no_finding", "st_uv", "sound", "no_sound"];

    public static Expectation Read(Fields check)
    {
        string kind = Kinds.FirstOrDefault(key => check[key] is not null) ?? throw check.Error($"it needs \"{string.Join("\", \"", Kinds[..^1])}\" or \"{Kinds[^1]}\".");
        string[] own = kind switch
        {
            "alarm" => ["stays", "stays_to_s"],
            "no_alarm" => [],
            "beats" => ["at_least", "at_most"],
            "st_uv" => ["lead", "during"],
            _ => ["during"],
        };
        check.Allow([kind, .. own, .. Common]);
        string? name = check.Text("name") is { Length: > 0 } given ? given : null;
        double from = check.Number("from_s") ?? 0;
        double? to = End(check, from);
        return kind switch
        {
            "alarm" => Alarm(check, name, from, to),
            "no_alarm" => new NoAlarmExpectation(name, from, to, Alarms(check, kind)!),
            "beats" => Beats(check, name, from, to),
            _ => OfReadings(check, kind, name, from, to) with { Forbids = kind.StartsWith("no_", StringComparison.Ordinal), During = Alarms(check, "during") },
        };
    }

    private static double? End(Fields check, double from) => (check.Number("within_s"), check.Number("to_s")) switch
    {
        (not null, not null) => throw check.Error("give \"within_s\" or \"to_s\", not both."),
        var (within, to) when (to ?? from + within) is var end && !(end <= from) => end,
        var (within, to) => throw check.Error($"its span must end after it begins, but runs from {from} to {to ?? from + within} s."),
    };

    private static Expectation Alarm(Fields check, string? name, double from, double? to)
    {
        double? staysTo = check.Number("stays_to_s", least: to ?? from);
        return !check.Flag("stays") && staysTo is null ? new AlarmExpectation(name, from, to, Alarms(check, "alarm")!)
            : new LastingAlarmExpectation(name, from, to ?? throw check.Error("an alarm that stays needs \"within_s\" or \"to_s\", by when it must have come."), staysTo, Alarms(check, "alarm")!);
    }

    private static BeatExpectation Beats(Fields check, string? name, double from, double? to)
    {
        (int least, int? most) = (check.Count("at_least") ?? 0, check.Count("at_most"));
        return (least == 0 && most is null) || least > most
            ? throw check.Error("it needs \"at_least\" above 0, or \"at_most\", or both in that order.")
            : new BeatExpectation(name, from, to, check.Name<BeatKind?>("beats", "a kind of beat", [.. Enum.GetValues<BeatKind>().Select(kind => (kind.Letter(), (BeatKind?)kind)), ("any", null)]), least, most);
    }

    private static ReadingExpectation OfReadings(Fields check, string kind, string? name, double from, double? to) => kind switch
    {
        "heart_rate" or "no_heart_rate" => new RateExpectation(
            name, from, to, check[kind] is { Kind: JsonTokenType.String } word && word.Text.Equals("unknown", StringComparison.OrdinalIgnoreCase) ? null : Band(check, kind, 0, MostBpm)),
        "verdict" or "no_verdict" => new VerdictExpectation(name, from, to, Members<Verdict>(check, kind, "a verdict", Spelling.Of)),
        "urgency" or "no_urgency" => new UrgencyExpectation(name, from, to, Members<Urgency>(check, kind, "an urgency", Spelling.Of)),
        "finding" or "no_finding" => new FindingExpectation(name, from, to, Members<Finding>(check, kind, "a finding", TriageText.Name)),
        "st_uv" => new StExpectation(name, from, to, check.Name("lead", "a lead", StText.Leads.Select(lead => (lead.Name, lead))), Band(check, kind, -MostStMicrovolts, MostStMicrovolts)),
        _ => new SoundExpectation(name, from, to, Priorities(check, kind)),
    };

    private static T[] Members<T>(Fields check, string key, string what, Func<T, string> spell)
        where T : struct, Enum => [.. check.Names(key, what, Enum.GetValues<T>().Select(member => (spell(member), member)))!.Select(each => each.Value)];

    private static Band Band(Fields check, string key, double least, double most)
    {
        (double low, double high) = check.Pair(key, least, most)!.Value;
        return low <= high ? new Band(low, high) : throw check.Error($"\"{key}\" has {low} before {high}. The lower comes first.", check[key]);
    }

    private static Priority[] Priorities(Fields check, string key) =>
    [
        .. check.Names<IReadOnlyList<Priority>>(key, "a priority", [.. SoundExpectation.Any.Select(each => (Spelling.Of(each), (IReadOnlyList<Priority>)[each])), ("any", SoundExpectation.Any)])!
            .SelectMany(each => each.Value),
    ];

    private static AlarmChoice? Alarms(Fields check, string key) =>
        check.Names(key, "an alarm", AlarmChoice.Known) is { } alarms ? AlarmChoice.Of([.. alarms.Select(alarm => alarm.Name)]) : null;
}
