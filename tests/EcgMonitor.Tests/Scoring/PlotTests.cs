using System.Xml.Linq;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.Scoring;

public class PlotTests
{
    private const string Markup = "<script>\"a\" & 'b'</script>";

    [Fact]
    public void Users_text_stays_text()
    {
        var strip = new EcgStrip(Markup, new MemoryEcg("", 100, [Markup], [new float[100]])) { Labels = [new StripLabel(0.5, Markup)], RowNames = [Markup] };
        var chart = new LineChart(Markup, new Axis(Markup), new Axis(Markup), [new Series(Markup, [(0, 0), (1, 1)])]);

        var drawing = XElement.Parse(Svg.Stack(Markup + "\0\ud800", [strip.Draw(), chart.Draw()]).ToString());

        Assert.DoesNotContain(drawing.Descendants(), element => element.Name.LocalName == "script");
        Assert.Equal(8, drawing.Descendants().Count(element => !element.HasElements && element.Value == Markup));
    }

    [Theory]
    [InlineData]
    [InlineData(5.0)]
    [InlineData(0.0, 0.0)]
    [InlineData(double.NaN, double.PositiveInfinity)]
    [InlineData(-1e9, double.NaN, 1e-9)]
    public void Empty_flat_and_invalid_data_give_only_finite_coordinates(params double[] values)
    {
        var chart = new LineChart("", new Axis(""), new Axis("", Min: 0), [new Series("", [.. values.Select(v => (v, v))], SeriesStyle.LineAndDots)]);
        var strip = new EcgStrip("", new MemoryEcg("", 250, ["II"], [[.. values.Select(v => (float)v)]]));

        Assert.DoesNotMatch("NaN|Infinity", chart.Draw().ToString() + strip.Draw());
    }

    [Fact]
    public void An_axis_grows_to_round_numbers() =>
        Assert.Equal(["0", "20", "40", "60", "80", "100"], new Axis("").Fit([3, 87], 0, 100).Ticks.Select(tick => tick.Label));

    [Fact]
    public void A_millivolt_is_ten_millimetres_and_a_second_twenty_five()
    {
        string drawing = new EcgStrip("", new MemoryEcg("", 1, ["II"], [[0, 1000, 0]])) { PixelsPerMm = 1 }.Draw().ToString();

        Assert.Contains("M64,43 89,33 114,43", drawing);
    }
}
