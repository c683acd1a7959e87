using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Triage;

/// <summary>The folder of the public databases, for experiments that need several. It keeps a line for each record that could not be used.</summary>
internal sealed class DataFolder
{
    private readonly string _path;
    private readonly List<string> _errors = [];

    /// <summary>Takes the folder of the databases, or one of them, beside which the others are then sought.</summary>
    public DataFolder(string path) => _path = Directory.Exists(path) ? path : throw new InputException($"{path}: no such folder.");

    /// <summary>Hears the fraction done of each pass over the records.</summary>
    public Action<double>? Progress { get; set; }

    public IReadOnlyList<string> Errors => [.. _errors.Distinct()];

    public string? Find(string database) =>
        new[] { Path.Join(_path, database), Path.GetFullPath(Path.Join(_path, "..", database)) }.FirstOrDefault(Directory.Exists);

    public string Require(string database) => Find(database) ?? throw new InputException($"{_path}: there is no folder {database} in it or beside it.");

    /// <summary>The records of a database; none if it is not there.</summary>
    public IReadOnlyList<string> Records(string database) => Find(database) is { } folder ? EcgFiles.Expand(folder) : [];

    /// <summary>Works on all cores, in order, and leaves out what cannot be read.</summary>
    public IReadOnlyList<T> Map<TInput, T>(IEnumerable<TInput> inputs, Func<TInput, T> work)
    {
        Batch<T> batch = Batch.Run([.. inputs], work, Progress);
        _errors.AddRange(batch.Errors);
        return batch.Results;
    }
}
