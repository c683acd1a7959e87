using CsCheck;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Evaluation.Training;

namespace EcgMonitor.Tests.Beats;

public class KltArithmeticTests
{
    [Fact]
    public void The_shipped_basis_is_orthonormal()
    {
        double[][] columns = [.. Enumerable.Range(0, KltVector.WindowSamples).Select(i =>
        {
            int[] impulse = new int[2 * KltVector.WindowSamples], coefficients = new int[KltVector.Length];
            impulse[2 * i] = 4096;
            new FittedBeatModel().Project(impulse, 0, coefficients);
            return coefficients.Select(value => value / 4096.0).ToArray();
        })];

        for (int a = 0; a < KltVector.Length; a++)
        {
            for (int b = 0; b < KltVector.Length; b++)
            {
                Assert.Equal(a == b ? 1 : 0, columns.Sum(column => column[a] * column[b]), 0.002);
            }
        }
    }

    [Fact]
    public void Two_functions_in_one_long_give_what_each_gives_alone()
    {
        var model = new FittedBeatModel();
        int[] Project(int[] window)
        {
            int[] coefficients = new int[KltVector.Length];
            model.Project(window, 0, coefficients);
            return coefficients;
        }

        const int Frames = KltVector.WindowSamples * KltVector.WindowStrideFrames;
        int[][] columns = [.. Enumerable.Range(0, KltVector.WindowSamples)
            .Select(i => Project([.. Enumerable.Range(0, Frames).Select(frame => frame == i * KltVector.WindowStrideFrames ? 1 << KltBasis.FractionBits : 0)]))];
        var basis = new KltBasis([.. Enumerable.Range(0, KltVector.Length).Select(k => columns.Select(column => column[k]).ToArray())], 1);

        Gen.Int[-100_000, 100_000].Array[Frames].Sample(
            window =>
            {
                int[] expected = new int[KltVector.Length];
                basis.Project(window, 0, expected);
                Assert.Equal(expected, Project(window));
            },
            seed: "0000000000a1",
            iter: 500,
            threads: 1);
    }

    [Fact]
    public void A_limit_changes_no_distance_under_it()
    {
        var random = new Random(17);
        Shape RandomShape()
        {
            var shape = new Shape();
            shape.First.CopyFrom(random.Next(8) == 0 ? new KltVector() : Vector(random, 3000));
            shape.Second.CopyFrom(random.Next(8) == 0 ? new KltVector() : Vector(random, 3000));
            return shape;
        }

        for (int round = 0; round < 5000; round++)
        {
            Shape a = RandomShape(), b = RandomShape();
            int share = random.Next(QrsDetector.Whole + 1), limit = random.Next(KltVector.Opposite), used = a.ShareWith(b, share);
            int first = a.First.Distance(b.First, a.First.Dot(b.First)), second = a.Second.Distance(b.Second, a.Second.Dot(b.Second));
            int expected = ((first * used) + (second * (QrsDetector.Whole - used))) / QrsDetector.Whole;

            Assert.Equal(expected, a.Distance(b, share));
            Assert.Equal(Math.Min(expected, limit), Math.Min(a.Distance(b, share, limit), limit));
        }
    }

    [Fact]
    public void The_papers_measures_are_as_it_defines_them()
    {
        var random = new Random(7);
        var references = new ReferenceBeats(5);
        List<int[]> added = [];
        for (int round = 0; round < 500; round++)
        {
            int size = round % 2 == 0 ? 80 : 4000;
            int[] Beat() => [.. Enumerable.Range(0, 10).Select(_ => random.Next(-size, size))];
            added.Add(Beat());
            references.Add(added[^1]);
            int[][] last = [.. added.TakeLast(5)];
            int[] beat = Beat();

            references.Compare(beat);

            Assert.Equal(last.Min(other => other.Zip(beat, (a, b) => Math.Abs(a - b)).Sum()), references.CsumMin);
            Assert.Equal(beat.Select((value, i) => Math.Abs(value - last.Average(other => other[i]))).Sum(), references.Csum, 10.0);
            Assert.Equal(
                last.Select(other => other.Zip(beat).Where(pair => Math.Abs(pair.First) > 50 || Math.Abs(pair.Second) > 50).ToArray())
                    .Max(pairs => pairs.Length == 0 ? 100 : 100 * pairs.Count(pair => pair.First < 0 == pair.Second < 0) / pairs.Length),
                references.Coinc);
        }
    }

    [Fact]
    public void Distance_and_likeness_hold_up_to_the_largest_shape()
    {
        var random = new Random(11);
        for (int round = 0; round < 2000; round++)
        {
            int size = random.Next(100, 14_000);
            KltVector a = Vector(random, size), b = Vector(random, size);
            double dot = a.Coefficients.Zip(b.Coefficients, (x, y) => (double)x * y).Sum();

            Assert.Equal(1000 * a.Coefficients.Zip(b.Coefficients, (x, y) => Math.Pow(x - y, 2)).Sum() / ((double)a.Energy + b.Energy), a.Distance(b, a.Dot(b)), 1.5);
            Assert.Equal(1000 * dot * Math.Abs(dot) / a.Energy / b.Energy, a.Likeness(b, a.Dot(b)), 1.5);
        }
    }

    [Fact]
    public void A_shape_too_large_to_square_is_unknown()
    {
        var huge = new KltVector();
        huge.Coefficients[0] = 50_000;

        huge.Measure();

        Assert.Equal(0, huge.Energy);
        Assert.Equal(KltVector.Unrelated, huge.Distance(huge, huge.Dot(huge)));
    }

    [Fact]
    public void A_forest_learns_a_rule_and_keeps_to_the_directions_it_was_given()
    {
        var random = new Random(13);
        Example[] examples = [.. Enumerable.Range(0, 4000).Select(_ => new[] { random.Next(100), random.Next(100) })
            .Select(x => new Example(x, x[0] - x[1] + random.Next(-10, 10) > 0, 1))];

        Forest forest = ForestFitter.Fit(examples, new ForestSettings([new(0, 1), new(1, -1)], Trees: 40, Leaves: 6) { InputShare = 1 });

        Assert.InRange(examples.Count(example => forest.Score(example.Features) > 0 == example.Positive), 3700, 4000);
        Assert.All(examples.Select(example => example.Features), x =>
        {
            Assert.True(forest.Score([x[0] + 3, x[1]]) >= forest.Score(x));
            Assert.True(forest.Score([x[0], x[1] + 3]) <= forest.Score(x));
        });
    }

    private static KltVector Vector(Random random, int size)
    {
        var vector = new KltVector();
        for (int i = 0; i < KltVector.Length; i++)
        {
            vector.Coefficients[i] = random.Next(-size, size);
        }

        vector.Measure();
        return vector;
    }
}
