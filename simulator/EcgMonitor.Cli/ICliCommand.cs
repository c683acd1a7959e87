using System.CommandLine;

namespace EcgMonitor.Cli;

/// <summary>A command of <c>ecgmon</c>. Its description ends with an example.</summary>
internal interface ICliCommand
{
    Command Build(Terminal terminal);
}

/// <summary>A subcommand of <c>ecgmon evaluate</c>. Its description ends with an example.</summary>
internal interface IEvaluateCommand
{
    Command Build(Terminal terminal);
}

internal static class ExitCode
{
    public const int Done = 0;
    public const int CheckFailed = 1;
    public const int BadInput = 2;
}
