using System.CommandLine;
using EcgMonitor.Analysis.Pacing;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli;

/// <summary>The operator's paced setting, on the command line.</summary>
internal sealed class PacedFlag
{
    private readonly Option<string?> _flag = new Option<string?>("--paced") { Description = "Whether the patient has a pacemaker. Automatic by default." }
        .AcceptOnlyFromAmong([.. Enum.GetValues<PacedSetting>().Select(Spelling.Of)]);

    public PacedFlag(Command command) => command.Add(_flag);

    /// <summary>Null if it was not given.</summary>
    public PacedSetting? Given(ParseResult parsed) => parsed.GetValue(_flag) is { } name ? Enum.Parse<PacedSetting>(name, ignoreCase: true) : null;

    public PacedSetting Value(ParseResult parsed) => Given(parsed) ?? PacedSetting.Automatic;
}
