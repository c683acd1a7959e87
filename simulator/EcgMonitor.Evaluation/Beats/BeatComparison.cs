using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>
/// A reference beat and the test beat that matches it. Where one is lacking, its class is O or X and its index -1.
/// The indexes are places in the lists that were compared; <paramref name="Sample"/> is the reference beat's if there is one.
/// </summary>
internal readonly record struct BeatPair(long Sample, BeatClass Reference, BeatClass Test, int ReferenceIndex, int TestIndex)
{
    public bool Missed => Test >= BeatClass.O;

    public bool Extra => Reference >= BeatClass.O;

    /// <summary>EC57 neither rewards nor punishes V on a reference F or Q.</summary>
    public bool FalseV => Test == BeatClass.V && Reference is not (BeatClass.V or BeatClass.F or BeatClass.Q);

    public bool MissedV => Reference == BeatClass.V && Test != BeatClass.V;

    /// <summary>The pair lowers a QRS or V figure.</summary>
    public bool IsError => Missed || Extra || FalseV || MissedV;
}

/// <summary>The beat-by-beat and run-by-run comparison of ANSI/AAMI EC57, with the counts that WFDB's bxb and rxr give.</summary>
internal sealed record BeatComparison(IReadOnlyList<BeatPair> Pairs, BeatCounts Counts, RunCounts Runs)
{
    /// <summary>The start of a record, which EC57 leaves for learning.</summary>
    public const double LearningSeconds = 300;

    public const double MatchWindowSeconds = 0.15;

    /// <summary>Scores the firmware's beats. A pair's test index is a place in <see cref="RunResult.Beats"/>.</summary>
    public static BeatComparison Of(IReadOnlyList<Annotation> reference, RunResult run, double startSeconds = LearningSeconds) =>
        Of(reference, [.. run.Beats.Select(BeatCodes.ToAnnotation)], run.SampleRateHz, (long)Math.Round(run.Seconds * run.SampleRateHz), startSeconds);

    /// <summary>Scores two annotation lists of one record, each in order of time.</summary>
    public static BeatComparison Of(
        IReadOnlyList<Annotation> reference, IReadOnlyList<Annotation> test, double sampleRateHz, long lengthSamples, double startSeconds = LearningSeconds)
    {
        long Samples(double seconds) => (long)((seconds * sampleRateHz) + 0.5);
        var period = new TestPeriod(Samples(startSeconds), lengthSamples, Samples(MatchWindowSeconds));
        List<BeatPair> pairs = new BeatMatcher(reference, test, period).Match();
        return new BeatComparison(pairs, BeatCounts.Of(pairs), RunComparison.Count(reference, test, period));
    }
}

/// <summary>The scored part of a record and the match window, in samples.</summary>
internal readonly record struct TestPeriod(long Start, long End, long Window);
