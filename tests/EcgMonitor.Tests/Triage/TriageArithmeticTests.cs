using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Matched;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Tests.Triage;

public class TriageArithmeticTests
{
    [Fact]
    public void The_fixed_point_index_is_the_floating_point_one_at_any_size()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 400; trial++)
        {
            int start = trial % FrameHistory.Leads * TemplateCorrelator.Points;
            int frame = random.Next(2) == 0 ? int.MaxValue - random.Next(100) : random.Next();
            (double size, double noise) = (Math.Pow(10, (3 * random.NextDouble()) - 0.5) * (trial % 5 == 0 ? -1 : 1), random.Next(600));
            short[] template = TriageTemplates.Points[start..(start + TemplateCorrelator.Points)];
            int[] beat = [.. template.Select(point => (int)(size * (point + (noise * (random.NextDouble() - 0.5)))))];
            int[] ring = new int[LeadSignal.Frames];
            foreach ((int point, int value) in beat.Index())
            {
                ring[unchecked(frame + (point * TemplateCorrelator.FramesPerPoint)) & LeadSignal.Mask] = value;
            }

            double exact = beat.Zip(template, (a, b) => (double)a * b).Sum() / Math.Sqrt(beat.Sum(a => (double)a * a) * template.Sum(b => (double)b * b));

            Assert.Equal(Math.Max(0, exact), Math.Sqrt(TemplateCorrelator.IndexSquared(ring, frame, TriageTemplates.Points, start)) / 100, 0.01);
        }
    }

    [Fact]
    public void The_paper_s_index_is_Pearson_s_at_every_shift()
    {
        var random = new Random(6);
        float[] signal = [.. Enumerable.Range(0, 300).Select(at => (float)(at + random.Next(1000)))];
        float[] template = Signals.Centred(signal[100..150]);

        float[] indices = PaperTriage.Indices(signal, template);

        Assert.Equal(251, indices.Length);
        Assert.All(indices, (index, start) => Assert.Equal(Correlation.Pearson(signal[start..(start + 50)].Select(v => (double)v), template.Select(v => (double)v)), index, 1e-4));
    }

    [Fact]
    public void A_matched_filter_finds_its_template_in_noise()
    {
        var random = new Random(6);
        float[] template = [.. Enumerable.Range(0, 40).Select(at => (float)(500 * Math.Sin(2 * Math.PI * at / 40)))];
        int[] starts = [.. Enumerable.Range(0, 20).Select(beat => (400 * beat) + random.Next(50, 150))];
        float[] signal = [.. Enumerable.Range(0, 8000).Select(at => random.Next(-400, 400) + starts.Sum(start => template.ElementAtOrDefault(at - start)))];

        List<int> found = MatchedFilterExperiment.Detect(signal, template);

        Assert.Equal(starts.Length, found.Count);
        Assert.All(starts.Zip(found), pair => Assert.InRange(pair.Second - pair.First, -2, 2));
    }

    [Fact]
    public void The_tally_holds_the_last_20_seconds()
    {
        var random = new Random(6);
        var tally = new BeatTally();
        List<bool[]> added = [];
        for (int second = 0; second < 100; second++)
        {
            added.Add([.. Enumerable.Range(0, random.Next(5)).Select(_ => random.Next(2) == 0)]);
            Array.ForEach(added[^1], tally.AddCorrelation);
            tally.OnSecond();

            bool[] recent = [.. added.TakeLast(BeatTally.Seconds).SelectMany(matches => matches)];
            Assert.Equal((recent.Length, recent.Count(matches => matches)), (tally.Correlated, tally.Matching));
        }
    }

    [Fact]
    public void Every_reason_has_its_own_words_and_fits_16_bits()
    {
        TriageReason[] reasons = Enum.GetValues<TriageReason>();

        Assert.Equal(reasons, TriageText.Reasons(0xFFFF));
        Assert.Distinct(reasons.Select(TriageText.Words));
    }
}
