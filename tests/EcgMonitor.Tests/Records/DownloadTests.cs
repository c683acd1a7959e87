using System.Text;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Interpretation;
using EcgMonitor.Records;
using EcgMonitor.Records.Download;

namespace EcgMonitor.Tests.Records;

public class DownloadTests : FileTest
{
    private static readonly byte[] Signal = Format16(Wave(5000));

    [Fact]
    public void A_database_arrives_ready_to_use_and_a_second_run_fetches_nothing()
    {
        using LoopbackServer server = Serve("mitdb/1.0.0", "100", "101", "x_mitdb/x_108");

        var first = Download(server, "mitdb");
        server.Requests.Clear();
        var second = Download(server, "mitdb", "--json");

        Assert.Equal((0, 0), (first.ExitCode, second.ExitCode));
        Assert.Contains("Moody and Mark", first.Output);
        Assert.Equal([PathOf("mitdb/100"), PathOf("mitdb/101")], EcgFiles.Expand(PathOf("mitdb")).Select(Path.GetFullPath), (a, b) => Path.GetFullPath(a) == b);
        AssertClose(Wave(5000), EcgFiles.Load(PathOf("mitdb/101")).Leads[0]);
        Assert.Equal([("SHA256SUMS.txt", 0)], server.Requests);
        Assert.Equal(4, second.JsonLines[0].GetProperty("kept").GetInt32());
    }

    [Fact]
    public async Task A_broken_download_leaves_no_half_file_and_goes_on_where_it_stopped()
    {
        using LoopbackServer server = Serve("mitdb/1.0.0", "100");
        server.BytesBeforeDrop = 1500;
        var download = new DatabaseDownload(Database.Find("mitdb"), new Uri(server.Address), Folder) { RetryPause = TimeSpan.Zero };

        InputException broken = await Assert.ThrowsAsync<InputException>(() => download.RunAsync(_ => { }));
        Assert.Contains("Run the command again", broken.Message);
        Assert.False(File.Exists(PathOf("mitdb/100.dat")));
        double progress = 0;
        await download.RunAsync(fraction => progress = Math.Max(progress, fraction));

        Assert.Equal(1, progress);
        Assert.Equal(Signal, File.ReadAllBytes(PathOf("mitdb/100.dat")));
        Assert.Equal([0, 1500, 3000, 4500, 6000, 7500, 9000], server.Requests.Where(request => request.File == "100.dat").Select(request => request.From));
    }

    [Theory]
    [InlineData("100.dat.part", 300, true)]
    [InlineData("100.dat.part", 300, false)]
    [InlineData("100.dat.part", 20_000, false)]
    [InlineData("100.dat", 10_000, false)]
    public void Wrong_bytes_from_before_are_replaced(string name, int length, bool ignoresRanges)
    {
        using LoopbackServer server = Serve("mitdb/1.0.0", "100");
        server.IgnoresRanges = ignoresRanges;
        Save($"mitdb/{name}", new byte[length]);

        Assert.Equal(0, Download(server, "mitdb").ExitCode);
        Assert.Equal(Signal, File.ReadAllBytes(PathOf("mitdb/100.dat")));
        Assert.Empty(Directory.GetFiles(PathOf("mitdb"), "*.part"));
    }

    [Fact]
    public void A_file_with_a_wrong_checksum_is_not_kept_and_the_others_are()
    {
        using LoopbackServer server = Serve("mitdb/1.0.0", "100", "101");
        server.Files["100.dat"] = [1, 2, 3];

        var run = Download(server, "mitdb");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("wrong checksum, and not kept: 100.dat", run.Error);
        Assert.Empty(Directory.GetFiles(PathOf("mitdb"), "100.dat*"));
        Assert.Equal(["101"], File.ReadAllLines(PathOf("mitdb/RECORDS")));
    }

    [Fact]
    public void PTB_XL_arrives_in_one_folder_with_its_labels()
    {
        Dictionary<string, byte[]> files = Records("records500/00000/00001_hr", "records500/00000/00002_hr", "records100/00000/00001_lr");
        files["ptbxl_database.csv"] = """
            ecg_id,patient_id,scp_codes,filename_hr
            1,15.0,"{'NORM': 100.0, 'SR': 0.0}",records500/00000/00001_hr
            2,16.0,{},records500/00000/00002_hr
            """u8.ToArray();
        using var server = new LoopbackServer("ptb-xl/1.0.3", files);

        Assert.Equal(0, Download(server, "ptb-xl", "--records", "00001_hr").ExitCode);

        Assert.Equal("00001_hr", Path.GetFileName(Assert.Single(EcgFiles.Expand(PathOf("ptb-xl")))));
        Assert.Equal(["record,patient_id,scp_codes", "00001_hr,15,\"{'NORM': 100.0, 'SR': 0.0}\""], File.ReadAllLines(PathOf("ptb-xl/labels.csv")));
    }

