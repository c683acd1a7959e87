using System.CommandLine;
using System.CommandLine.Parsing;

namespace EcgMonitor.Cli;

/// <summary>Says in one line what is wrong with a command line.</summary>
internal static class Usage
{
    public static string? Fault(ParseResult parsed) =>
        parsed.Errors.Count > 0 && parsed.CommandResult.Command.Subcommands is [_, ..] commands ? NoCommand(parsed, commands)
        : UnknownFlag(parsed) is { } flag ? $"{flag} is not a flag of this command."
        : parsed.Errors is [var first, ..] ? Words(first)
        : null;

    /// <summary>The parser's own words for a bad number name a .NET type.</summary>
    private static string Words(ParseError error) =>
        error.SymbolResult is OptionResult { Option: var flag, Tokens: [var value] } && error.Message.Contains(flag.ValueType.ToString(), StringComparison.Ordinal)
            ? $"{flag.Name} needs a {(flag.ValueType == typeof(int) ? "whole number" : "number")}, not '{value.Value}'."
            : error.Message;

    private static string NoCommand(ParseResult parsed, IEnumerable<Command> commands) =>
        (parsed.UnmatchedTokens is [var word, ..] ? $"'{word}' is not a command. " : "") + $"Give one of {string.Join(", ", commands.Select(command => command.Name))}.";

    /// <summary>The parser takes a mistyped flag for an input, and the command would then run without it.</summary>
    private static string? UnknownFlag(ParseResult parsed) =>
        parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value).Concat(parsed.Errors.Count > 0 ? parsed.UnmatchedTokens : [])
            .FirstOrDefault(word => word is ['-', _, ..] && !Path.Exists(word) && !File.Exists(word + ".hea"));
}
