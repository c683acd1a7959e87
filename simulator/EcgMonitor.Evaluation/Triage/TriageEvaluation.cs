using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Atrial;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Triage;

/// <summary>The verdicts for the strips of one kind, and how many strips had each reason.</summary>
internal sealed record GroupScore(string Group, int Strips, int People, int Normal, int Abnormal, int Unreadable, IReadOnlyDictionary<string, int> Reasons);

internal sealed record WrongVerdict(string Strip, string Group, Verdict Verdict, IReadOnlyList<TriageReason> Reasons);

/// <summary>In percent. An unreadable strip counts as not normal.</summary>
internal sealed record DeviceScore(double? Sensitivity, double? Specificity, IReadOnlyList<GroupScore> Groups, IReadOnlyList<WrongVerdict> Wrong);

/// <summary>
/// <paramref name="Device"/> and <paramref name="Paper"/> are ECG-ID against vfdb. No score includes a person whose beat is in a template.
/// The others are null or empty where their database is not there.
/// </summary>
internal sealed record TriageReport(DeviceScore Device, TuningReport Tuning, PaperReport Paper, DeviceScore? PtbXl, DeviceScore? Ludb)
{
    public FoldReport? TwelveLeads { get; init; }

    public IReadOnlyList<QualityScore> Challenge2011 { get; init; } = [];

    public IReadOnlyList<StripScore> Challenge2017 { get; init; } = [];

    public RateCheck? Rates { get; init; }
}

/// <summary>Scores the firmware's verdict, and the paper's rule beside it.</summary>
internal static class TriageEvaluation
{
    public static TriageReport Run(DataFolder data) => RunStrips(data) with
    {
        TwelveLeads = TwelveLeadEvaluation.Fold(data),
        Challenge2011 = TwelveLeadEvaluation.Quality(data),
        Challenge2017 = data.Find(AfRecords.Challenge) is null ? [] : AfEvaluation.Strips(data),
        Rates = TwelveLeadEvaluation.Rates(data),
    };

    /// <summary>The part on the small databases.</summary>
    public static TriageReport RunStrips(DataFolder data)
    {
        IReadOnlyList<Strip> episodes = TriageStrips.Vfdb(data);
        Strip[] strips = Unseen([.. TriageStrips.EcgId(data), .. episodes]);
        DeviceScore? IfAny(IReadOnlyList<Strip> others) => others.Count > 0 ? Score(data, Unseen(others)) : null;
        return new TriageReport(
            Score(data, strips), TriageTuning.Run(data, strips), PaperTriage.Run(data, episodes), IfAny(TriageStrips.PtbXl(data)), IfAny(TriageStrips.Ludb(data)));
    }

    public static Strip[] Unseen(IEnumerable<Strip> strips) => [.. strips.Where(strip => !TriageStrips.InTemplate(strip.Person))];

    public static DeviceScore Score(DataFolder data, IReadOnlyList<Strip> strips)
    {
        IReadOnlyList<(Strip Strip, TriageRun Run)> runs = data.Map(strips, strip => (strip, TriageRun.Of(strip.Ecg.Open())));
        static bool Right((Strip Strip, TriageRun Run) item) => item.Strip.Abnormal == (item.Run.Verdict != Verdict.Normal);
        return new DeviceScore(
            Share.Percent(runs.Where(item => item.Strip.Abnormal), Right),
            Share.Percent(runs.Where(item => !item.Strip.Abnormal), Right),
            [.. runs.GroupBy(item => item.Strip.Group).OrderBy(group => group.First().Strip.Abnormal).Select(Count)],
            [.. runs.Where(item => !Right(item)).Select(item => new WrongVerdict(item.Strip.Name, item.Strip.Group, item.Run.Verdict, TriageText.Reasons(item.Run.Reasons)))]);
    }

    private static GroupScore Count(IGrouping<string, (Strip Strip, TriageRun Run)> group)
    {
        int With(Verdict verdict) => group.Count(item => item.Run.Verdict == verdict);
        Dictionary<string, int> reasons = group.SelectMany(item => TriageText.Reasons(item.Run.Reasons)).CountBy(reason => reason)
            .OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key).ToDictionary(pair => TriageText.Name(pair.Key), pair => pair.Value);
        return new GroupScore(
            group.Key, group.Count(), group.DistinctBy(item => item.Strip.Person).Count(), With(Verdict.Normal), With(Verdict.Abnormal), With(Verdict.Unreadable), reasons);
    }
}