    [Fact]
    public void PTB_XL_at_100_Hz_arrives_with_its_folds_and_classes()
    {
        Dictionary<string, byte[]> files = Records("records500/00000/00001_hr", "records100/00000/00001_lr");
        files["scp_statements.csv"] = ",description,diagnostic_class\nIMI,inferior,MI\n"u8.ToArray();
        files["ptbxl_database.csv"] = """
            ecg_id,patient_id,scp_codes,heart_axis,infarction_stadium1,strat_fold,filename_lr
            1,15.0,"{'IMI': 100.0}",LAD,Stadium I,9,records100/00000/00001_lr
            """u8.ToArray();
        using var server = new LoopbackServer("ptb-xl/1.0.1", files);

        Assert.Equal(0, Download(server, "ptb-xl-100").ExitCode);

        DiagnosedEcg ecg = Assert.Single(DiagnosedEcg.Read(PathOf("ptb-xl-100")));
        Assert.Equal((9, true, true), (ecg.Fold, ecg.Shows(Output.Infarct), ecg.Shows(Output.AcuteInjury)));
        AssertClose(Wave(5000), EcgFiles.Load(ecg.Path).Leads[0]);
    }

    [Fact]
    public void The_challenge_of_2011_arrives_with_its_grades()
    {
        Dictionary<string, byte[]> files = Records("set-a/11", "set-a/12", "set-b/13");
        files["set-a/RECORDS-acceptable"] = "12\n"u8.ToArray();
        files["set-a/RECORDS-unacceptable"] = "11\r\n"u8.ToArray();
        using var server = new LoopbackServer("challenge-2011/1.0.0", files);

        Assert.Equal(0, Download(server, "challenge-2011").ExitCode);

        Assert.Equal(["record,quality", "11,unacceptable", "12,acceptable"], File.ReadAllLines(PathOf("challenge-2011/labels.csv")));
        Assert.Equal(2, EcgFiles.Expand(PathOf("challenge-2011")).Count);
    }

    [Fact]
    public void The_challenge_of_2017_arrives_with_its_rhythms()
    {
        Dictionary<string, byte[]> files = Records("training/A00/A00001", "training/A01/A01001", "validation/A00/A00002");
        files["REFERENCE-v3.csv"] = "A00001,N\nA00002,O\nA01/A01001,A\n"u8.ToArray();
        using var server = new LoopbackServer("challenge-2017/1.0.0", files);

        Assert.Equal(0, Download(server, "challenge-2017").ExitCode);

        Assert.Equal(["record,label", "A00001,N", "A01001,A"], File.ReadAllLines(PathOf("challenge-2017/labels.csv")));
    }

    [Fact]
    public void The_subset_is_what_the_figures_were_measured_on()
    {
        string[] subset = Database.Find("vfdb").Subset();
        using LoopbackServer server = Serve("vfdb/1.0.0", [.. subset, "419"]);

        Assert.Equal(0, Download(server, "vfdb", "--subset").ExitCode);

        Assert.Equal(11, subset.Length);
        Assert.Equal(subset, File.ReadAllLines(PathOf("vfdb/RECORDS")));
    }

    [Theory]
    [InlineData("mitbd", null, "Unknown database 'mitbd'")]
    [InlineData("mitdb", null, "404 NotFound")]
    [InlineData("afdb/1.0.0", "7", "afdb has no record 7")]
    public void A_mistake_gets_one_line_and_exit_code_2(string database, string? records, string cause)
    {
        using LoopbackServer server = Serve("afdb/1.0.0", "100");

        var run = Download(server, database, records is null ? [] : ["--records", records]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void A_list_that_points_outside_the_folder_is_refused()
    {
        using LoopbackServer server = Serve("afdb/1.0.0", "../100");

        Assert.Contains("outside the database's folder", Download(server, "afdb/1.0.0").Error);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
    }

    private static Dictionary<string, byte[]> Records(params string[] names) => names.SelectMany(name => new (string, byte[])[]
    {
        ($"{name}.hea", Encoding.ASCII.GetBytes($"r 1 250\n{Path.GetFileName(name)}.dat 16 1000 16 0 0 0 0 II\n")),
        ($"{name}.dat", Signal),
    }).ToDictionary();

    private static LoopbackServer Serve(string projectAndVersion, params string[] records) => new(projectAndVersion, Records(records));

    private Ecgmon Download(LoopbackServer server, string database, params string[] flags) =>
        Ecgmon.Run(["download", database, "--server", server.Address, "--out", Folder, .. flags]);
}
