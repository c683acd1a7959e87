using System.Globalization;
using EcgMonitor.Records;
using EcgMonitor.Records.Signals;
using EcgMonitor.Records.Text;
using EcgMonitor.Records.Wfdb;

namespace EcgMonitor.Tests.Records;

public class WfdbTests : FileTest
{
    [DataTheory]
    [InlineData("03700181")]
    [InlineData("041s")]
    [InlineData("100_3chan")]
    [InlineData("3000003_0003")]
    [InlineData("310derive")]
    [InlineData("311derive")]
    [InlineData("a103l-no-len")]
    [InlineData("a103l")]
    [InlineData("binformats")]
    [InlineData("p000878-2137-10-26-16-57")]
    [InlineData("s0010_re")]
    [InlineData("test01_00s")]
    [InlineData("test01_00s_frame")]
    [InlineData("test01_00s_skew")]
    public void Every_signal_reads_as_rdsamp_reads_it(string record)
    {
        string[][] expected = [.. File.ReadLines(Repo.Data($"formats/expected/{record}.csv")).Select(line => CsvRows.Split(line, ','))];
        WfdbHeader header = WfdbHeader.Read(Repo.Data($"formats/{record}"));
        IReadOnlyList<WfdbSignal> signals = (header.Segments is [var first, ..] ? WfdbHeader.Read(header.Beside(first.Name)) : header).Signals;
        using ISignalFile file = WfdbFile.Open(header.Path);
        Timebase time = file.Select([.. Enumerable.Range(0, file.Signals.Count)]);
        float[][] buffers = [.. time.SamplesPerFrame.Select(count => new float[200 * count])];

        Assert.Equal(200, file.Read(buffers, 200));
        Assert.Equal(expected[0][1..], file.Signals.Select(signal => signal.Name));
        Assert.Equal(expected[1][1..], file.Signals.Select(signal => signal.Unit ?? signal.DefaultUnit));
        Assert.Equal(double.Parse(expected[201][0], CultureInfo.InvariantCulture), 199 / time.FrameRateHz.Value, 0.001);
        Assert.All(buffers.Index(), signal =>
        {
            // rdsamp prints the mean of a frame's samples, rounded to a step.
            int perFrame = time.SamplesPerFrame[signal.Index];
            double slack = perFrame > 1 ? 1 / signals[signal.Index].Gain : 1e-8;
            Assert.Equal(
                expected[2..].Select(row => row[signal.Index + 1] == "-" ? double.NaN : double.Parse(row[signal.Index + 1], CultureInfo.InvariantCulture)),
                signal.Item.Chunk(perFrame).Select(frame => frame.Average(sample => (double)sample)),
                (a, b) => double.IsNaN(a) ? double.IsNaN(b) : Math.Abs(a - b) <= slack + (1e-7 * Math.Abs(a)));
        });

        while (file.Read(buffers, 200) > 0)
        {
        }

        Assert.DoesNotContain(file.Warnings, warning => warning.Contains("checksum", StringComparison.Ordinal));
    }

    [DataTheory]
    [InlineData("03700181", "500 Hz, mV, lead MCL1 (not used: ABP, RESP)", 300_000)]
    [InlineData("041s.hea", "500 Hz, mV, leads III, I, V (not used: ABP, PAP, PLETH, RESP)", 8000)]
    [InlineData("a103l.mat", "250 Hz, mV, leads II, V (not used: PLETH)", 82_500)]
    [InlineData("a103l-no-len", "250 Hz, mV, leads II, V (not used: PLETH)", 82_500)]
    [InlineData("100_3chan", "360 Hz, mV, leads I, II, III", 999)]
    [InlineData("test01_00s_frame", "1000 Hz, mV, leads ECG_1, ECG_2, ECG_3", 8000)]
    [InlineData("p000878-2137-10-26-16-57", "125 Hz, mV, leads II, V (not used: PLETH, ABP)", 7500)]
    [InlineData("mitdb119-first-minute.edf", "360 Hz, mV, leads MLII, V1", 25_200)]
    public void Only_the_ECG_leads_are_taken_and_at_their_full_rate(string record, string summary, int length)
    {
        var read = Read(Repo.Data($"formats/{record}"));

        Assert.Equal((summary, length), (read.Summary, read.Ecg.Length));
    }

    [DataTheory]
    [InlineData("flacformats", "FLAC")]
    [InlineData("3269321_0001", "no ECG among its signals: PLETH")]
    [InlineData("test_utf8.edf", "no ECG among its signals: Fp1")]
    [InlineData("test_edfann.edf", "no ECG")]
    public void What_cannot_be_analysed_is_refused_by_name(string record, string cause) => Assert.Contains(cause, Refusal(Repo.Data($"formats/{record}")));

    [Theory]
    [InlineData("8", "05FB7F", new[] { 15, 10, 137 })]
    [InlineData("16", "0100FEFF0080", new[] { 1, -2, float.NaN })]
    [InlineData("24", "010001FEFFFF000080", new[] { 65_537, -2, float.NaN })]
    [InlineData("32", "00000001FEFFFFFF00000080", new[] { 16_777_216, -2, float.NaN })]
    [InlineData("61", "0001FFFE8000", new[] { 1, -2, float.NaN })]
    [InlineData("80", "817E00", new[] { 1, -2, float.NaN })]
    [InlineData("160", "0180FE7F0000", new[] { 1, -2, float.NaN })]
    [InlineData("212", "01F0FE0008", new[] { 1, -2, float.NaN })]
    [InlineData("310", "0200FC870600", new[] { 1, -2, float.NaN, 3 })]
    [InlineData("311", "01F80F20031000", new[] { 1, -2, float.NaN, 3, 4 })]
    [InlineData("16+3", "AAAAAA0100", new[] { 1 })]
    [InlineData("16:1", "010002000300", new[] { 2, 3, float.NaN })]
    public void Each_format_gives_its_values_and_its_invalid_sample(string format, string hex, object values)
    {
        Save("r.dat", Convert.FromHexString(hex));

        MemoryEcg ecg = EcgFiles.Load(Save("r.hea", $"r 1 250\nr.dat {format} 1/uV 16 0 10 0 0 II"));

        Assert.Equal(((Array)values).Cast<object>().Select(value => Convert.ToSingle(value, CultureInfo.InvariantCulture)), ecg.Leads[0]);
    }

