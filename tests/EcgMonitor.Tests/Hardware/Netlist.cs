using System.Text.RegularExpressions;

namespace EcgMonitor.Tests.Hardware;

/// <summary>The netlist that KiCad exported from the reference schematic.</summary>
internal static class Netlist
{
    private static readonly string Text = File.ReadAllText(PathOf("kicad/EcgMonitor.net"));

    public static IReadOnlyDictionary<string, Part> Parts { get; } = Regex
        .Matches(Text, """\(comp \(ref "(\w+)"\)\s+\(value "([^"]*)"\).*?\(name "MPN"\) "([^"]*)""", RegexOptions.Singleline)
        .ToDictionary(match => match.Groups[1].Value, match => new Part(match.Groups[2].Value, match.Groups[3].Value));

    public static IReadOnlyList<Pin> Pins { get; } = [.. Text.Split("(net (code").Skip(1).SelectMany(PinsOfNet)];

    public static string PathOf(string name) => Path.Combine(Repo.Root, "hardware", name);

    public static IEnumerable<Pin> PinsOf(string value) => Pins.Where(pin => Parts[pin.Part].Value == value);

    public static IEnumerable<Pin> On(string net) => Pins.Where(pin => pin.Net == net);

    /// <summary>The two-pin parts of one kind (R or C) on a net, each with the net at its other end.</summary>
    public static (string Value, string Net)[] Across(string net, char kind) =>
    [
        .. On(net).Where(pin => pin.Part[0] == kind)
            .Select(pin => (Parts[pin.Part].Value, Pins.Single(other => other.Part == pin.Part && other != pin).Net)),
    ];

    private static IEnumerable<Pin> PinsOfNet(string net)
    {
        // A label that is local to a sheet has the sheet's path before it.
        string name = Regex.Match(net, """\(name "(?:/[^"]*/)?([^"]*)""").Groups[1].Value;
        return Regex.Matches(net, """\(node \(ref "(\w+)"\) \(pin "(\d+)"\)(?: \(pinfunction "([^"]*)"\))?""")
            .Select(match => new Pin(match.Groups[1].Value, int.Parse(match.Groups[2].ValueSpan, provider: null), match.Groups[3].Value.Trim('~', '{', '}'), name));
    }

    public sealed record Part(string Value, string PartNumber);

    public sealed record Pin(string Part, int Number, string Function, string Net);
}
