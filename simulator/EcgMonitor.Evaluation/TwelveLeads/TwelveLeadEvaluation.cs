using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Interpretation;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.TwelveLeads;

/// <summary>A finding against its statements, in percent.</summary>
internal sealed record FindingFigures(string Finding, int Ecgs, double? Sensitivity, double? Specificity, double? Predictivity);

/// <summary>The shares in percent of a kind of ECG that got each answer.</summary>
internal sealed record UrgencyShares(string Reference, int Ecgs, double? Normal, double? Routine, double? Urgent, double? Emergency, double? Unreadable);

/// <summary>One fold of PTB-XL. <paramref name="Auc"/> is by score, and an ECG that got no scores counts as 0.5 in each. Shares are in percent.</summary>
internal sealed record FoldReport(
    int Fold, int Ecgs, int WithoutScores, IReadOnlyDictionary<string, double?> Auc, double? MeanAuc,
    double? AbnormalNotNormal, double? InfarctsNotNormal, double? NormCalledNormal, double? InjuryAtLeastUrgent, double? NormCalledEmergency,
    double? SwappedArmsFound, double? SwappedArmsCalledNormal, double? SwappedArmsFalse, IReadOnlyList<FindingFigures> Findings, IReadOnlyList<UrgencyShares> Urgencies);

/// <summary>A part of the Challenge 2011, in percent. An ECG is read if its verdict is not unreadable.</summary>
internal sealed record QualityScore(string Records, int Unacceptable, double? UnacceptableNeverNormal, int Acceptable, double? AcceptableRead);

/// <summary>The same ECGs at 500 and at 100 Hz: the shares in percent that agree, and the abnormal score at 500 less that at 100.</summary>
internal sealed record RateCheck(int Ecgs, double? SameVerdict, double? SameUrgency, double? MeanScoreDifference, double? MeanScoreDistance);

/// <summary>Scores the twelve-lead triage through the emulated chip. Each part is null or empty without its database.</summary>
internal static class TwelveLeadEvaluation
{
    private const string QualityDatabase = "challenge-2011";
    private const double NoScore = 0.5;

    /// <summary>Every so-manieth ECG is played again with its arms swapped.</summary>
    private const int SwapEvery = 4;

    public static FoldReport? Fold(DataFolder data, int fold = DiagnosedEcg.ReportedFold)
    {
        if (data.Find(DiagnosedEcg.Database) is not { } folder)
        {
            return null;
        }

        DiagnosedEcg[] ecgs = [.. DiagnosedEcg.Read(folder).Where(ecg => ecg.Fold == fold)];
        IReadOnlyList<Judged> all = data.Map(ecgs, ecg => new Judged(ecg, Judge(ecg.Path)));
        IReadOnlyList<TriageRun> swapped = data.Map(ecgs.Where((_, index) => index % SwapEvery == 0), ecg => TriageRun.Of(WithArmsSwapped(EcgFiles.Load(ecg.Path)).Open()));
        Judged[] With(Output output, bool shown = true) => [.. all.Where(each => each.Ecg.Shows(output) == shown)];
        Judged[] norm = With(Output.Abnormal, shown: false);
        Dictionary<string, double?> areas = Enum.GetValues<Score>().ToDictionary(
            TriageText.Name, score => Roc.Area(all, each => each.Run.Measurements.Scores?[(int)score] ?? NoScore, each => each.Ecg.Shows((Output)score)));
        return new FoldReport(
            fold, all.Count, all.Count(each => each.Run.Measurements.Scores is null), areas, Round(areas.Values.Average()),
            Share.Percent(With(Output.Abnormal), each => each.Run.Verdict != Verdict.Normal),
            Share.Percent(With(Output.Infarct), each => each.Run.Verdict != Verdict.Normal),
            Share.Percent(norm, each => each.Run.Verdict == Verdict.Normal),
            Share.Percent(With(Output.AcuteInjury), each => each.Run.Urgency >= Urgency.Urgent),
            Share.Percent(norm, each => each.Run.Urgency == Urgency.Emergency),
            Share.Percent(swapped, run => run.Has(Finding.LimbReversal)),
            Share.Percent(swapped, run => run.Verdict == Verdict.Normal),
            Share.Percent(all, each => each.Run.Has(Finding.LimbReversal)),
            [.. Enum.GetValues<Finding>().Where(finding => finding != Finding.LimbReversal).Select(finding => Figures(all, finding))],
            [
                Shares("NORM", norm), Shares("Not NORM", With(Output.Abnormal)), Shares("Infarct, of any age", With(Output.Infarct)), Shares("Acute injury", With(Output.AcuteInjury)),
            ]);
    }

