using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli;

/// <summary>The flag of every command that runs the synthetic patient when it has no input.</summary>
internal static class ScenarioFlag
{
    public static Option<string?> Create() => InputFlags.Choice("--scenario", "What the synthetic patient does, when there is no input", Scenarios.ByName.Keys);

    public static InputException BesideAnInput() => new("--scenario is for the synthetic patient. Give it or an input, not both.");
}
