using EcgMonitor.Records;
using Microsoft.Data.Sqlite;

namespace EcgMonitor.Review.Similar;

/// <summary>The SQLite file of a library: its schema, its version, and its errors as one-line messages.</summary>
internal sealed class LibraryFile : IDisposable
{
    /// <summary>Raise it when the tables change, or what an average beat or a feature vector means.</summary>
    public const int SchemaVersion = 1;

    /// <summary>"ECGL"</summary>
    private const int ApplicationId = 0x4543474C;

    /// <summary>Vectors have a narrow table of their own, for a search reads all of them and few of the beats. Numbers in blobs are little-endian.</summary>
    private const string Schema = """
        CREATE TABLE beats (id INTEGER PRIMARY KEY, fingerprint BLOB NOT NULL UNIQUE, bpm REAL NOT NULL, int16_microvolts BLOB NOT NULL) STRICT;
        CREATE TABLE vectors (id INTEGER PRIMARY KEY REFERENCES beats, float32_features BLOB NOT NULL) STRICT;
        CREATE TABLE ecgs (
          beat INTEGER NOT NULL REFERENCES beats, name TEXT NOT NULL, path TEXT NOT NULL, patient TEXT, diagnoses TEXT, PRIMARY KEY (beat, name)) STRICT;
        """;

    private readonly string _path;
    private readonly SqliteConnection _connection;

    public LibraryFile(string path, bool create)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || !(create || File.Exists(path)))
        {
            throw new InputException(create || Directory.Exists(path) ? $"'{path}' is not a file name. Name the library's file." : $"{path}: no such library. Make one with 'ecgmon index'.");
        }

        _path = path;
        string fullPath = Path.GetFullPath(path);
        Directory.CreateDirectory(Path.GetDirectoryName(fullPath)!);

        // Even a search opens it for writing where it may, since undoing the work of a killed run is a write.
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder
        {
            DataSource = fullPath,
            Mode = create ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
        }.ToString());
        try
        {
            Guard(() => Open(create));
        }
        catch (InputException)
        {
            Dispose();
            throw;
        }
    }

    public InputException Damaged(Exception? cause = null) => new($"{_path}: the library is damaged. Index the ECGs into a new one.", cause);

    /// <summary>Runs SQL whose values are $1, $2 and so on, and reads each row that it gives.</summary>
    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values)
    {
        List<T> rows = [];
        ForEach(sql, reader => rows.Add(read(reader)), values);
        return rows;
    }

    public void ForEach(string sql, Action<SqliteDataReader> read, params object?[] values) => Guard(() =>
    {
        using SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        foreach ((int index, object? value) in values.Index())
        {
            command.Parameters.AddWithValue($"${index + 1}", value ?? DBNull.Value);
        }

        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
        {
            read(reader);
        }
    });

    public void Execute(string sql, params object?[] values) => ForEach(sql, _ => { }, values);

    public long Number(string sql, params object?[] values) => Query(sql, row => row.GetInt64(0), values)[0];

    /// <summary>All of the work is kept, or none of it.</summary>
    public void InTransaction(Action work) => Guard(() =>
    {
        using SqliteTransaction transaction = _connection.BeginTransaction();
        work();
        transaction.Commit();
    });

    public void Dispose() => _connection.Dispose();

    private void Open(bool create)
    {
        _connection.Open();
        if (create && IsBlank())
        {
            // Larger pages waste less around beats of 5.6 KB. Another run may make the tables first.
            Execute("PRAGMA page_size = 32768");
            InTransaction(() => Execute(IsBlank() ? $"{Schema} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {SchemaVersion};" : "SELECT 1"));
        }

        if (Number("PRAGMA application_id") != ApplicationId)
        {
            throw new InputException($"{_path}: is not an ECG library.");
        }

        if (Number("PRAGMA user_version") is not SchemaVersion and var version)
        {
            throw new InputException($"{_path}: the library has version {version}, and this ecgmon reads version {SchemaVersion}. Index the ECGs into a new one.");
        }
    }

    /// <summary>SQLite would take a file of one byte for an empty database, and write over it.</summary>
    private bool IsBlank() => Number("SELECT count(*) FROM sqlite_schema") == 0 && new FileInfo(_path).Length != 1;

    private void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (SqliteException exception)
        {
            throw exception.SqliteErrorCode switch
            {
                SQLitePCL.raw.SQLITE_NOTADB => new InputException($"{_path}: is not an ECG library.", exception),
                SQLitePCL.raw.SQLITE_CORRUPT => Damaged(exception),
                _ => new InputException($"{_path}: {exception.Message}", exception),
            };
        }
    }
}
