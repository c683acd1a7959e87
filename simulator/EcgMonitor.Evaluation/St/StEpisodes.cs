using System.Globalization;
using System.Text.RegularExpressions;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Evaluation.St;

/// <summary>A change of the ST level in one lead. The peak is the largest change from the lead's usual level, with its sign.</summary>
internal sealed record StEpisode(int Lead, double StartSeconds, double EndSeconds, double PeakSeconds, int PeakMicrovolts)
{
    /// <summary>As in EC57: episodes of the same lead and sign cover half of this one, or its peak.</summary>
    public bool IsFoundIn(IEnumerable<StEpisode> others) =>
        IsCoveredBy([.. others.Where(other => other.Lead == Lead && Math.Sign(other.PeakMicrovolts) == Math.Sign(PeakMicrovolts)).Select(other => (other.StartSeconds, other.EndSeconds))]);

    private bool IsCoveredBy((double Start, double End)[] spans) =>
        spans.Any(span => span.Start <= PeakSeconds && PeakSeconds <= span.End)
        || 2 * spans.Sum(span => Math.Max(0, Math.Min(span.End, EndSeconds) - Math.Max(span.Start, StartSeconds))) >= EndSeconds - StartSeconds;
}

/// <summary>One record's reference episodes, those in the firmware's trend, and the firmware's ST alarms at the default limits.</summary>
internal sealed partial record StEpisodes(string Name, IReadOnlyList<StEpisode> Reference, IReadOnlyList<StEpisode> Found, IReadOnlyList<AlarmEpisode> Alarms)
{
    // The European ST-T Database's definition: 0.1 mV for 30 s, between crossings of 0.05 mV that last 30 s.
    private const int EpisodeMicrovolts = 100;
    private const int EdgeMicrovolts = 50;
    private const int LastingSeconds = 30;

    public int Hits => Reference.Count(episode => episode.IsFoundIn(Found));

    public int Correct => Found.Count(episode => episode.IsFoundIn(Reference));

    public static StEpisodes Of(string record)
    {
        MemoryEcg ecg = EcgFiles.Load(record);
        StTrend trend = StTrend.Of(ecg);
        return new StEpisodes(
            ecg.Name, Read(AnnotationFile.Read(record + ".atr"), ecg.SampleRateHz, ecg.Length), [.. trend.Leads.SelectMany((levels, lead) => Find(levels, lead))],
            [.. trend.Alarms.Where(alarm => alarm.Kind is Condition.StHigh or Condition.StLow)]);
    }

    /// <summary>The episodes in one lead's trend. The database's own reference level lies outside the excerpts, so the median stands in for it.</summary>
    public static IEnumerable<StEpisode> Find(int?[] levels, int lead)
    {
        double usual = levels.OfType<int>().Select(level => (double)level).Median();
        foreach (int sign in new[] { 1, -1 })
        {
            List<(int Second, double Change)> beyond = [];
            for (int index = 0; index <= levels.Length; index++)
            {
                if (beyond.Count > 0 && (index == levels.Length || index - beyond[^1].Second >= LastingSeconds))
                {
                    if (beyond.Count(point => point.Change >= EpisodeMicrovolts) >= LastingSeconds)
                    {
                        (int second, double change) = beyond.MaxBy(point => point.Change);
                        yield return new StEpisode(lead, beyond[0].Second, beyond[^1].Second, second, (int)(sign * change));
                    }

                    beyond.Clear();
                }

                if (index < levels.Length && sign * (levels[index] - usual) is >= EdgeMicrovolts and double size)
                {
                    beyond.Add((index + 1, size));
                }
            }
        }
    }

    /// <summary>Reads "(ST1+", "AST1+200" and "ST1+)". The excerpts number their leads from 1; an episode that an excerpt cuts runs to its edge.</summary>
    private static List<StEpisode> Read(IReadOnlyList<Annotation> marks, double rateHz, int length)
    {
        List<StEpisode> episodes = [];
        Dictionary<int, StEpisode> open = [];
        foreach (Annotation mark in marks)
        {
            if (mark.Code == AnnotationCode.StChange && Note().Match(mark.Aux ?? "") is { Success: true } note)
            {
                int lead = note.Groups["lead"].Value[0] - '1';
                int sign = note.Groups["sign"].Value == "+" ? 1 : -1;
                double seconds = mark.Sample / rateHz;
                StEpisode episode = open.GetValueOrDefault(lead) ?? new StEpisode(lead, 0, length / rateHz, double.NaN, sign * EpisodeMicrovolts);
                open[lead] = note.Value[0] switch
                {
                    '(' => episode with { StartSeconds = seconds },
                    'A' => episode with { PeakSeconds = seconds, PeakMicrovolts = sign * int.Parse("0" + note.Groups["size"].Value, CultureInfo.InvariantCulture) },
                    _ => episode with { EndSeconds = seconds },
                };
                if (note.Value[0] == 'S' && open.Remove(lead, out StEpisode? ended))
                {
                    episodes.Add(ended);
                }
            }
        }

        return [.. episodes.Concat(open.Values).Select(e => double.IsNaN(e.PeakSeconds) ? e with { PeakSeconds = (e.StartSeconds + e.EndSeconds) / 2 } : e).OrderBy(e => e.StartSeconds)];
    }

    [GeneratedRegex(@"^[(A]?ST(?<lead>[0-9])(?<sign>[+-])(?<size>[0-9]{0,5})")]
    private static partial Regex Note();
}
