using EcgMonitor.Evaluation;
using EcgMonitor.Records;

namespace EcgMonitor.Review.Similar;

internal enum SearchMethod
{
    /// <summary>The feature vectors alone.</summary>
    Tree,

    /// <summary>The tree's candidates in the order of the template match: what <c>ecgmon similar</c> does.</summary>
    Reranked,

    /// <summary>The template match with every ECG.</summary>
    Exhaustive,
}

/// <summary>The percent of queries whose neighbours held any, and all, of the patient's other ECGs.</summary>
internal sealed record Sensitivity(SearchMethod Method, int Neighbours, double Any, double All);

/// <summary>The sensitivities in libraries of so many patients, drawn at random.</summary>
internal sealed record LibrarySize(int Patients, IReadOnlyList<Sensitivity> Sensitivities);

/// <summary>The paper's test: two ECGs count as similar if they are of one patient. Each ECG of a patient with several is a query.</summary>
internal sealed class SimilarityExperiment
{
    public const int PaperEcgs = 24_262;

    /// <summary>As in the paper.</summary>
    private const int Draws = 200;

    private readonly int[] _patientOf;
    private readonly int _candidates;
    private readonly IReadOnlyList<Ranking> _rankings;

    /// <summary>An ECG that repeats another's samples is left out, for finding it proves nothing.</summary>
    public SimilarityExperiment(IReadOnlyList<(string Patient, Query Ecg)> all, int candidates = SimilarSearch.DefaultCandidates, Action<double>? progress = null)
    {
        (string Patient, Query Ecg)[] ecgs = [.. all.DistinctBy(item => Convert.ToHexString(item.Ecg.Fingerprint))];
        Dictionary<string, int> numbers = ecgs.Select(item => item.Patient).Distinct().Index().ToDictionary(patient => patient.Item, patient => patient.Index);
        (_patientOf, _candidates, Repeats, Patients) = ([.. ecgs.Select(item => numbers[item.Patient])], candidates, all.Count - ecgs.Length, numbers.Count);

        Dictionary<int, int> ecgsOf = _patientOf.CountBy(patient => patient).ToDictionary();
        float[][] vectors = [.. ecgs.Select(item => FeatureVector.Of(item.Ecg.Beat))];
        var tree = new KdTree([.. vectors.SelectMany(vector => vector)]);
        Template[] templates = [.. ecgs.Select(item => new Template(item.Ecg.Beat))];
        Ranking Rank(int query)
        {
            var match = new TemplateMatch(ecgs[query].Ecg.Beat);
            int[] byVector = [.. tree.Nearest(vectors[query], ecgs.Length).Select(neighbour => neighbour.Index).Where(other => other != query)];
            float[] distances = [.. templates.Select(match.Distance)];
            return new Ranking(_patientOf[query], ecgsOf[_patientOf[query]] - 1, byVector, distances);
        }

        _rankings = Batch.Run([.. Enumerable.Range(0, ecgs.Length).Where(ecg => ecgsOf[_patientOf[ecg]] > 1)], Rank, progress).Results;
        if (_rankings.Count == 0)
        {
            throw new InputException("No patient has two different ECGs, so there is nothing to find.");
        }
    }

    public static IReadOnlyList<int> Neighbours { get; } = [1, 20, 30, 40, 50];

    public int Ecgs => _patientOf.Length;

    public int Patients { get; }

    public int Repeats { get; }

    public int Queries => _rankings.Count;

    public int QueryPatients => _rankings.DistinctBy(ranking => ranking.Patient).Count();

    public IReadOnlyList<Sensitivity> Sensitivities() => Measure([[.. Enumerable.Range(0, Patients)]]);

    /// <summary>Libraries of an eighth, a quarter, a half and all of the patients.</summary>
    public IReadOnlyList<LibrarySize> AgainstSize()
    {
        var random = new Random(1);
        HashSet<int> Draw(int size)
        {
            int[] patients = [.. Enumerable.Range(0, Patients)];
            random.Shuffle(patients);
            return [.. patients[..size]];
        }

        IEnumerable<int> sizes = Enumerable.Range(0, 4).Select(halvings => Patients >> halvings).Where(size => size > 1).Reverse();
        return [.. sizes.Select(size => new LibrarySize(size, Measure([.. Enumerable.Range(0, size == Patients ? 1 : Draws).Select(_ => Draw(size))])))];
    }

    /// <summary>Pools the queries of the libraries, each of which is a set of patients.</summary>
    private Sensitivity[] Measure(HashSet<int>[] libraries) => [.. Enum.GetValues<SearchMethod>().SelectMany(method => Neighbours.Select(count =>
    {
        (int Found, int Of)[] queries = [.. libraries.SelectMany(patients => _rankings.Where(query => patients.Contains(query.Patient))
            .Select(query => (Search(query, method, count, patients).Count(ecg => _patientOf[ecg] == query.Patient), query.OtherEcgs)))];
        double Percent(Func<(int Found, int Of), bool> success) => 100.0 * queries.Count(success) / Math.Max(1, queries.Length);
        return new Sensitivity(method, count, Percent(query => query.Found > 0), Percent(query => query.Found == query.Of));
    }))];

    private IEnumerable<int> Search(Ranking query, SearchMethod method, int count, HashSet<int> patients)
    {
        int candidates = method switch { SearchMethod.Tree => count, SearchMethod.Reranked => Math.Max(count, _candidates), _ => int.MaxValue };
        return query.ByVector.Where(ecg => patients.Contains(_patientOf[ecg])).Take(candidates).OrderBy(ecg => query.TemplateDistances[ecg]).Take(count);
    }

    private sealed record Ranking(int Patient, int OtherEcgs, int[] ByVector, float[] TemplateDistances);
}
