using System.Globalization;
using System.Text.Json;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>An object of a scenario file. Its errors name the file, the line, the value and the cause. A null counts as a missing key.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, JsonPart> _values = [];
    private readonly string _path;
    private readonly string? _place;
    private readonly int _line;

    /// <summary><paramref name="place"/> is such as "check 2".</summary>
    public Fields(JsonPart part, string path, string? place = null)
    {
        (_path, _place, _line) = (path, place, part.Line);
        foreach (JsonPart member in part.Kind == JsonTokenType.StartObject ? part.Parts : throw Error($"it must be an object, in {{ and }}, not {part.Shown}."))
        {
            if (!_values.TryAdd(member.Key!, member))
            {
                throw Error($"{InputFile.Quote(member.Key!)} is there twice.", member);
            }
        }
    }

    public JsonPart? this[string key] => _values.TryGetValue(key, out JsonPart? value) && value.Kind != JsonTokenType.Null ? value : null;

    public InputException Error(string problem, JsonPart? at = null) => new($"{_path}, line {at?.Line ?? _line}{(_place is null ? "" : $", {_place}")}: {problem}");

    public InputException Missing(string key) => Error($"it needs \"{key}\".");

    public void Allow(params string[] keys)
    {
        if (_values.Keys.Except(keys).FirstOrDefault() is { } unknown)
        {
            throw Error($"{InputFile.Quote(unknown)} does not belong here. The keys are {string.Join(", ", keys)}.", _values[unknown]);
        }
    }

    public Fields? Object(string key) => this[key] is { } part ? new Fields(part, _path, key) : null;

    /// <summary>Reads a list of objects, each known by <paramref name="noun"/> and its number.</summary>
    public T[] Objects<T>(string key, string noun, Func<Fields, T> read) => this[key] switch
    {
        null => [],
        { Kind: JsonTokenType.StartArray, Parts: [_, ..] parts } => [.. parts.Select((part, index) => read(new Fields(part, _path, $"{noun} {index + 1}")))],
        var other => throw Wrong(key, $"a list of at least one {noun}", other),
    };

    public string? Text(string key) => this[key] switch
    {
        null => null,
        { Kind: JsonTokenType.String } text => text.Text,
        var other => throw Wrong(key, "text in quotes", other),
    };

    public bool Flag(string key) => this[key] switch
    {
        null or { Kind: JsonTokenType.False } => false,
        { Kind: JsonTokenType.True } => true,
        var other => throw Wrong(key, "true or false", other),
    };

    public double? Number(string key, double least = 0, double most = int.MaxValue) => this[key] is { } part ? Number(key, part, least, most) : null;

    public int? Count(string key, int least = 0, int most = int.MaxValue) =>
        Number(key, least, most) is not { } number ? null : double.IsInteger(number) ? (int)number : throw Wrong(key, "a whole number", this[key]!);

    /// <summary>A list of two numbers, or one number that stands for both.</summary>
    public (double First, double Second)? Pair(string key, double least, double most) => Items(key) switch
    {
        null => null,
        { Count: 1 or 2 } items => (Number(key, items[0], least, most), Number(key, items[^1], least, most)),
        _ => throw Wrong(key, "a number, or a list of two", this[key]!),
    };

    /// <summary>One name or a list of them, each looked up whatever its case. <paramref name="noun"/> is such as "an alarm".</summary>
    public (string Name, T Value)[]? Names<T>(string key, string noun, IEnumerable<(string Name, T Value)> known) => Items(key) switch
    {
        null => null,
        [_, ..] items when items.All(item => item.Kind == JsonTokenType.String) => [.. items.Select(item => Find(item, noun, known))],
        var items => throw Wrong(key, "a name in quotes, or a list of them", items.FirstOrDefault(item => item.Kind != JsonTokenType.String) ?? this[key]!),
    };

    public T Name<T>(string key, string noun, IEnumerable<(string Name, T Value)> known) => Text(key) is null ? throw Missing(key) : Find(this[key]!, noun, known).Value;

    public T Name<T>(string key, string noun)
        where T : struct, Enum => Name(key, noun, Enum.GetValues<T>().Select(value => (Spelling.Of(value), value)));

    private IReadOnlyList<JsonPart>? Items(string key) => this[key] is not { } part ? null : part.Kind == JsonTokenType.StartArray ? part.Parts : [part];

    private (string Name, T Value) Find<T>(JsonPart word, string noun, IEnumerable<(string Name, T Value)> known) =>
        known.FirstOrDefault(each => each.Name.Equals(word.Text, StringComparison.OrdinalIgnoreCase)) is { Name: not null } found
            ? found
            : throw Error($"{word.Shown} is not {noun}. There are {string.Join(", ", known.Select(each => each.Name))}.", word);

    private double Number(string key, JsonPart part, double least, double most) =>
        part.Kind == JsonTokenType.Number && double.Parse(part.Text, CultureInfo.InvariantCulture) is var value && value >= least && value <= most
            ? value
            : throw Wrong(key, $"a number {(most == int.MaxValue ? $"of {least} or more" : $"from {least} to {most}")}{(part.Kind == JsonTokenType.String ? ", without quotes" : "")}", part);

    private InputException Wrong(string key, string wanted, JsonPart found) => Error($"\"{key}\" must be {wanted}, not {found.Shown}.", found);
}
