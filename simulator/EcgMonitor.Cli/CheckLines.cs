using EcgMonitor.Simulator;

namespace EcgMonitor.Cli;

internal static class CheckLines
{
    /// <summary>Prints a scenario's checks, each with what was found.</summary>
    public static void Print(this Terminal terminal, IEnumerable<CheckResult> checks)
    {
        foreach (CheckResult check in checks)
        {
            string detail = string.Join($"{Environment.NewLine}        ", check.Detail.Split('\n').Select(Terminal.Printable));
            terminal.Output.WriteLine($"  {(check.Passed ? "pass" : "FAIL")}  {Terminal.Printable(check.Name)}: {detail}");
        }
    }
}
