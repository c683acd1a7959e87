using System.Globalization;
using System.Net;
using System.Text;

namespace EcgMonitor.Evaluation.Plots;

/// <summary>Colours that stay apart for readers with the common kinds of colour blindness (Okabe and Ito's, darkened for text).</summary>
internal static class Colours
{
    public const string Ink = "#1a1a1a";
    public const string Muted = "#5f6368";
    public const string Grid = "#e3e3e3";
    public const string Blue = "#0072b2";
    public const string Red = "#c43e00";
    public const string Green = "#007a59";
    public const string Purple = "#a8508a";
    public const string Amber = "#a87400";

    public static IReadOnlyList<string> Series { get; } = [Blue, Red, Green, Purple, Amber, Muted];
}

internal enum Anchor
{
    Start,
    Middle,
    End,
}

/// <summary>A drawing in pixels, y downward. Its text is a whole SVG file, and can also stand inside HTML. All strings are escaped.</summary>
internal sealed class Svg(double width, double height, string description)
{
    private readonly StringBuilder _body = new();

    public double Width => width;

    public double Height => height;

    /// <summary>Text that stays text in XML and HTML, between tags and in quoted attributes.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c)));

    /// <summary>Drawings one below the other.</summary>
    public static Svg Stack(string description, IReadOnlyList<Svg> parts)
    {
        var whole = new Svg(parts.Select(part => part.Width).DefaultIfEmpty(1).Max(), Math.Max(1, parts.Sum(part => part.Height)), description);
        double y = 0;
        foreach (Svg part in parts)
        {
            whole.Place(part, 0, y);
            y += part.Height;
        }

        return whole;
    }

    public void Place(Svg part, double x, double y) => Add($"<g transform=\"translate({N(x)} {N(y)})\">{part._body}</g>");

    public void Line(double x1, double y1, double x2, double y2, string colour, double thickness = 1) => Path([(x1, y1), (x2, y2)], colour, thickness);

    public void Rect(double x, double y, double rectWidth, double rectHeight, string colour, double opacity = 1) =>
        Add($"<rect x=\"{N(x)}\" y=\"{N(y)}\" width=\"{N(rectWidth)}\" height=\"{N(rectHeight)}\" fill=\"{Escape(colour)}\" fill-opacity=\"{N(opacity)}\"/>");

    public void Dot(double x, double y, double radius, string colour) => Add($"<circle cx=\"{N(x)}\" cy=\"{N(y)}\" r=\"{N(radius)}\" fill=\"{Escape(colour)}\"/>");

    /// <summary>Text with its baseline at <paramref name="y"/>; upright text reads from bottom to top.</summary>
    public void Text(double x, double y, string text, Anchor anchor = Anchor.Start, string colour = Colours.Ink, double size = 12, bool bold = false, bool upright = false)
    {
        string style = (bold ? " font-weight=\"bold\"" : "") + (upright ? $" transform=\"rotate(-90 {N(x)} {N(y)})\"" : "");
        string side = anchor.ToString().ToLowerInvariant();
        Add($"<text x=\"{N(x)}\" y=\"{N(y)}\" text-anchor=\"{side}\" fill=\"{Escape(colour)}\" font-size=\"{N(size)}\"{style}>{Escape(text)}</text>");
    }

    /// <summary>A line through the points, broken where one is not finite.</summary>
    public void Path(IEnumerable<(double X, double Y)> points, string colour, double thickness = 1)
    {
        var data = new StringBuilder();
        bool penDown = false;
        foreach ((double x, double y) in points)
        {
            bool valid = double.IsFinite(x) && double.IsFinite(y);
            if (valid)
            {
                data.Append(penDown ? ' ' : 'M').Append(CultureInfo.InvariantCulture, $"{x:0.#},{y:0.#}");
            }

            penDown = valid;
        }

        Add($"<path d=\"{data}\" fill=\"none\" stroke=\"{Escape(colour)}\" stroke-width=\"{N(thickness)}\" stroke-linejoin=\"round\"/>");
    }

    public void Png(double x, double y, double imageWidth, double imageHeight, byte[] png) => Add(
        $"<image x=\"{N(x)}\" y=\"{N(y)}\" width=\"{N(imageWidth)}\" height=\"{N(imageHeight)}\" preserveAspectRatio=\"none\" "
        + $"href=\"data:image/png;base64,{Convert.ToBase64String(png)}\"/>");

    public override string ToString() =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{N(width)}\" height=\"{N(height)}\" viewBox=\"0 0 {N(width)} {N(height)}\" "
        + $"font-family=\"sans-serif\" role=\"img\" aria-label=\"{Escape(description)}\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{_body}</svg>\n";

    private static string N(double value) => value.ToString("0.##", CultureInfo.InvariantCulture);

    private void Add(string element) => _body.Append(element).Append('\n');
}
