using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Report;

/// <summary>Rate, ectopy and ST over time, and hour by hour for a long recording.</summary>
internal sealed class TrendSection(RecordAnalysis analysis)
{
    private const int HourSeconds = 3600;
    private const int LimbLeads = 6;

    /// <summary>A trend of a shorter recording would be a few points.</summary>
    private const int ShortestSeconds = 20;

    private readonly RunResult _run = analysis.Run;
    private readonly TimeChart _charts = new(analysis.Run.Seconds);

    public Html Write() => _run.Seconds < ShortestSeconds
        ? Html.Of($"{StTable()}{Html.Note("The recording is too short for trends of heart rate, ectopy and ST.")}")
        : Html.Of($"{Rate()}{Ectopy()}{St()}{StTable()}{Hours()}");

    private Html Rate()
    {
        (double, double)[] rates = [.. _run.HeartRate.Index().Where(row => row.Item is not null).Select(row => (row.Index + 1.0, (double)row.Item!))];
        return rates.Length == 0 ? Html.Note("The heart rate was never known.") : Html.Figure(_charts.MeanAndRange("Heart rate", "bpm", rates, 1, 20));
    }

    private Html Ectopy()
    {
        double bin = _charts.BinSeconds(_run.Seconds < 600 ? 10 : 60);

        // A bin without any beat has no count, and the last bin may be short.
        Series Of(string name, BeatKind kind, string colour) => new(name, [.. _charts.Bin(_run.Beats.Select(beat => (beat.Seconds, beat.Kind == kind ? 1.0 : 0)), bin, Enumerable.Sum)
            .Select(point => (X: point.X, Seconds: Math.Min(bin, 2 * (_run.Seconds - point.X)), point.Y))
            .SelectMany(count => new[] { -0.5, 0.5 }.Select(side => (count.X + (side * count.Seconds), count.Y * 60 / Math.Max(count.Seconds, bin / 2))))], Colour: colour);

        Series[] series = [Of("Supraventricular (S)", BeatKind.Supraventricular, Colours.Blue), Of("Ventricular (V)", BeatKind.Ventricular, Colours.Red)];
        bool few = !series.SelectMany(one => one.Points).Any(point => point.Y > 5);
        return Html.Figure(_charts.Chart($"Ectopic beats, counted in each {Words.Span(bin)}", new Axis("Beats a minute", 0, few ? 6 : null), series, 200).Draw());
    }

    private IEnumerable<Html> St()
    {
        const double SmallestRangeMillivolts = 0.2;
        double bin = _charts.BinSeconds(10);
        (int Place, Series Line)[] leads = [.. StText.Leads.Index().Where(lead => Levels(lead.Item.Index).Any())
            .Select(lead => (lead.Index, new Series(lead.Item.Name, _charts.Bin(Levels(lead.Item.Index), bin, Statistics.Median))))];
        double range = Math.Max(SmallestRangeMillivolts, Math.Ceiling(10 * leads.SelectMany(lead => lead.Line.Points).Select(point => Math.Abs(point.Y)).Append(0).Max()) / 10);
        return leads.Length == 0 ? [Html.Note("ST could not be measured.")] : leads.GroupBy(lead => leads.Length <= LimbLeads ? "" : lead.Place < LimbLeads ? ", limb leads" : ", chest leads")
            .Select(group => Html.Figure(_charts.Chart($"ST level{group.Key}", new Axis("mV", -range, range), [.. group.Select(lead => lead.Line)], 210).Draw()));
    }

    private IEnumerable<(double Seconds, double Millivolts)> Levels(int lead) =>
        analysis.St.Where(row => row.Level(lead) is not null).Select(row => ((double)row.Seconds, row.Microvolts[lead] / 1000.0));

    private Html StTable()
    {
        (string Name, double[] Levels)[] leads = [.. StText.Leads.Select(lead => (lead.Name, Levels(lead.Index).Select(level => level.Millivolts).ToArray())).Where(lead => lead.Item2.Length > 0)];
        (string Name, Func<double[], double> Of)[] rows = [("Median", Statistics.Median), ("Lowest", Enumerable.Min), ("Highest", Enumerable.Max)];
        return leads.Length == 0 ? Html.Empty : Html.Of($"<div class=\"whole\">{Html.Table(
            ["ST level, mV", .. leads.Select(lead => lead.Name)],
            rows.Take(analysis.St.Count > 1 ? rows.Length : 1).Select(row => leads.Select(lead => Words.Number(row.Of(lead.Levels), 2)).Prepend(row.Name)))}</div>");
    }

    private Html Hours()
    {
        ILookup<int, FoundBeat> beats = _run.Beats.ToLookup(beat => (int)beat.Seconds / HourSeconds);
        ILookup<int, AlarmEpisode> alarms = _run.Alarms.ToLookup(alarm => (int)alarm.StartSeconds / HourSeconds);
        return _run.Seconds < 2 * HourSeconds ? Html.Empty : Html.Of($"<h3>Hour by hour</h3>{Html.Table(
            ["From", "Beats", "Lowest bpm", "Mean bpm", "Highest bpm", "V", "S", "Alarms"],
            _run.HeartRate.Chunk(HourSeconds).Select((rates, hour) => new double?[]
            {
                beats[hour].Count(), rates.Min(), rates.Average(), rates.Max(), beats[hour].Count(beat => beat.Kind == BeatKind.Ventricular),
                beats[hour].Count(beat => beat.Kind == BeatKind.Supraventricular), alarms[hour].Count(),
            }.Select(value => Words.Number(value)).Prepend($"{hour}:00")))}");
    }
}