    /// <summary>The limits of a poor lead were chosen on the even-numbered records, so the odd ones come first.</summary>
    public static IReadOnlyList<QualityScore> Quality(DataFolder data)
    {
        if (data.Find(QualityDatabase) is not { } folder)
        {
            return [];
        }

        var all = data.Map(DiagnosedEcg.Columns(Path.Join(folder, "labels.csv"), "record", "quality"), row =>
            (HeldOut: row[1] is [.., '1' or '3' or '5' or '7' or '9'], Acceptable: row[2] == "acceptable", Judge(Path.Join(folder, row[1])).Verdict));
        return [.. all.GroupBy(each => each.HeldOut).OrderByDescending(half => half.Key).Select(half => new QualityScore(
            half.Key ? "held out" : "design",
            half.Count(each => !each.Acceptable), Share.Percent(half.Where(each => !each.Acceptable), each => each.Verdict != Verdict.Normal),
            half.Count(each => each.Acceptable), Share.Percent(half.Where(each => each.Acceptable), each => each.Verdict != Verdict.Unreadable)))];
    }

    public static RateCheck? Rates(DataFolder data)
    {
        if (data.Find(DiagnosedEcg.Database) is not { } folder || data.Find("ptb-xl") is null)
        {
            return null;
        }

        string Twin(string record) => Path.Join(folder, EcgFiles.NameOf(record).Replace("_hr", "_lr", StringComparison.Ordinal));
        var pairs = data.Map(data.Records("ptb-xl").Where(record => EcgFiles.HeaderOf(Twin(record)) is not null), record => (Fast: Judge(record), Slow: Judge(Twin(record))));
        double?[] differences = [.. pairs.Select(pair => pair.Fast.Measurements.Scores?[(int)Score.Abnormal] - pair.Slow.Measurements.Scores?[(int)Score.Abnormal])];
        return new RateCheck(
            pairs.Count, Share.Percent(pairs, pair => pair.Fast.Verdict == pair.Slow.Verdict), Share.Percent(pairs, pair => pair.Fast.Urgency == pair.Slow.Urgency),
            Round(differences.Average()), Round(differences.Average(difference => difference < 0 ? -difference : difference)));
    }

    /// <summary>Keeps the eight measured leads. Lead I is turned over, and lead II becomes III.</summary>
    public static MemoryEcg WithArmsSwapped(MemoryEcg ecg)
    {
        Lead[] leads = [.. Enumerable.Range(0, FrameHistory.Leads).Select(lead => (Lead)lead)];
        float[] Samples(Lead lead) => ecg.Leads.Where((_, at) => ecg.LeadNames[at].Equals(lead.ToString(), StringComparison.OrdinalIgnoreCase)).FirstOrDefault()
            ?? throw new InputException($"{ecg.Name}: it has no lead {lead}.");
        float[] Swapped(Lead lead) => lead switch
        {
            Lead.I => [.. Samples(Lead.I).Select(value => -value)],
            Lead.II => [.. Samples(Lead.II).Zip(Samples(Lead.I), (second, first) => second - first)],
            _ => Samples(lead),
        };
        return ecg with { LeadNames = [.. leads.Select(lead => lead.ToString())], Leads = [.. leads.Select(Swapped)] };
    }

    private static double? Round(double? value) => value is { } known ? Math.Round(known, 3) : null;

    private static TriageRun Judge(string record)
    {
        using IEcgSource source = EcgFiles.Open(record);
        return TriageRun.Of(source);
    }

    private static bool Shows(DiagnosedEcg ecg, Finding finding) => finding switch
    {
        Finding.StElevation => ecg.StageOne,
        Finding.StTChange => ecg.Shows(Output.StT),
        Finding.AvBlock1 => ecg.Has("1AVB"),
        Finding.AvBlockHigh => ecg.Has("2AVB", "3AVB"),
        Finding.LongQt => ecg.Has("LNGQT"),

        // The others are the network's outputs of the same name.
        _ => ecg.Shows(Enum.Parse<Output>(finding.ToString())),
    };

    private static FindingFigures Figures(IReadOnlyList<Judged> all, Finding finding) => new(
        TriageText.Name(finding),
        all.Count(each => Shows(each.Ecg, finding)),
        Share.Percent(all.Where(each => Shows(each.Ecg, finding)), each => each.Run.Has(finding)),
        Share.Percent(all.Where(each => !Shows(each.Ecg, finding)), each => !each.Run.Has(finding)),
        Share.Percent(all.Where(each => each.Run.Has(finding)), each => Shows(each.Ecg, finding)));

    private static UrgencyShares Shares(string reference, Judged[] ecgs)
    {
        double? Of(Urgency urgency) => Share.Percent(ecgs, each => each.Run.Urgency == urgency);
        return new UrgencyShares(reference, ecgs.Length, Of(Urgency.None), Of(Urgency.Routine), Of(Urgency.Urgent), Of(Urgency.Emergency), Of(Urgency.Unknown));
    }

    private sealed record Judged(DiagnosedEcg Ecg, TriageRun Run);
}
