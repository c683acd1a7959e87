using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;
using EcgMonitor.Records.Text;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Hil;

/// <summary>Reads the scenario of <c>--expect</c>. It refuses whatever it does not know, for a misspelt check must not pass by being ignored.</summary>
internal static class ExpectationFile
{
    public const int Format = 1;

    private const int MaxBytes = 1 << 20;

    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private static readonly Dictionary<string, int> Groups = new()
    {
        ["any"] = ConditionMask.All,
        ["high"] = ConditionMask.High,
        ["medium"] = ConditionMask.Medium,
        ["low"] = ConditionMask.Low,
    };

    public static IReadOnlyList<Expectation> Read(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (stream.Length > MaxBytes)
        {
            throw new InputException($"{path}: larger than the 1 MB that a scenario may have.");
        }

        using var file = new TextFile(path, stream);
        string text = file.ReadToEnd();
        if (file.IsLegacy || text.Contains('\uFFFD'))
        {
            throw new InputException($"{path}: it has letters that are not Unicode. Save it as UTF-8.");
        }

        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            return ReadAll(new Fields(document.RootElement, path));
        }
        catch (JsonException exception)
        {
            throw new InputException($"{path}, line {exception.LineNumber + 1}: this is not JSON. A scenario begins {{ \"format\": 1, \"expect\": [", exception);
        }
        catch (InvalidOperationException exception)
        {
            throw new InputException($"{path}: a text has a \\u escape that is half a character.", exception);
        }
    }

    private static Expectation[] ReadAll(Fields file)
    {
        if (file.Number("format") is var format and not Format)
        {
            throw file.Error(format is null ? $"it needs \"format\": {Format}." : $"it has format {format}, and this program reads format {Format}.");
        }

        file.Allow("format", "expect");
        return file["expect"] is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() > 0
            ? [.. list.EnumerateArray().Select((entry, index) => ReadOne(new Fields(entry, $"{file.Place}, check {index + 1}")))]
            : throw file.Error("\"expect\" must be a list of at least one check.");
    }

    private static Expectation ReadOne(Fields check)
    {
        string? name = check.Text("name") is { Length: > 0 } given ? given : null;
        double from = check.Number("from_s") ?? 0;
        if (check["alarm"] is not null)
        {
            check.Allow("name", "alarm", "from_s", "within_s", "to_s");
            return new AlarmExpectation(name, from, End(check, from), Alarms(check, "alarm"));
        }

        if (check["no_alarm"] is not null)
        {
            check.Allow("name", "no_alarm", "from_s", "within_s", "to_s");
            return new NoAlarmExpectation(name, from, End(check, from), Alarms(check, "no_alarm"));
        }

        string beats = check.Text("beats") ?? throw check.Error("it needs \"alarm\", \"no_alarm\" or \"beats\".");
        check.Allow("name", "beats", "at_least", "at_most", "from_s", "within_s", "to_s");
        (int least, int? most) = (check.Count("at_least") ?? 0, check.Count("at_most"));
        return (least == 0 && most is null) || least > most
            ? throw check.Error("it needs \"at_least\" above 0, or \"at_most\", or both in that order.")
            : new BeatExpectation(name, from, End(check, from), Kind(check, beats), least, most);
    }

    private static double? End(Fields check, double from) => (check.Number("within_s"), check.Number("to_s")) switch
    {
        (not null, not null) => throw check.Error("give \"within_s\" or \"to_s\", not both."),
        var (within, to) when (to ?? from + within) is var end && !(end <= from) => end,
        _ => throw check.Error("its span must end after it begins."),
    };

    private static BeatKind? Kind(Fields check, string word) => word.Equals("any", StringComparison.OrdinalIgnoreCase)
        ? null
        : Enum.GetValues<BeatKind>().Cast<BeatKind?>().FirstOrDefault(kind => word.Equals(kind!.Value.Letter(), StringComparison.OrdinalIgnoreCase))
            ?? throw check.Error($"{InputFile.Quote(word)} is not a kind of beat. There are N, S, V, Q and any.");

    private static AlarmChoice Alarms(Fields check, string key)
    {
        JsonElement[] items = check[key] is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [check[key]!.Value];
        if (items.Length == 0 || items.Any(item => item.ValueKind != JsonValueKind.String))
        {
            throw check.Error($"\"{key}\" must be a name in quotes, or a list of them.");
        }

        int Mask(string word) => Groups.TryGetValue(word, out int group) ? group
            : ConditionNames.Parse(word) is { } condition ? ConditionMask.Of(condition)
            : throw check.Error($"{InputFile.Quote(word)} is not an alarm. There are {string.Join(", ", ConditionNames.All.Select(c => c.Name()).Concat(Groups.Keys))}.");

        string[] words = [.. items.Select(item => item.GetString()!.Trim().ToLowerInvariant())];
        return new AlarmChoice(words.Aggregate(0, (mask, word) => mask | Mask(word)), string.Join(" or ", words));
    }

    /// <summary>A JSON object, and where it stands, for errors.</summary>
    private sealed class Fields
    {
        private readonly Dictionary<string, JsonElement> _values = [];

        public Fields(JsonElement element, string place)
        {
            Place = place;
            foreach (JsonProperty property in element.ValueKind == JsonValueKind.Object ? element.EnumerateObject() : throw Error("it must be an object, in { and }."))
            {
                if (!_values.TryAdd(property.Name, property.Value))
                {
                    throw Error($"{InputFile.Quote(property.Name)} is there twice.");
                }
            }
        }

        public string Place { get; }

        public JsonElement? this[string key] => _values.TryGetValue(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

        public InputException Error(string problem) => new($"{Place}: {problem}");

        public void Allow(params string[] keys)
        {
            if (_values.Keys.Except(keys).FirstOrDefault() is { } unknown)
            {
                throw Error($"{InputFile.Quote(unknown)} does not belong here. The keys are {string.Join(", ", keys)}.");
            }
        }

        public string? Text(string key) => this[key] switch
        {
            null => null,
            { ValueKind: JsonValueKind.String } text => text.GetString()!.Trim(),
            _ => throw Error($"\"{key}\" must be text in quotes."),
        };

        public double? Number(string key) => this[key] switch
        {
            null => null,
            { ValueKind: JsonValueKind.Number } number when number.GetDouble() is >= 0 and <= int.MaxValue and var value => value,
            _ => throw Error($"\"{key}\" must be a number of 0 or more, without quotes."),
        };

        public int? Count(string key) => Number(key) is not { } number ? null : double.IsInteger(number) ? (int)number : throw Error($"\"{key}\" must be a whole number.");
    }
}
