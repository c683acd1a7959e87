using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Review.Similar;

internal enum IndexStatus
{
    Added,

    /// <summary>The library had these samples under this name.</summary>
    Known,

    /// <summary>The library had these samples under another name, and now has both names.</summary>
    Repeat,
}

internal sealed record Indexed(IndexStatus Status, string? SameAs, bool Labelled);

/// <summary>Adds ECGs to a library. It commits as it goes, so a run that is killed keeps all but its last few.</summary>
internal sealed class Indexer(EcgLibrary library, InputOptions options, Mains mains, EcgLabels? labels)
{
    private const int EcgsPerCommit = 64;

    private readonly Lock _libraryLock = new();

    public IReadOnlyList<Outcome<Indexed>> Add(IReadOnlyList<Input> inputs, Action<double>? progress = null)
    {
        List<Outcome<Indexed>> outcomes = [];
        foreach (Input[] chunk in inputs.Chunk(EcgsPerCommit))
        {
            IReadOnlyList<Outcome<Prepared>> prepared = Outcome.OfEach(chunk, options, (0, BeatAverager.LongestSeconds), Prepare);
            library.InTransaction(() => outcomes.AddRange(prepared.Select(outcome => outcome.Then(ecg => Store(outcome.Input, ecg)))));
            progress?.Invoke((double)outcomes.Count / inputs.Count);
        }

        return outcomes;
    }

    /// <summary>A known ECG is not analysed again.</summary>
    private Prepared Prepare(MemoryEcg ecg)
    {
        byte[] fingerprint = EcgLibrary.Fingerprint(ecg);
        bool known;
        lock (_libraryLock)
        {
            known = library.Find(fingerprint) is not null;
        }

        return new Prepared(fingerprint, known ? null : BeatAverager.Of(ecg, mains));
    }

    private Indexed Store(Input input, Prepared ecg)
    {
        // The file's own name, for the input's depends on what else the command line holds.
        string name = EcgFiles.NameOf(input.Path);
        long id = library.Find(ecg.Fingerprint) ?? library.Add(ecg.Fingerprint, ecg.Beat!);
        List<LibraryEntry> earlier = library.Entries(id);
        EcgLabel? label = labels?.For(input.Path);
        library.File(id, name, Path.GetFullPath(input.Path), label);

        IndexStatus status = earlier.Count == 0 ? IndexStatus.Added : earlier.Any(entry => entry.Name == name) ? IndexStatus.Known : IndexStatus.Repeat;
        return new Indexed(status, status == IndexStatus.Repeat ? earlier[0].Name : null, label is not null);
    }

    private sealed record Prepared(byte[] Fingerprint, AverageBeat? Beat);
}
