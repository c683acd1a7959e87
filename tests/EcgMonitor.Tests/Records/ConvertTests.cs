using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

public class ConvertTests : FileTest
{
    [Theory]
    [InlineData("hea", "edf")]
    [InlineData("edf", "csv")]
    [InlineData("csv", "bdf")]
    [InlineData("bdf", "hea")]
    public void Values_gaps_rate_and_leads_come_through_any_chain_of_formats(string first, string second)
    {
        string input = Save("in.csv", CsvTests.Table("time,MLII (mV),v1 (uV),ABP (mmHg)\n", "{0},{1},{2},80", rateHz: 360).Replace(",-0.2,", ",,"));

        Assert.Equal(0, Ecgmon.Run("convert", input, "--out", PathOf($"a.{first}")).ExitCode);
        Assert.Equal(0, Ecgmon.Run("convert", PathOf($"a.{first}"), PathOf($"b.{second}")).ExitCode);

        var read = Read(PathOf($"b.{second}"));
        Assert.Equal(360, read.Ecg.SampleRateHz);
        Assert.Equal(["II", "V1"], read.Ecg.LeadNames.Select(LeadName.Canonical));
        AssertClose(Wave(600).Select(value => value == -200 ? float.NaN : value), read.Ecg.Leads[0]);
        AssertClose(Wave(600), read.Ecg.Leads[1]);
        Assert.Matches("^Gaps in [^\n]*$", read.Warnings);
    }

    [Theory]
    [InlineData("hea", 0.125)]
    [InlineData("bdf", 0.125)]
    [InlineData("edf", 16)]
    public void An_electrode_offset_is_not_clipped_and_a_coarse_step_warns(string format, float stepMicrovolts)
    {
        float[] wave = [.. Wave(500).Select(value => value + 300_000)];

        var run = Ecgmon.Run("convert", Save("in.csv", string.Join('\n', wave)), PathOf($"a.{format}"), "--fs", "250", "--unit", "uV", "--leads", "II");

        AssertClose(wave, EcgFiles.Load(PathOf($"a.{format}")).Leads[0], stepMicrovolts / 2);
        Assert.Equal(format == "edf", run.Error.Contains("BDF and WFDB are finer", StringComparison.Ordinal));
    }

    [Fact]
    public void Annotations_go_to_EDF_and_back()
    {
        Annotation[] labels = [new(3, AnnotationCode.Rhythm, Aux: "(VT"), new(90, AnnotationCode.Pvc), new(400, AnnotationCode.Note, Aux: "A note")];
        string record = SaveRecord("r", Wave(600));
        AtomicFile.Write(record + ".atr", stream => AnnotationFile.Write(stream, labels));

        Ecgmon.Run("convert", record, PathOf("a.edf"), "--annotator", "atr");
        Ecgmon.Run("convert", PathOf("a.edf"), PathOf("b"), "--annotator", "atr");

        Assert.Equal(labels, AnnotationFile.Read(PathOf("b.atr")));
        Assert.Contains("3 annotations are not copied", Ecgmon.Run("convert", PathOf("a.edf"), PathOf("c.csv")).Error);
    }

    [Theory]
    [InlineData("r.hea", "would replace the input")]
    [InlineData("x/../r.dat", "would replace the input")]
    [InlineData("r.xlsx", "end the output's name with")]
    [InlineData("my record.hea", "letters, digits")]
    public void A_bad_output_is_refused_and_nothing_changes(string output, string cause)
    {
        string record = SaveRecord("r", Wave(600));

        var run = Ecgmon.Run("convert", record, "--out", PathOf(output));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.Equal(2, Directory.GetFileSystemEntries(Folder).Length);
        Assert.Equal(Format16(Wave(600)), File.ReadAllBytes(record + ".dat"));
    }

    [Fact]
    public void A_leads_name_cannot_become_a_formula_and_the_patient_is_not_copied()
    {
        Ecgmon.Run("convert", Save("in.edf", EdfTests.Sample()), PathOf("a.csv"), "--leads", "EKG==SUM(1)");
        Ecgmon.Run("convert", PathOf("in.edf"), PathOf("a.edf"));

        Assert.Equal("time (s),\"'=SUM(1) (mV)\"", File.ReadLines(PathOf("a.csv")).First());
        Assert.DoesNotMatch("Harry|1951", File.ReadAllText(PathOf("a.edf")));
    }
}
