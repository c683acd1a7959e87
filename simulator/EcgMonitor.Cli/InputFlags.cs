using System.CommandLine;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Cli;

/// <summary>The flags of every command that reads ECG files.</summary>
internal sealed class InputFlags
{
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

    public InputOptions Input(ParseResult parsed) =>
        new(parsed.GetValue(_rate), parsed.GetValue(_unit), parsed.GetValue(_leads)?.Split(',', StringSplitOptions.TrimEntries));

    public Mains Mains(ParseResult parsed) => parsed.GetValue(_mains) switch
    {
        "50" => Analysis.Mains.Hz50,
        "60" => Analysis.Mains.Hz60,
        _ => Analysis.Mains.Either,
    };
}
