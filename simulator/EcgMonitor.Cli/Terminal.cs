using System.Text.Json;
using System.Text.Json.Serialization;
using Spectre.Console;

namespace EcgMonitor.Cli;

/// <summary>Where a command prints. Results go to standard output; progress, warnings and errors to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private static readonly JsonSerializerOptions JsonOptions = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    private readonly Lazy<IAnsiConsole> _results = new(() => CreateConsole(output));
    private readonly Lazy<IAnsiConsole> _progress = new(() => CreateConsole(error));

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>For tables. Pass users' text as <see cref="Text"/>, never as markup.</summary>
    public IAnsiConsole Results => _results.Value;

    /// <summary>Prints one JSON object on one line, with snake_case keys.</summary>
    public void Json(object value) => output.WriteLine(JsonSerializer.Serialize(value, JsonOptions));

    public void Warn(string message) => error.WriteLine($"ecgmon: warning: {Printable(message)}");

    public void Fail(string message) => error.WriteLine($"ecgmon: {Printable(message)}");

    /// <summary>Keeps a file's text from steering the terminal or breaking the line.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>Runs work that reports the fraction done, with a bar if standard error is a terminal.</summary>
    public T WithProgress<T>(string title, Func<Action<double>, T> work)
    {
        if (error != Console.Error || Console.IsErrorRedirected)
        {
            return work(_ => { });
        }

        return _progress.Value.Progress().AutoClear(true).Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape(Printable(title)), maxValue: 1);
            return work(fraction => task.Value = fraction);
        });
    }

    private static IAnsiConsole CreateConsole(TextWriter writer)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) });
        if (!console.Profile.Out.IsTerminal)
        {
            console.Profile.Width = 160;
            console.Profile.Capabilities.Ansi = false;
        }

        return console;
    }
}
