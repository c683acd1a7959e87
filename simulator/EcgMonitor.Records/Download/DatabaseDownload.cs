using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace EcgMonitor.Records.Download;

/// <summary>What a download did. <paramref name="Damaged"/> files came with a wrong checksum and were not kept.</summary>
internal sealed record DownloadResult(string Folder, int Records, int Fetched, int Kept, long Bytes, IReadOnlyList<string> Damaged);

/// <summary>Brings a database into a folder, laid out as the evaluations expect. The server's list of checksums is its table of contents.</summary>
internal sealed partial class DatabaseDownload(Database database, Uri server, string dataFolder)
{
    private const string ChecksumList = "SHA256SUMS.txt";
    private const int ParallelFiles = 4;

    private readonly string _folder = Path.Combine(dataFolder, database.Name);

    /// <summary>The records to get, or null for all.</summary>
    public IReadOnlyCollection<string>? Records { get; init; }

    public TimeSpan RetryPause { get; init; } = TimeSpan.FromMilliseconds(250);

    public async Task<DownloadResult> RunAsync(Action<double> progress)
    {
        using var fetcher = new FileFetcher(new Uri($"{server.AbsoluteUri.TrimEnd('/')}/{database.Project}/{database.Version}/"), RetryPause);
        Entry[] all = ParseList(await fetcher.GetTextAsync(ChecksumList));
        Entry[] wanted = Choose(all);
        ConcurrentBag<string> damaged = [];
        (int done, int kept) = (0, 0);
        await Parallel.ForEachAsync(wanted, new ParallelOptions { MaxDegreeOfParallelism = ParallelFiles }, async (entry, _) =>
        {
            string target = Path.Combine(_folder, entry.Local);
            if (File.Exists(target) && FileFetcher.HasChecksum(target, entry.Sha256))
            {
                Interlocked.Increment(ref kept);
            }
            else if (!await fetcher.GetFileAsync(entry.Remote, target, entry.Sha256))
            {
                damaged.Add(entry.Local);
            }

            progress((double)Interlocked.Increment(ref done) / wanted.Length);
        });

        string[] records = WriteRecordList(all, [.. damaged]);
        LabelTables.Write(database.Name, _folder, records);
        return new DownloadResult(_folder, records.Length, wanted.Length - kept - damaged.Count, kept, fetcher.Bytes, [.. damaged.Order(StringComparer.Ordinal)]);
    }

    private Entry[] ParseList(string list)
    {
        Entry[] entries = [.. ListLine().Matches(list).Select(line => (Sha256: line.Groups["sum"].Value, Remote: line.Groups["path"].Value))
            .Select(file => database.LocalPath(file.Remote) is { } local ? new Entry(file.Remote, local, file.Sha256) : null).OfType<Entry>()
            .DistinctBy(entry => entry.Local, StringComparer.OrdinalIgnoreCase)];
        return entries.Length == 0 ? throw new InputException($"The server's {ChecksumList} lists no files of {database.Name}.")
            : Array.Find(entries, entry => !InputFile.StaysInFolder(entry.Local)) is { } outside
            ? throw new InputException($"The server's {ChecksumList} names {InputFile.Quote(outside.Local)}, which is outside the database's folder.")
            : entries;
    }

    /// <summary>The files of the chosen records, and those that belong to no record.</summary>
    private Entry[] Choose(Entry[] all)
    {
        HashSet<string> known = [.. all.Where(entry => entry.IsRecord).Select(entry => entry.Stem)];
        if (Records?.Except(known).ToArray() is [_, ..] unknown)
        {
            throw new InputException($"{database.Name} has no record {InputFile.List(unknown)}.");
        }

        known.ExceptWith(Records ?? [.. known]);
        return [.. all.Where(entry => !known.Contains(entry.Stem))];
    }

    /// <summary>Lists the records that are whole on disk, from this run or an earlier one, in place of the server's list of all.</summary>
    private string[] WriteRecordList(Entry[] all, HashSet<string> damaged)
    {
        string[] records = [.. all.GroupBy(entry => entry.Stem)
            .Where(files => files.Any(entry => entry.IsRecord) && files.All(entry => !damaged.Contains(entry.Local) && File.Exists(Path.Combine(_folder, entry.Local))))
            .Select(files => files.Any(entry => EcgFiles.IsHeader(entry.Local)) ? files.Key : files.First(entry => entry.IsRecord).Local).Order(StringComparer.Ordinal)];
        if (Records is not null || !all.Any(entry => entry.Local == "RECORDS"))
        {
            AtomicFile.WriteText(Path.Combine(_folder, "RECORDS"), string.Concat(records.Select(record => record + "\n")));
        }

        return records;
    }

    [GeneratedRegex(@"^(?<sum>[0-9a-fA-F]{64}) [ *]?(\./)?(?<path>[^\r\n]+)", RegexOptions.Multiline)]
    private static partial Regex ListLine();

    private sealed record Entry(string Remote, string Local, string Sha256)
    {
        public string Stem => Path.ChangeExtension(Local, null);

        public bool IsRecord => Path.GetExtension(Local) is ".hea" or ".edf";
    }
}
