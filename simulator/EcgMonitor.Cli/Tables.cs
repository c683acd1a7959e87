using System.Globalization;
using Spectre.Console;

namespace EcgMonitor.Cli;

/// <summary>Tables of figures, whose cells are plain text and never markup.</summary>
internal static class Tables
{
    /// <summary>Prints a table whose first <paramref name="textColumns"/> columns hold text and whose others hold numbers.</summary>
    public static void Table(this Terminal terminal, string title, IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, int textColumns = 1)
    {
        static Text Cell(string text) => new(Terminal.Printable(text));

        var table = new Table().Border(TableBorder.Simple);
        foreach ((int index, string heading) in headings.Index())
        {
            table.AddColumn(new TableColumn(Cell(heading)) { Alignment = index < textColumns ? Justify.Left : Justify.Right, Padding = new Padding(0, 0, 1, 0) });
        }

        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(Cell));
        }

        terminal.Output.WriteLine(Terminal.Printable(title));
        terminal.Results.Write(table);
    }

    /// <summary>A number with so many decimals, or a dash for none.</summary>
    public static string Number(double? value, int decimals = 0) => value?.ToString($"F{decimals}", CultureInfo.InvariantCulture) ?? "-";

    /// <summary>Prints each warning once, after the names of the inputs that it is about.</summary>
    public static void WarnOfEach(this Terminal terminal, IEnumerable<(string Name, IReadOnlyList<string> Warnings)> inputs)
    {
        foreach (var alike in inputs.SelectMany(input => input.Warnings, (input, warning) => (input.Name, warning)).GroupBy(each => each.warning, each => each.Name))
        {
            terminal.Warn($"{string.Join(", ", alike)}: {alike.Key}");
        }
    }

    /// <summary>Prints the errors of a batch, and gives the exit code.</summary>
    public static int Finish(this Terminal terminal, IReadOnlyList<string> errors)
    {
        foreach (string error in errors)
        {
            terminal.Fail(error);
        }

        return errors.Count > 0 ? ExitCode.BadInput : ExitCode.Done;
    }
}
