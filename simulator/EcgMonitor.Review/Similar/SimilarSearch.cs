using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Review.Similar;

internal sealed record Query(AverageBeat Beat, byte[] Fingerprint)
{
    public static Query Of(MemoryEcg ecg, Mains mains = Mains.Either) => new(BeatAverager.Of(ecg, mains), EcgLibrary.Fingerprint(ecg));
}

/// <summary>An ECG of the library. <paramref name="IsQuery"/> says that it has the query's very samples.</summary>
internal sealed record Match(long Id, LibraryEntry Entry, float Distance, bool IsQuery, AverageBeat Beat);

/// <summary>How many of the matches with diagnoses have this one, and that in percent.</summary>
internal sealed record DiagnosisShare(string Diagnosis, int Count, double Percent);

/// <summary>The matches of a query, best first.</summary>
internal sealed record SearchResult(AverageBeat Query, IReadOnlyList<Match> Matches)
{
    /// <summary>The query itself has no vote, and an ECG with two names has one.</summary>
    public IReadOnlyList<DiagnosisShare> Shares()
    {
        string[][] votes = [.. Matches.Where(match => !match.IsQuery).GroupBy(match => match.Id)
            .Select(names => names.SelectMany(match => match.Entry.Diagnoses).Distinct().ToArray()).Where(diagnoses => diagnoses.Length > 0)];
        return [.. votes.SelectMany(diagnoses => diagnoses).CountBy(diagnosis => diagnosis).OrderByDescending(count => count.Value)
            .Select(count => new DiagnosisShare(count.Key, count.Value, 100.0 * count.Value / votes.Length))];
    }
}

/// <summary>Finds candidates by their feature vectors, and ranks them by the template match.</summary>
internal sealed class SimilarSearch
{
    public const int DefaultCandidates = 200;

    /// <summary>The tree answers faster than the scan, but it takes about this many queries to win back the time that building it takes.</summary>
    public const int QueriesThatRepayTheTree = 200;

    private readonly EcgLibrary _library;
    private readonly IVectorSearch _vectors;

    public SimilarSearch(EcgLibrary library, int queries)
    {
        _library = library;
        float[] vectors = library.Vectors();
        _vectors = queries >= QueriesThatRepayTheTree ? new KdTree(vectors) : new VectorScan(vectors);
    }

    /// <summary>Searches a library's file for each input.</summary>
    public static Outcome<SearchResult>[] FindAll(
        string libraryPath, IReadOnlyList<Input> inputs, InputOptions options, Mains mains, (int Top, int Candidates) wanted, Action<double> progress)
    {
        using var library = new EcgLibrary(libraryPath);
        if (library.Count == 0)
        {
            throw new InputException($"{libraryPath}: the library is empty. Add ECGs with 'ecgmon index'.");
        }

        // Reading a large library takes as long as averaging an ECG, so the two overlap.
        var queries = Task.Run(() => Outcome.OfEach(inputs, options, (0, BeatAverager.LongestSeconds), ecg => Query.Of(ecg, mains), progress));
        var search = new SimilarSearch(library, inputs.Count);
        return [.. queries.Result.Select(outcome => outcome.Then(query => search.Find(query, wanted.Top, wanted.Candidates)))];
    }

    public SearchResult Find(Query query, int top, int candidates = DefaultCandidates)
    {
        var match = new TemplateMatch(query.Beat);
        long? self = _library.Find(query.Fingerprint);
        long[] ids = [.. _vectors.Nearest(FeatureVector.Of(query.Beat), Math.Max(top, candidates)).Select(neighbour => neighbour.Index + 1L)];
        Dictionary<long, float> best = _library.Beats(ids, (id, beat) => (Id: id, Distance: match.Distance(new Template(beat))))
            .OrderBy(candidate => (candidate.Distance, candidate.Id)).Take(top).ToDictionary();
        IEnumerable<Match> matches = _library.Beats(best.Keys, (id, beat) => (Id: id, Beat: beat)).OrderBy(found => (best[found.Id], found.Id))
            .SelectMany(found => _library.Entries(found.Id).Select(entry => new Match(found.Id, entry, best[found.Id], found.Id == self, found.Beat)));
        return new SearchResult(query.Beat, [.. matches.Take(top)]);
    }
}
