using EcgMonitor.Records;
using EcgMonitor.Review.Wavelets;
using EcgMonitor.Simulator;

namespace EcgMonitor.Review.Report;

/// <summary>The report as one HTML file. It has no script and loads nothing.</summary>
internal static class ReportPage
{
    private const string Disclaimer = "Made by a program that is not a certified medical device. A clinician must check every finding against the ECG.";

    public static void Write(TextWriter writer, EcgReport report)
    {
        var strips = new StripSections(report);
        (string Id, string Title, Func<Html> Body)[] sections =
        [
            ("summary", "Summary", new SummarySection(report).Write),
            ("trends", "Trends", new TrendSection(report.Analysis).Write),
            ("ecg", "ECG", strips.Rhythm),
            ("shapes", "Beat shapes", strips.Shapes),
            ("hrv", "Heart rate variability", new HrvSection(report).Write),
            ("wavelet", "Second opinion", () => SecondOpinion(report.FirstMinute.Ecg)),
            ("alarms", "Alarms", strips.Alarms),
        ];
        string channels = report.Analysis.Leads.All(route => route.Kind == RouteKind.Named) ? "" : $" Monitor channels: {LeadMap.Describe(report.Analysis.Leads)}.";
        string version = typeof(ReportPage).Assembly.GetName().Version!.ToString(3);
        writer.Write(Html.Of($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>ECG report: {report.Analysis.Name}</title><link rel="icon" href="data:,">
            <style>{Html.Resource("report.css")}</style></head><body>
            {PaperStrip.Paper()}
            <header><p class="kind">ECG report<span>EcgMonitor {version}</span></p><h1>{report.Analysis.Name}</h1>
            <p>Read as {report.Analysis.Read}.{channels}</p><p class="note">{Disclaimer}</p></header>
            <nav>{sections.Select(section => Html.Of($"<a href=\"#{section.Id}\">{section.Title}</a>"))}</nav><main>

            """));
        foreach ((string id, string title, Func<Html> body) in sections)
        {
            writer.Write(Html.Of($"<section id=\"{id}\"><h2>{title}</h2>\n{body()}</section>\n"));
        }

        writer.Write(Html.Of($"""
            </main><footer>Print at 100 % for true scale: a large square is then 5 mm. Folded episodes print when they are unfolded.</footer></body></html>

            """));
    }

    private static Html SecondOpinion(MemoryEcg minute)
    {
        try
        {
            var opinion = WaveletOpinion.Of(minute);
            return Html.Of($"""
                {Html.Note("The wavelet cross-spectrum of the first minute with a normal template. It raises no alarm and is no part of the verdict.")}
                <div class="whole"><p>{opinion.Summary}</p>{Html.Figure(opinion.Pictures())}</div>
                """);
        }
        catch (InputException reason)
        {
            return Html.Note($"There is no second opinion on {reason.Message}");
        }
    }
}
