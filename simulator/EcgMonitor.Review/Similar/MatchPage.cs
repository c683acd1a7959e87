using System.Globalization;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Records;

namespace EcgMonitor.Review.Similar;

/// <summary>An HTML page, whole in itself, with each query's average beat beside those of its matches.</summary>
internal static class MatchPage
{
    private const int LeadsInRow = 6;

    /// <summary>With this gap each lead takes 0.8 s, four large squares.</summary>
    private const int GapSamples = 48;

    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>Similar ECGs</title>
        <style>
          body { font: 15px/1.4 sans-serif; color: #1a1a1a; background: #fff; max-width: 1160px; margin: 0 auto; padding: 16px; overflow-wrap: anywhere; }
          h3 { font-size: 15px; margin: 16px 0 0; padding-top: 8px; border-top: 1px solid #ccc; }
          h3 span { font-weight: normal; }
          .pair { display: grid; grid-template-columns: 1fr 1fr; break-inside: avoid; }
          svg { width: 100%; height: auto; }
          @media (max-width: 700px) { .pair { grid-template-columns: 1fr; } }
        </style>
        <h1>Similar ECGs</h1>
        <p>Each lead shows its average beat, with the ST-T stretched to 60 bpm. The query is drawn again in blue behind each match.
        Likeness is no diagnosis, and this is not a certified medical device.</p>
        """;

    public static void Write(TextWriter page, IEnumerable<(string Name, SearchResult Result)> queries)
    {
        page.WriteLine(Head);
        foreach ((string name, SearchResult result) in queries)
        {
            page.WriteLine($"<h2>{Svg.Escape(name)}</h2>");
            if (result.Shares() is [_, ..] shares)
            {
                page.WriteLine($"<p>Diagnoses among the matches: {Svg.Escape(Describe(shares))}</p>");
            }

            foreach ((int index, Match match) in result.Matches.Index())
            {
                page.WriteLine($"<h3>{index + 1}. {Svg.Escape(match.Entry.Name)} <span>{Svg.Escape(Describe(match))}</span></h3>");
                page.WriteLine($"<div class=\"pair\">{Pair(result.Query, match.Beat)}</div>");
            }
        }

        page.WriteLine("</html>");
    }

    public static string Describe(IEnumerable<DiagnosisShare> shares) =>
        string.Join(", ", shares.Select(share => string.Create(CultureInfo.InvariantCulture, $"{share.Diagnosis} {share.Percent:0} %")));

    private static string Describe(Match match) => string.Join("; ", new[]
    {
        match.IsQuery ? "the query itself" : string.Create(CultureInfo.InvariantCulture, $"distance {match.Distance:0.000}"),
        match.Entry.Patient is { } patient ? $"patient {patient}" : "",
        string.Join(", ", match.Entry.Diagnoses),
    }.Where(part => part.Length > 0));

    private static string Pair(AverageBeat query, AverageBeat match)
    {
        (EcgStrip[] left, EcgStrip[] right) = (Strips("Query", query), Strips("Match", match));
        double[] gains = [.. left.Zip(right, (a, b) => Math.Min(a.FittingGain(), b.FittingGain()))];
        return $"{Svg.Stack("The query", [.. left.Select((strip, row) => (strip with { MmPerMillivolt = gains[row] }).Draw())])}"
            + Svg.Stack("The match", [.. right.Select((strip, row) => (strip with { MmPerMillivolt = gains[row], Behind = left[row].Ecg }).Draw())]);
    }

    /// <summary>The limb leads in one row, and the chest leads in another.</summary>
    private static EcgStrip[] Strips(string title, AverageBeat beat) => [.. beat.TwelveLeads().Chunk(LeadsInRow).Select((leads, row) =>
    {
        float[] trace = [.. leads.SelectMany(lead => lead.Concat(Enumerable.Repeat(float.NaN, GapSamples)))];
        string heading = row == 0 ? string.Create(CultureInfo.InvariantCulture, $"{title}, {beat.HeartRateBpm:0} bpm") : "";
        return new EcgStrip(heading, new MemoryEcg(title, AverageBeat.RateHz, [""], [trace]))
        {
            StartSeconds = null,
            LeadHeightMm = row == 0 ? 25 : 40,
            Labels = [.. Enumerable.Range(0, LeadsInRow).Select(column =>
                new StripLabel((AverageBeat.Centre + (column * (AverageBeat.Samples + GapSamples))) / AverageBeat.RateHz, LeadName.Standard[(row * LeadsInRow) + column]))],
        };
    })];
}
