using System.Globalization;
using EcgMonitor.Evaluation.Plots;

namespace EcgMonitor.Review.Report;

/// <summary>Markup. It is made only from a template whose holes are escaped, so a file's text cannot become markup.</summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>A hole may hold text, a number, other markup, a drawing, or a sequence of markup.</summary>
    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Hole)]));

    /// <summary>One of the program's own embedded files.</summary>
    public static Html Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name)!);
        return new Html(reader.ReadToEnd());
    }

    /// <summary>A table whose first <paramref name="textColumns"/> columns hold text and whose others hold numbers.</summary>
    public static Html Table(IEnumerable<string> headings, IEnumerable<IEnumerable<object>> rows, int textColumns = 1)
    {
        string Side(int column) => column < textColumns ? "text" : "number";
        return Of($"""
            <table><thead><tr>{headings.Select((heading, column) => Of($"<th class=\"{Side(column)}\">{heading}</th>"))}</tr></thead><tbody>
            {rows.Select(row => Of($"<tr>{row.Select((cell, column) => Of($"<td class=\"{Side(column)}\">{cell}</td>"))}</tr>\n"))}</tbody></table>
            """);
    }

    /// <summary>Figures in boxes: a name, the figure with its unit, and a remark.</summary>
    public static Html Tiles(params IEnumerable<(string Name, string Value, string Unit, string Remark)> tiles) => Of($"""
        <dl class="tiles">{tiles.Select(tile => Of(
            $"<div><dt>{tile.Name}</dt><dd><b>{tile.Value}</b> {(tile.Value == Words.None ? "" : tile.Unit)}</dd><dd class=\"remark\">{tile.Remark}</dd></div>\n"))}</dl>
        """);

    public static Html Note(string text) => Of($"<p class=\"note\">{text}</p>\n");

    public static Html Figure(Svg drawing) => Of($"<figure>{drawing}</figure>\n");

    public override string ToString() => _markup;

    private static object? Hole(object? value) => value switch
    {
        null or Html or Svg or int or double => value,
        IEnumerable<Html> parts => string.Concat(parts),
        _ => Svg.Escape(value.ToString() ?? ""),
    };
}
