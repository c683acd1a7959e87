using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Review;

namespace EcgMonitor.Cli.Review;

/// <summary>The INPUT... argument of the review commands, with the flags that go with it.</summary>
internal sealed class EcgInputs
{
    private readonly Argument<string[]> _paths = new("INPUT") { Description = "Records, files or folders.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<bool> _json = InputFlags.JsonFlag();

    public EcgInputs(Command command)
    {
        command.Add(_paths);
        command.Add(_json);
        Flags = new InputFlags(command);
    }

    public InputFlags Flags { get; }

    public bool Json(ParseResult parsed) => parsed.GetValue(_json);

    public IReadOnlyList<Input> Expand(ParseResult parsed) => InputList.Expand(parsed.GetRequiredValue(_paths));

    /// <summary>Prints each input's result in order, as text or as a line of JSON, and gives the exit code.</summary>
    public int Print<T>(Terminal terminal, ParseResult parsed, IReadOnlyList<Outcome<T>> outcomes, Func<Input, T, object> json, Action<Input, T> text)
        where T : class
    {
        terminal.WarnOfEach(outcomes.Select(outcome => (outcome.Input.Name, outcome.Warnings)));
        foreach ((Input input, T? result, _, string? error) in outcomes)
        {
            if (Json(parsed))
            {
                terminal.Json(result is null ? new { input.Name, Error = error } : json(input, result));
            }
            else if (result is not null)
            {
                text(input, result);
            }
        }

        return terminal.Finish([.. outcomes.Select(outcome => outcome.Error).OfType<string>()]);
    }
}