    [Theory]
    [InlineData("r 1 250 0 25:61:00 31/02/0\r\nr.dat 16 2(100)/uV 16 7 0 0 0 II\r\n\u001a", 450)]
    [InlineData("\ufeff# comment\n\nr\t1  250/500(3) 1 0:0\n r.dat 16 200 12 200 0 0 0 ECG lead II ", 4000)]
    [InlineData("r 1 250.0\rr.dat 16 1e6/V", 1000)]
    [InlineData("r 1 250\nr.dat 16 -0,5/µV", -2000)]
    [InlineData("r 1\nr.dat 16", 5000)]
    public void Gains_baselines_and_units_are_read_from_untidy_headers(string header, float microvolts)
    {
        Save("r.dat", Format16([1000]));

        MemoryEcg ecg = EcgFiles.Load(Save("r.hea", header));

        Assert.Equal(250, ecg.SampleRateHz);
        AssertClose([microvolts], ecg.Leads[0]);
    }

    [Fact]
    public void A_wrong_checksum_warns_and_a_right_one_does_not()
    {
        string record = SaveRecord("r", Wave(5000));
        Assert.Empty(Read(record).Warnings);

        Save("r.dat", Format16([7, .. Wave(4999, 1)]));

        Assert.Contains("checksum in r.hea is wrong for II", Read(record).Warnings);
    }

    [Fact]
    public void A_short_file_is_read_as_far_as_it_goes_and_an_empty_one_is_refused()
    {
        string record = SaveRecord("r", Wave(5000));
        Save("r.dat", Format16(Wave(5000))[..2001]);

        var read = Read(record);

        AssertClose(Wave(1000), read.Ecg.Leads[0]);
        Assert.Equal("r.dat is cut short: it holds 4 s of 20 s, and is read as far as it goes.", read.Warnings);
        Save("r.dat", [1]);
        Assert.Contains("r.dat: the file is cut short", Refusal(record));
        File.Delete(PathOf("r.dat"));
        Assert.Contains("r.dat: no such file", Refusal(record));
    }

    [Fact]
    public void A_file_of_other_signals_is_not_needed()
    {
        Save("r.dat", Format16(Wave(100)));

        Assert.Equal(100, EcgFiles.Load(Save("r.hea", "r 2 250\nr.dat 16 200 16 0 0 0 0 II\nlost.dat 516 10/mmHg 16 0 0 0 0 ABP")).Length);
    }

    [Fact]
    public void A_slower_lead_is_interpolated_to_the_fastest()
    {
        Save("r.dat", Format16([1, 2, 100, 3, 4, 200]));

        MemoryEcg ecg = EcgFiles.Load(Save("r.hea", "r 2 125\nr.dat 16x2 1/uV 16 0 0 0 0 I\nr.dat 16 1/uV 16 0 0 0 0 II"));

        Assert.Equal(250, ecg.SampleRateHz);
        Assert.Equal([[1, 2, 3, 4], [100, 150, 200, 200]], ecg.Leads);
    }

    [Fact]
    public void Segments_of_a_variable_layout_are_matched_by_name_with_gaps_between()
    {
        const float None = float.NaN;
        Save("layout.hea", "layout 2 250 0\n~ 0 1000/mV 16 0 0 0 0 II\n~ 0 1000/mV 16 0 0 0 0 V");
        Save("a.hea", "a 2 250 2\na.dat 16 1000/mV 16 0 0 0 0 V\na.dat 16 2/uV 16 0 0 0 0 II");
        Save("a.dat", Format16([10, 200, 20, 400]));
        SaveRecord("b", [5, 6]);

        var read = Read(Save("m.hea", "m/6 2 250 9\nlayout 0\na 2\n~ 1\nlost 1\nb 2\nlost2 3"));

        AssertClose([100, 200, None, None, 5, 6], read.Ecg.Leads[0]);
        AssertClose([10, 20, None, None, None, None], read.Ecg.Leads[1]);
        Assert.Contains("Missing segments: lost, lost2", read.Warnings);
        Assert.Equal([PathOf("m")], EcgFiles.Expand(Folder));
    }

    [Theory]
    [InlineData("Dear reader", "not a WFDB header")]
    [InlineData("r 2 250\nr.dat 16", "announces 2 signals and describes 1")]
    [InlineData("r 0 250", "no signals")]
    [InlineData("r 1 fast\nr.dat 16", "rate field, 'fast', is not a number")]
    [InlineData("r 1 1\nr.dat 16", "rate of 1 Hz is outside the limits")]
    [InlineData("r 1 250\nr.dat 17", "17 is not a WFDB signal format")]
    [InlineData("r 1 250\n../r.dat 16", "not a file in the record's folder")]
    [InlineData("r 2 250\nr.dat 16\nr.dat 212", "differ in format")]
    [InlineData("r/1 1 250\nr 100", "cannot have segments of its own")]
    public void A_bad_header_is_refused_with_its_cause(string header, string cause)
    {
        Save("r.dat", Format16(Wave(100)));

        Assert.Contains(cause, Refusal(Save("r.hea", header)));
    }
}
