using System.Globalization;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.Scoring;

public class BeatComparisonTests
{
    private const int RateHz = 100;
    private const int ScoredFrom = 300 * RateHz;

    private static readonly Dictionary<string, string[]> Answers = File
        .ReadLines(Path.Combine(Repo.Root, "tests", "EcgMonitor.Tests", "Scoring", "Frozen", "bxb-answers.txt"))
        .Where(line => !line.StartsWith('#'))
        .Select(line => line.Split(';', StringSplitOptions.TrimEntries))
        .ToDictionary(cells => cells[0]);

    public static TheoryData<string> Cases => [.. Answers.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_counts_equal_those_of_bxb_and_rxr(string name)
    {
        static string Fractions(params Detection[] all) => string.Join(' ', all.Select(d => $"{d.Found}/{d.Found + d.Missed} {d.Correct}/{d.Correct + d.False}"));
        string[] answer = Answers[name];

        BeatFigures figures = BeatFigures.Of(Compare(answer[1], answer[2]));

        Assert.Equal(answer[3], string.Join(' ', figures.Matrix.Select(cell => $"{cell.Key}={cell.Value}")));
        Assert.Equal(answer[4], Fractions(figures.Qrs, figures.V, figures.S));
        Assert.Equal(answer[5], Fractions(figures.Couplets, figures.ShortRuns, figures.LongRuns));
    }

    [Fact]
    public void Pairs_point_into_the_lists_that_were_compared()
    {
        BeatComparison comparison = Compare("N@-100 (N@50 V@100 N@200", "N@-100 N@105 V@150");

        Assert.Equal(
            [
                new BeatPair(ScoredFrom + 100, BeatClass.V, BeatClass.N, 2, 1),
                new BeatPair(ScoredFrom + 150, BeatClass.O, BeatClass.V, -1, 2),
                new BeatPair(ScoredFrom + 200, BeatClass.N, BeatClass.O, 3, -1),
            ],
            comparison.Pairs);
    }

    [Fact]
    public void Empty_lists_give_no_figures()
    {
        BeatFigures figures = BeatFigures.Of(Compare("", ""));

        Assert.Null(figures.Qrs.Sensitivity);
        Assert.Null(figures.V.Predictivity);
        Assert.Null(figures.VFalsePositiveRate);
    }

    [Fact]
    public void Gross_figures_pool_the_beats_and_average_figures_pool_the_records()
    {
        RecordScore Score(string reference, string test) => new("", "", false, Compare(reference, test), []);

        BeatSummary summary = BeatSummary.Of([Score("V@100 V@200 V@300", "V@100 V@200 V@300"), Score("V@100", "N@100"), Score("N@100", "V@100")]);

        Assert.Equal(75, summary.Gross.V.Sensitivity);
        Assert.Equal(50, summary.Average.V.Sensitivity);
        Assert.Equal(100, summary.Gross.VFalsePositiveRate);
    }

    [Fact]
    public void The_worst_stretch_is_the_one_with_the_most_errors()
    {
        BeatComparison comparison = Compare("N@100 N@1500 N@1600 N@1700 N@1800", "N@1800");

        Assert.Equal([(313.5, 3), (299.5, 1)], WorstStretches.Find(comparison.Pairs, RateHz, 5));
    }

    private static BeatComparison Compare(string reference, string test) => BeatComparison.Of(Parse(reference), Parse(test), RateHz, 320 * RateHz);

    private static Annotation[] Parse(string text) => [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
    {
        string[] parts = word.Split('@');
        long sample = ScoredFrom + long.Parse(parts[1], CultureInfo.InvariantCulture);
        return parts[0] switch
        {
            "U" => new Annotation(sample, AnnotationCode.Noise, Subtype: 0x30),
            ['(', _, ..] => new Annotation(sample, AnnotationCode.Rhythm, Aux: parts[0]),
            _ => new Annotation(sample, Enumerable.Range(1, AnnotationCode.Max).First(code => AnnotationCode.Symbol(code) == parts[0][0])),
        };
    })];
}
