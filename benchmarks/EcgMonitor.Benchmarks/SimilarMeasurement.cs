using System.Diagnostics;
using System.Globalization;
using EcgMonitor.Records;
using EcgMonitor.Review.Similar;
using EcgMonitor.Tests;

namespace EcgMonitor.Benchmarks;

/// <summary>
/// The similar-ECG search in libraries of the paper's size and of a million, which takes 7 GB of temporary disk.
/// Arguments: a folder of 12-lead ECGs, then any other sizes.
/// </summary>
internal sealed class SimilarMeasurement : IMeasurement
{
    private const int Queries = 50;
    private const int Top = 20;
    private const int Candidates = SimilarSearch.DefaultCandidates;
    private const double LeastSpeedUp = 100;
    private const double MostWarmMs = 20;
    private const double MostCommandSeconds = 2;
    private const double MostCommandMegabytes = 1000;

    public string Name => "similar";

    public Task<bool> RunAsync(string[] args)
    {
        string folder = args.ElementAtOrDefault(0) ?? Repo.Data("ptb-xl");
        int[] sizes = args.Length > 1 ? [.. args[1..].Select(size => int.Parse(size, CultureInfo.InvariantCulture))] : [SimilarityExperiment.PaperEcgs, 1_000_000];
        var beats = new PerturbedBeats(folder);
        bool[] met = [.. sizes.Select(size => Measure(beats, size, EcgFiles.Expand(folder)[0]))];
        return Task.FromResult(!met.Contains(false));
    }

    private static bool Measure(PerturbedBeats beats, int size, string record)
    {
        using var folder = new TempFolder();
        string path = folder.File("library.db");
        using var library = new EcgLibrary(path, create: true);
        Fill(library, beats, size);
        Console.WriteLine($"{size:N0} ECGs, {new FileInfo(path).Length / 1e6:N0} MB. Milliseconds: median on the clock, mean CPU.");

        Query[] queries = [.. Enumerable.Range(size, Queries).Select(seed => new Query(beats.Make(seed), []))];
        return MeasureSearches(library, beats, queries) & MeasureServing(library, queries) & MeasureCommand(record, path);
    }

    private static void Fill(EcgLibrary library, PerturbedBeats beats, int size)
    {
        foreach (int[] seeds in Enumerable.Range(0, size).Chunk(50_000))
        {
            library.InTransaction(() => Array.ForEach(seeds, seed => library.File(library.Add(BitConverter.GetBytes(seed), beats.Make(seed)), $"ecg{seed}", "", null)));
        }
    }

    private static bool MeasureSearches(EcgLibrary library, PerturbedBeats beats, Query[] queries)
    {
        float[] vectors = library.Vectors();
        float[][] wanted = [.. queries.Select(query => FeatureVector.Of(query.Beat))];
        (var scan, var tree) = (new VectorScan(vectors), new KdTree(vectors));
        bool same = wanted.All(vector => tree.Nearest(vector, Candidates).SequenceEqual(scan.Nearest(vector, Candidates)));
        Console.WriteLine($"  The tree's neighbours are the scan's: {same}");

        Time("building the tree", [vectors, vectors, vectors], all => _ = new KdTree(all));
        Time($"SIMD scan, {Candidates} nearest", wanted, vector => scan.Nearest(vector, Candidates));
        double treeMs = Time($"tree, {Candidates} nearest", wanted, vector => tree.Nearest(vector, Candidates));
        if (library.Count > SimilarityExperiment.PaperEcgs)
        {
            return same;
        }

        // The templates are ready in memory, which is the best case for the exhaustive search.
        Template[] templates = [.. Enumerable.Range(0, (int)library.Count).Select(seed => new Template(beats.Make(seed)))];
        double templateMs = Time("template match with all", queries[..5], query => _ = templates.Min(new TemplateMatch(query.Beat).Distance));
        Console.WriteLine($"  The tree is {templateMs / treeMs:F0} times faster than the template match.");
        return same && templateMs / treeMs >= LeastSpeedUp;
    }

    private static bool MeasureServing(EcgLibrary library, Query[] queries)
    {
        var byScan = new SimilarSearch(library, queries: 1);
        Time("whole query by the scan", queries, query => byScan.Find(query, Top));
        var byTree = new SimilarSearch(library, SimilarSearch.QueriesThatRepayTheTree);
        return Time("whole query by the tree", queries, query => byTree.Find(query, Top)) < MostWarmMs;
    }

    private static bool MeasureCommand(string record, string library)
    {
        EcgmonProcess run = EcgmonProcess.Median("similar", record, "--db", library, "--json");
        Console.WriteLine($"  ecgmon similar with one ECG: {run}");
        return run.WallSeconds < MostCommandSeconds && run.PeakMegabytes < MostCommandMegabytes;
    }

    /// <summary>Warms up until the compiler has had time to optimise, then prints the times and returns the wall time.</summary>
    private static double Time<T>(string what, T[] inputs, Action<T> work)
    {
        var warming = Stopwatch.StartNew();
        for (int i = 0; warming.ElapsedMilliseconds < 2000; i++)
        {
            work(inputs[i % inputs.Length]);
        }

        TimeSpan cpuBefore = Environment.CpuUsage.TotalTime;
        double[] walls = [.. inputs.Select(input =>
        {
            long start = Stopwatch.GetTimestamp();
            work(input);
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }).Order()];
        double cpuMs = (Environment.CpuUsage.TotalTime - cpuBefore).TotalMilliseconds / inputs.Length;
        Console.WriteLine($"  {what,-28}{walls[walls.Length / 2],10:F3}{cpuMs,10:F3}");
        return walls[walls.Length / 2];
    }
}
