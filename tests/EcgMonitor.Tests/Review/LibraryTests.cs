using EcgMonitor.Records;
using EcgMonitor.Review.Similar;
using Microsoft.Data.Sqlite;

namespace EcgMonitor.Tests.Review;

public sealed class LibraryTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Db => _folder.File("library.db");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_library_of_version_1_still_reads_and_its_vectors_still_mean_the_same()
    {
        Sql(File.ReadAllText(Path.Combine(Repo.Root, "tests", "EcgMonitor.Tests", "Review", "Frozen", "library-1.sql")));
        using var library = new EcgLibrary(Db);

        Match match = Assert.Single(new SimilarSearch(library, 1).Find(new Query(TestEcgs.Beat(3), [3]), 5).Matches);

        Assert.Equal(("triangle", "p1", 0f, true, 72.0), (match.Entry.Name, match.Entry.Patient, match.Distance, match.IsQuery, match.Beat.HeartRateBpm));
        Assert.Equal(["NORM", "SR"], match.Entry.Diagnoses);
        Assert.Equal(FeatureVector.Of(TestEcgs.Beat(3)), library.Vectors(), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void A_run_that_dies_while_writing_loses_nothing_that_was_there()
    {
        string copy = _folder.File("killed.db");
        using (var library = new EcgLibrary(Db, create: true))
        {
            Add(library, 1, 3);
        }

        using (var library = new EcgLibrary(Db, create: true))
        {
            long sizeBefore = new FileInfo(Db).Length;
            library.InTransaction(() =>
            {
                // More than SQLite's cache holds, so that the file itself is half written. The copy is what a kill would leave.
                Add(library, 4, 600);
                Assert.True(new FileInfo(Db).Length > sizeBefore);
                Copy(Db, copy);
                Copy(Db + "-journal", copy + "-journal");
            });
        }

        using var killed = new EcgLibrary(copy);
        Assert.Equal(["1", "2", "3"], new SimilarSearch(killed, 1).Find(new Query(TestEcgs.Beat(2), []), 9).Matches.Select(match => match.Entry.Name).Order());
        Add(killed, 4, 1);
        Assert.Equal(4, killed.Count);
    }

    [Fact]
    public void The_tree_and_the_scan_serve_the_same_matches()
    {
        using var library = new EcgLibrary(Db, create: true);
        library.InTransaction(() => Add(library, 1, 100));
        IEnumerable<string> Names(int queries) => new SimilarSearch(library, queries).Find(new Query(TestEcgs.Beat(2), []), 3, candidates: 12).Matches.Select(match => match.Entry.Name);

        Assert.Equal(["2", "13", "24"], Names(1));
        Assert.Equal(["2", "13", "24"], Names(SimilarSearch.QueriesThatRepayTheTree));
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", "has version 2")]
    [InlineData("PRAGMA application_id = 0", "is not an ECG library")]
    [InlineData("UPDATE vectors SET float32_features = x'00'", "damaged")]
    [InlineData("UPDATE beats SET int16_microvolts = x''", "damaged")]
    [InlineData("PRAGMA foreign_keys = 0; DELETE FROM beats", "damaged")]
    [InlineData("DELETE FROM vectors WHERE id = 1", "damaged")]
    [InlineData("DROP TABLE ecgs", "no such table")]
    public void A_changed_library_is_refused_with_the_cause(string change, string cause)
    {
        using (var library = new EcgLibrary(Db, create: true))
        {
            Add(library, 1, 2);
        }

        Sql(change);

        Assert.Contains(cause, Assert.Throws<InputException>(() =>
        {
            using var library = new EcgLibrary(Db, create: true);
            new SimilarSearch(library, 1).Find(new Query(TestEcgs.Beat(1), []), 1);
        }).Message);
    }

    [Theory]
    [InlineData("x")]
    [InlineData("time,I,II\n0,1,2\n")]
    public void Another_kind_of_file_is_left_as_it_was(string text)
    {
        File.WriteAllText(Db, text);

        Assert.Contains("is not an ECG library", Assert.Throws<InputException>(() => new EcgLibrary(Db, create: true)).Message);
        Assert.Equal(text, File.ReadAllText(Db));
    }

    [Theory]
    [InlineData("record,patient_id,scp_codes\na,7,\"{'NORM': 100.0, 'SR': 0.0}\"\n")]
    [InlineData("Ward 3\n\nDiagnoses;Patient ID;File name\n\"NORM; SR\";7;A.hea\n")]
    [InlineData("ecg_id\tpatient_id\tdiagnosis\tfilename_hr\n1\t7\tNORM, SR\tward/a\n2\t8\tMI\tother/a\n")]
    public void Labels_are_read_in_their_usual_forms(string table)
    {
        EcgLabel label = Labels(table).For(_folder.File("ward/a.hea"))!;

        Assert.Equal("7", label.Patient);
        Assert.Equal(["NORM", "SR"], label.Diagnoses!);
    }

    [Theory]
    [InlineData("a,7\nb,8\n", "needs a header")]
    [InlineData("record,patient\na,7\na,8\n", "two rows that differ")]
    [InlineData("record,diagnoses\nb,MI\na,NORM,SR\n", "more cells than the header")]
    public void Labels_that_could_be_misread_are_refused(string table, string cause) => Assert.Contains(cause, Assert.Throws<InputException>(() => Labels(table)).Message);

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", false)]
    [InlineData("latin1", true)]
    public void Labels_in_a_code_page_get_a_warning(string encoding, bool warns)
    {
        File.WriteAllText(_folder.File("labels.csv"), "record,patient\na,Müller\u00A01\n", System.Text.Encoding.GetEncoding(encoding));

        EcgLabels labels = EcgLabels.Read(_folder.File("labels.csv"));

        Assert.Equal(("Müller 1", warns), (labels.For("a")?.Patient, labels.Warning is not null));
    }

    private static void Add(EcgLibrary library, int first, int count)
    {
        foreach (int kind in Enumerable.Range(first, count))
        {
            library.File(library.Add(BitConverter.GetBytes(kind), TestEcgs.Beat(kind)), $"{kind}", "", null);
        }
    }

    private static void Copy(string from, string to)
    {
        using FileStream source = InputFile.Open(from);
        AtomicFile.Write(to, source.CopyTo);
    }

    private EcgLabels Labels(string table)
    {
        File.WriteAllText(_folder.File("labels.csv"), table);
        return EcgLabels.Read(_folder.File("labels.csv"));
    }

    private void Sql(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Db};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
