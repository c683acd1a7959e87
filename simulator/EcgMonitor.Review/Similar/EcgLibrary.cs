using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Security.Cryptography;
using EcgMonitor.Records;
using Microsoft.Data.Sqlite;

namespace EcgMonitor.Review.Similar;

/// <summary>One name under which an ECG is filed.</summary>
internal sealed record LibraryEntry(string Name, string Path, string? Patient, IReadOnlyList<string> Diagnoses);

/// <summary>A library of average beats. The same samples are kept once, under however many names they come. Not for use by two threads at once.</summary>
internal sealed class EcgLibrary(string path, bool create = false) : IDisposable
{
    /// <summary>As many vectors as one array holds.</summary>
    private const int MostEcgs = 40_000_000;

    private readonly LibraryFile _file = new(path, create);

    /// <summary>ECGs with different samples. Ids count from 1 and none is ever removed, so no table need be read.</summary>
    public long Count => _file.Number("SELECT coalesce(max(id), 0) FROM vectors");

    /// <summary>What tells a repeated ECG: its eight leads in whole microvolts, whatever the file's format and order of leads.</summary>
    public static byte[] Fingerprint(MemoryEcg ecg)
    {
        ReadOnlySpan<float> samples = MemoryMarshal.Cast<Vector256<float>, float>(BeatAverager.EightLeads(ecg).Rows);
        int[] whole = new int[samples.Length];
        for (int i = 0; i < whole.Length; i++)
        {
            whole[i] = (int)MathF.Round(samples[i]);
        }

        return SHA256.HashData(MemoryMarshal.AsBytes(whole.AsSpan()))[..16];
    }

    public void InTransaction(Action work) => _file.InTransaction(work);

    public long? Find(byte[] fingerprint) => _file.Query<long?>("SELECT id FROM beats WHERE fingerprint = $1", row => row.GetInt64(0), fingerprint).SingleOrDefault();

    public long Add(byte[] fingerprint, AverageBeat beat)
    {
        short[] microvolts = new short[beat.Microvolts.Length];
        TensorPrimitives.ConvertSaturating<float, short>(beat.Microvolts, microvolts);
        long id = _file.Number("INSERT INTO beats VALUES (NULL, $1, $2, $3) RETURNING id", fingerprint, beat.HeartRateBpm, Bytes(microvolts));
        _file.Execute("INSERT INTO vectors VALUES ($1, $2)", id, Bytes(FeatureVector.Of(beat)));
        return id;
    }

    /// <summary>Files a beat under a name. What the label does not say stays as it was.</summary>
    public void File(long id, string name, string source, EcgLabel? label) => _file.Execute(
        """
        INSERT INTO ecgs VALUES ($1, $2, $3, $4, $5)
        ON CONFLICT DO UPDATE SET path = $3, patient = coalesce($4, patient), diagnoses = coalesce($5, diagnoses)
        """,
        id, name, source, label?.Patient, label?.Diagnoses is { } diagnoses ? string.Join('\n', diagnoses) : null);

    /// <summary>The names of a beat, the oldest first.</summary>
    public List<LibraryEntry> Entries(long id) => _file.Query(
        "SELECT name, path, coalesce(patient, ''), coalesce(diagnoses, '') FROM ecgs WHERE beat = $1 ORDER BY rowid",
        row => new LibraryEntry(row.GetString(0), row.GetString(1), row.GetString(2) is [_, ..] patient ? patient : null, row.GetString(3).Split('\n', StringSplitOptions.RemoveEmptyEntries)),
        id);

    /// <summary>Reads the beats of these ids, in any order, and keeps of each what <paramref name="use"/> makes of it.</summary>
    public List<T> Beats<T>(IReadOnlyCollection<long> ids, Func<long, AverageBeat, T> use)
    {
        List<T> used = _file.Query(
            "SELECT id, bpm, int16_microvolts FROM beats WHERE id IN (SELECT value FROM json_each($1))",
            row =>
            {
                float[] microvolts = new float[AverageBeat.Leads.Count * AverageBeat.Samples];
                TensorPrimitives.ConvertChecked(Blob<short>(row, 2, microvolts.Length), microvolts.AsSpan());
                return use(row.GetInt64(0), new AverageBeat(microvolts, row.GetDouble(1)));
            },
            $"[{string.Join(',', ids)}]");
        return used.Count == ids.Count ? used : throw _file.Damaged();
    }

    /// <summary>All feature vectors, one after the other. That of id 1 comes first.</summary>
    public float[] Vectors()
    {
        // Another run may add more meanwhile.
        long count = Count is >= 0 and <= MostEcgs and var known ? known : throw _file.Damaged();
        float[] vectors = GC.AllocateUninitializedArray<float>((int)count * FeatureVector.Length);
        int next = 0;
        _file.ForEach(
            "SELECT float32_features FROM vectors WHERE id BETWEEN 1 AND $1 ORDER BY id",
            row => Blob<float>(row, 0, FeatureVector.Length).CopyTo(vectors.AsSpan(next++ * FeatureVector.Length)),
            count);
        return next == count ? vectors : throw _file.Damaged();
    }

    public void Dispose() => _file.Dispose();

    private static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    /// <summary>The blob where it lies in SQLite's memory, so that a million rows leave no garbage.</summary>
    private ReadOnlySpan<T> Blob<T>(SqliteDataReader row, int column, int length)
        where T : struct
    {
        ReadOnlySpan<T> values = MemoryMarshal.Cast<byte, T>(SQLitePCL.raw.sqlite3_column_blob(row.Handle, column));
        return values.Length == length ? values : throw _file.Damaged();
    }
}
