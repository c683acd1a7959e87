using System.CommandLine;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Cli;

/// <summary>The flags of every command that reads ECG files.</summary>
internal sealed class InputFlags
{
    private const int NamesInALine = 9;

    private readonly Option<double?> _rate = new("--fs") { Description = "Samples a second, where the file does not say." };
    private readonly Option<string?> _unit = new("--unit") { Description = "uV, mV or V, or the size of a step such as 4.88uV, where the file does not say." };
    private readonly Option<string?> _leads = new("--leads") { Description = "Leads to use, by name or number (II,V5 or 3=II), or names for unnamed columns in order." };
    private readonly Option<string?> _mains = new Option<string?>("--mains") { Description = "The mains frequency. The default copes with either." }
        .AcceptOnlyFromAmong("50", "60");

    public InputFlags(Command command)
    {
        command.Add(_rate);
        command.Add(_unit);
        command.Add(_leads);
        command.Add(_mains);
    }

    public static Option<bool> JsonFlag() => new("--json") { Description = "Print JSON, one object a line." };

    /// <summary>A flag that takes one of many names. As its placeholder they would widen the whole of --help, so its description lists them.</summary>
    public static Option<string?> Choice(string name, string description, IEnumerable<string> values)
    {
        string[] names = [.. values];
        var flag = new Option<string?>(name) { Description = $"{description}:\n{string.Join(",\n", names.Chunk(NamesInALine).Select(line => string.Join(", ", line)))}.", HelpName = "NAME" };
        flag.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !names.Contains(token.Value))
            {
                result.AddError($"{name} takes one of {string.Join(", ", names)}, not '{token.Value}'.");
            }
        });
        return flag;
    }

    public InputOptions Input(ParseResult parsed) =>
        new(parsed.GetValue(_rate), parsed.GetValue(_unit), parsed.GetValue(_leads)?.Split(',', StringSplitOptions.TrimEntries));

    public Mains Mains(ParseResult parsed) => parsed.GetValue(_mains) switch
    {
        "50" => Analysis.Mains.Hz50,
        "60" => Analysis.Mains.Hz60,
        _ => Analysis.Mains.Either,
    };
}
