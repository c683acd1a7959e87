using System.CommandLine;

namespace EcgMonitor.Cli;

internal static class Program
{
    public static int Main(string[] args) => Run(args, new Terminal(Console.Out, Console.Error));

    public static int Run(string[] args, Terminal terminal)
    {
        ParseResult parsed = BuildRoot(terminal).Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Usage.Fault(parsed) is { } fault)
        {
            terminal.Fail($"{fault} See --help.");
            return ExitCode.BadInput;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception exception) when (Job.IsBadInput(Cause(exception)))
        {
            terminal.Fail(Cause(exception).Message);
            return ExitCode.BadInput;
        }
    }

    public static RootCommand BuildRoot(Terminal terminal)
    {
        var evaluate = new Command("evaluate", "Score the firmware against reference labels.\nExample: ecgmon evaluate beats data/mitdb");
        foreach (IEvaluateCommand command in All<IEvaluateCommand>())
        {
            evaluate.Add(command.Build(terminal));
        }

        var root = new RootCommand("An open bedside ECG monitor and its simulator. Not a certified medical device.\nExample: ecgmon monitor");
        foreach (Command command in All<ICliCommand>().Select(c => c.Build(terminal)).Append(evaluate).OrderBy(c => c.Name, StringComparer.Ordinal))
        {
            root.Add(command);
        }

        return root;
    }

    private static Exception Cause(Exception exception) => exception is AggregateException { InnerException: { } inner } ? Cause(inner) : exception;

    private static IEnumerable<T> All<T>() => Implementations.Of<T>(typeof(Program).Assembly);
}
