using System.Text;
using EcgMonitor.Records;
using EcgMonitor.Records.Edf;

namespace EcgMonitor.Tests.Records;

public class EdfTests : FileTest
{
    /// <summary>An EDF file built from the specification, apart from our writer: three data records of 1 s, 2 uV a step.</summary>
    public static byte[] Sample(string records = "3", string kind = "EDF+C", string[] onsets = null, string unit = "mV", string digitalMax = "1000")
    {
        static string Each(int width, params string[] values) => string.Concat(values.Select(value => value.PadRight(width)));
        string header = Each(8, "0") + Each(80, "X F 02-MAY-1951 Haagse_Harry", "Startdate X X X X") + "01.01.0100.00.00" + Each(8, "1280") + Each(44, kind)
            + Each(8, records, "1") + Each(4, "4") + Each(16, "EEG Fpz-Cz", "EKG", "SpO2", "EDF Annotations") + Each(80, "", "", "", "")
            + Each(8, "uV", unit, "%", "") + Each(8, "-500", "-1", "0", "-1") + Each(8, "500", "3", "100", "1")
            + Each(8, "-2048", "-1000", "0", "-32768") + Each(8, "2047", digitalMax, "100", "32767") + Each(80, "", "", "", "")
            + Each(8, "70", "100", "1", "20") + Each(32, "", "", "", "");
        return [.. Encoding.Latin1.GetBytes(header), .. (onsets ?? ["0.5", "1.5", "2.5"]).SelectMany((onset, record) => (byte[])
        [
            .. new byte[140], .. Format16(Wave(100, 100 * record)), 98, 0,
            .. Encoding.UTF8.GetBytes($"+{onset}\u0014\u0014\0+{onset}\u00152\u0014a\u0014b\u0014".PadRight(40, '\0')),
        ])];
    }

    private static IEnumerable<float> Microvolts(int samples, int shift = 0) => Wave(samples, shift).Select(step => 1000 + (2 * step));

    [Theory]
    [InlineData("3")]
    [InlineData("-1")]
    public void The_ECG_is_found_among_signals_of_other_rates(string records)
    {
        var read = Read(Save("sleep.rec", Sample(records)));

        Assert.Equal(("100 Hz, mV, lead EKG (not used: EEG Fpz-Cz, SpO2)", ""), (read.Summary, read.Warnings));
        AssertClose(Microvolts(300), read.Ecg.Leads[0]);
    }

    [Fact]
    public void The_time_between_discontinuous_records_is_a_gap()
    {
        var read = Read(Save("a.edf", Sample(kind: "EDF+D", onsets: ["0.5", "1.5", "4.87"])));

        AssertClose([.. Microvolts(200), .. Enumerable.Repeat(float.NaN, 237), .. Microvolts(100, 200)], read.Ecg.Leads[0]);
        Assert.Equal("Gaps in EKG: 2.37 s without values.", read.Warnings);
    }

    [Fact]
    public void Annotations_count_from_the_first_sample() => Assert.Equal(
        [new(0, "a", 2), new(0, "b", 2), new(1, "a", 2)],
        EdfFile.ReadAnnotations(Save("a.edf", Sample())).Take(3));

    [Fact]
    public void A_short_file_is_read_as_far_as_it_goes()
    {
        var read = Read(Save("a.edf", Sample("99999999")[..^10]));

        Assert.Equal(200, read.Ecg.Length);
        Assert.Contains("cut short: it holds 2 of 99,999,999 data records", read.Warnings);
    }

    [Fact]
    public void A_missing_unit_asks_for_the_flag()
    {
        string path = Save("a.edf", Sample(unit: ""));

        Assert.Contains("--unit", Refusal(path));
        AssertClose(Microvolts(300), EcgFiles.Load(path, new InputOptions(Unit: "mV")).Leads[0]);
    }

    [Fact]
    public void A_damaged_file_is_refused_with_its_cause()
    {
        Assert.Contains("cut short inside its header", Refusal(Save("a.edf", Sample()[..700])));
        Assert.Contains("no whole data record", Refusal(Save("a.edf", Sample()[..1300])));
        Assert.Contains("number of data records is 'many'", Refusal(Save("a.edf", Sample("many"))));
        Assert.Contains("no usable physical and digital range for 'EKG'", Refusal(Save("a.edf", Sample(digitalMax: "-1000"))));
        Assert.Contains("not an EDF or BDF file", Refusal(Save("a.edf", new string('x', 1000))));
        Assert.Contains("gaps add up to more than the limit", Refusal(Save("a.edf", Sample(kind: "EDF+D", onsets: ["0", "1", "9999999"]))));
    }

    [DataFact]
    public void A_file_that_WFDB_wrote_holds_the_samples_of_its_record()
    {
        MemoryEcg edf = EcgFiles.Load(Repo.Data("formats/mitdb119-first-minute.edf")).Slice(0, 60);
        MemoryEcg wfdb = EcgFiles.Load(Repo.Data("mitdb/119")).Slice(0, 60);

        AssertClose(wfdb.Leads.SelectMany(lead => lead), edf.Leads.SelectMany(lead => lead));
    }

    [DataFact]
    public void A_BDF_file_gives_its_24_bit_sine_at_that_signals_own_rate()
    {
        MemoryEcg ecg = EcgFiles.Load(Repo.Data("formats/test_generator_datarec_generator_2.bdf"), new InputOptions(Leads: ["1=II"]));

        Assert.Equal((500, 15_000), (ecg.SampleRateHz, ecg.Length));
        AssertClose(Enumerable.Range(1, 15_000).Select(i => (float)(1000 * Math.Sin(2 * Math.PI * 2.5 * i / 500))), ecg.Leads[0]);
    }

    [DataFact]
    public void Annotations_of_other_programs_are_read()
    {
        Assert.Contains(new EdfAnnotation(33.43, "Lights off@@EEG F4-A1", 0), EdfFile.ReadAnnotations(Repo.Data("formats/test_edfann.edf")));
        Assert.Contains(EdfFile.ReadAnnotations(Repo.Data("formats/test_utf8.edf")), note => note.Text == "中文测试八个字" && Math.Abs(note.OnsetSeconds - 119.605) < 0.001);
    }
}
