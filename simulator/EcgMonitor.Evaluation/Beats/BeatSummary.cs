namespace EcgMonitor.Evaluation.Beats;

/// <summary>Sensitivity and positive predictivity in percent, null where no record has such an event.</summary>
internal readonly record struct MeanDetection(double? Sensitivity, double? Predictivity);

/// <summary>The figures of one record, or the gross figures of several: those of their pooled counts.</summary>
internal sealed record BeatFigures(
    Detection Qrs, Detection V, Detection S, double? VFalsePositiveRate, Detection Couplets, Detection ShortRuns, Detection LongRuns, IReadOnlyDictionary<string, int> Matrix)
{
    public static BeatFigures Of(params IReadOnlyList<BeatComparison> records)
    {
        BeatCounts beats = BeatCounts.Sum(records.Select(record => record.Counts));
        RunCounts runs = RunCounts.Sum(records.Select(record => record.Runs));
        return new BeatFigures(beats.Qrs, beats.V, beats.S, beats.VFalsePositiveRate, runs.Couplets, runs.ShortRuns, runs.LongRuns, beats.Named());
    }
}

/// <summary>The means of the records' figures, each over the records where it is defined.</summary>
internal sealed record AverageFigures(MeanDetection Qrs, MeanDetection V, MeanDetection S, MeanDetection Couplets, MeanDetection ShortRuns, MeanDetection LongRuns)
{
    public static AverageFigures Of(IReadOnlyList<BeatFigures> records)
    {
        MeanDetection Mean(Func<BeatFigures, Detection> of) => new(records.Average(r => of(r).Sensitivity), records.Average(r => of(r).Predictivity));
        return new AverageFigures(Mean(r => r.Qrs), Mean(r => r.V), Mean(r => r.S), Mean(r => r.Couplets), Mean(r => r.ShortRuns), Mean(r => r.LongRuns));
    }
}

internal sealed record NamedFigures(string Name, BeatFigures Figures);

/// <summary>A group of records, each by itself and together.</summary>
internal sealed record BeatSummary(IReadOnlyList<NamedFigures> Records, BeatFigures Gross, AverageFigures Average)
{
    public static BeatSummary Of(IEnumerable<RecordScore> scores)
    {
        RecordScore[] all = [.. scores];
        NamedFigures[] records = [.. all.Select(score => new NamedFigures(score.Name, BeatFigures.Of(score.Comparison)))];
        return new BeatSummary(records, BeatFigures.Of([.. all.Select(score => score.Comparison)]), AverageFigures.Of([.. records.Select(r => r.Figures)]));
    }
}
