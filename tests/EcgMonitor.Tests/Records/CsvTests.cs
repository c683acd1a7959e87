using System.Globalization;
using System.Text;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

public class CsvTests : FileTest
{
    private const int Rows = 600;
    private static readonly DateTime Evening = new(2024, 3, 1, 23, 59, 59, DateTimeKind.Utc);

    /// <summary>Rows at 250 Hz. In the pattern 0 is seconds, 1 millivolts, 2 microvolts, 3 the row, 4 a date, 5 ms and 6 ns since 1970.</summary>
    public static string Table(string header, string pattern, bool decimalComma = false, double rateHz = 250, int rows = Rows)
    {
        var numbers = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        numbers.NumberFormat.NumberDecimalSeparator = decimalComma ? "," : ".";
        numbers.NumberFormat.NumberGroupSeparator = decimalComma ? "." : ",";
        return header + string.Concat(Wave(rows).Select((value, i) => string.Format(
            numbers, pattern + "\n", i / rateHz, value / 1000.0, value, i, Evening.AddSeconds(i / rateHz).AddTicks(5),
            1_709_337_599_000 + (long)Math.Round(i * 1000 / rateHz), 1_709_337_599_000_000_000 + (long)(i * 1e9 / rateHz))));
    }

    public static string Watch(string settings, bool decimalComma = false, string value = "{2:0.###}") =>
        Table(settings.Replace('|', '\n'), value, decimalComma);

    [Theory]
    [InlineData("time (s),II (mV)\n", "{0},{1}", false)]
    [InlineData("Time [ms]\tECG II [µV]\r\n", "{5}\t{2}\r", false)]
    [InlineData("Zeit;EKG in mV\n", "{0};{1}", true)]
    [InlineData("sep=;\nt;ecg_mv;\n", "{0};{1};", true)]
    [InlineData("\"time\",\"ii (mV)\"\n", "\"{0}\",\"{1}\"", true)]
    [InlineData("timestamp,ecg (uV)\n", "{6},{2}", false)]
    [InlineData("timestamp,ecg (uV)\n", "{5},\"{2:N0}\"", false)]
    [InlineData("timestamp;ecg (uV)\n", "{5};{2:N1}", true)]
    [InlineData("clock,ecg (uV)\n", "{4:HH:mm:ss.fff},{2}", false)]
    [InlineData("when,ecg (uV)\n", "{4:o},{2}", false)]
    [InlineData("Datum;EKG (uV)\n", "{4:dd.MM.yyyy HH:mm:ss,fff};{2}", false)]
    [InlineData("time,ecg (uV)\n", "{4:M/d/yyyy h:mm:ss.fff tt},{2}", false)]
    [InlineData("'Elapsed time','MLII','ABP '\n'seconds','mV','mmHg'\n", "{0:F3},{1:F3},80.5", false)]
    [InlineData("'Elapsed time','V'\n'hh:mm:ss.mmm','mV'\n", "'0:0{0:F3}',{1}", false)]
    [InlineData("'sample interval','V5'\n'0.004 sec','mV'\n", "{3},{1}", false)]
    [InlineData("   Elapsed time\t   MLII\n      (seconds)\t   (mV)\n", "{0,15:F3}\t{1,7:F3}", false)]
    [InlineData("Ward 4 export\n2024-03-01 10:00\n\n,,\nid,time,II (mV),note\n\n", "bed 7,{0},{1},\"a, b\"", false)]
    [InlineData("# time (s) ecg (mV)\n", "{0:E8}   {1:E8}", false)]
    [InlineData(",time,II (mV),hr\n", "{3},{0},{1},", false)]
    [InlineData("Sampling rate: 250 Hz\nUnit: mV\nECG\n", "{1}", false)]
    [InlineData("Sample rate (Hz),250\nECG (mV)\n", "{1}", true)]
    [InlineData("Filter,100 Hz\nfs = 250\nsample,II\n,uV\n", "{3},{2}", false)]
    public void A_table_that_says_enough_opens_with_no_flags(string header, string pattern, bool decimalComma)
    {
        var read = Read(Save("a.csv", Table(header, pattern, decimalComma)));

        Assert.Equal((250, 1, ""), (read.Ecg.SampleRateHz, read.Ecg.Leads.Length, read.Warnings));
        AssertClose(Wave(Rows), read.Ecg.Leads[0]);
    }

    [Theory]
    [InlineData("", "{1}", false, null, "mV", "--fs")]
    [InlineData("", "{1}", true, null, "mV", "--fs")]
    [InlineData("value\n", "{2}", false, 250.0, null, "--unit")]
    [InlineData("", "{0} {1}", true, null, null, "--unit")]
    [InlineData("", "{3},{2}", false, null, "mV", "--fs")]
    [InlineData("time,ecg\n", "{0},{1}", false, null, null, "--unit")]
    [InlineData("time,ecg (mV)\n", "{3},{1}", false, null, null, "--fs")]
    [InlineData("time,ecg (mV)\n", "1.71E+18,{1}", false, null, null, "--fs")]
    public void A_table_that_says_too_little_names_the_flag_and_opens_with_it(string header, string pattern, bool decimalComma, double? rateHz, string? unit, string flag)
    {
        string path = Save("a.txt", Table(header, pattern, decimalComma));

        Assert.Contains(flag, Refusal(path, new InputOptions(rateHz, unit)));
        AssertClose(Wave(Rows), Assert.Single(EcgFiles.Load(path, new InputOptions(250, pattern.Contains("{2}") ? "uV" : "mV")).Leads));
    }

    [Theory]
    [InlineData("Name,Jane Doe|Date of Birth,\"May 2, 1951\"|Recorded Date,2024-03-01 10:15:00 +0100|Symptoms,|Software Version,1.90|Device,\"Watch6,2\"|Sample Rate,512.414 hertz|||Lead,Lead I|Unit,µV||", false, "{2:0.0##}")]
    [InlineData("Name,Jane Doe|Geburtstag,\"02.05.1951\"|Softwareversion,2|Messrate,512,414\u00a0Hertz|||Ableitung,Ableitung I|Einheit,µV||", true, "{2:0.000}")]
    [InlineData("Nom,Jane Doe|Date de naissance,2 mai 1951|Fréquence d’échantillonnage,\"512,414 hertz\"||Dérivation,Dérivation I|Unité,µV||", true, "\"{2:0.0}\"")]
    [InlineData("Nombre;Jane Doe|Fecha de nacimiento;2/5/1951|Frecuencia de muestreo;512,414 hercios|;|Derivación;Derivación I|Unidad;µV|;|", true, "{2:0.0};")]
    [InlineData("名前,Jane Doe|生年月日,1951/05/02|サンプルレート,512.414ヘルツ|||リード,リードI|単位,µV||", false, "{2}")]
    [InlineData("Имя,Jane Doe|Дата рождения,1951|Частота,512,414 герц|||Отведение,Отведение I|Единица,мкВ||", true, "{2:0.0}")]
    [InlineData("Name,Jane Doe|Sample Rate,512.414 hertz|,|,|Lead,Lead I|Unit,µV|,|", false, "{2:0.0},")]
    public void A_watch_export_of_any_region_opens_and_gives_away_no_name(string settings, bool decimalComma, string value)
    {
        string text = Watch(settings, decimalComma, value);

        var read = Read(Save("ecg.csv", text));

        Assert.Matches("^512.414 Hz, (µV|мкВ), lead I$", read.Summary);
        Assert.Empty(read.Warnings);
        AssertClose(Wave(Rows), read.Ecg.Leads[0]);
        foreach (int length in Enumerable.Range(1, settings.Length + 20))
        {
            string path = Save("ecg.csv", text[..length]);
            string said = Record.Exception(() => Read(path))?.Message ?? Read(path).Summary + Read(path).Warnings;
            Assert.DoesNotMatch("Jane|Doe|1951", said.Replace(path, ""));
        }
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void The_encoding_makes_no_difference(string name, bool byteOrderMark)
    {
        Encoding encoding = Encoding.GetEncoding(name);

        var read = Read(Save("a.csv", [.. byteOrderMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Table("time,Dérivation II (µV)\n", "{0},{2}"))]));

        Assert.Equal("250 Hz, µV, lead Dérivation II", read.Summary);
        AssertClose(Wave(Rows), read.Ecg.Leads[0]);
    }

    [Fact]
    public void A_chest_strap_log_opens_with_no_flags()
    {
        string[] lines = Table("time,ecg,hr,rr\n", "{6},{1}", rateHz: 130.04).Split('\n');

        var read = Read(Save("strap.csv", string.Join('\n', lines.Select((line, i) => i % 130 == 1 ? line + ",61,984" : i % 2 == 1 && line.Length > 0 ? line + ",," : line))));

        Assert.Equal(("130.04 Hz, mV, lead ecg (not used: hr, rr)", ""), (read.Summary, read.Warnings));
        AssertClose(Wave(Rows), read.Ecg.Leads[0]);
    }

    [Theory]
    [InlineData("Sample Index, EXG Channel 0, EXG Channel 1, EXG Channel 2, Accel Channel 0, Other, Timestamp, Timestamp (Formatted)\n")]
    [InlineData("%First Column = SampleIndex\n%Other Columns = EEG data in microvolts followed by Accel Data (in G) interleaved with Aux Data\n")]
    public void An_OpenBCI_file_opens_with_no_flags_and_without_its_idle_channels(string header)
    {
        IEnumerable<string> rows = Wave(2000).Select((value, i) => FormattableString.Invariant(
            $"{i % 256}, 0.0, {value + 40_000:F2}, -187500.02, 0.0{i % 7}, 192.0, {1_709_337_599 + (i / 120 * 0.48) + (i * 1e-6):F6}, {Evening.AddSeconds(i / 120 * 0.48):yyyy-MM-dd HH:mm:ss.fff}\n"));

        var read = Read(Save("OpenBCI-RAW.txt", "%OpenBCI Raw EXG Data\n%Number of channels = 3\n%Sample Rate = 250 Hz\n%Board = OpenBCI_GUI$BoardCytonSerial\n" + header + string.Concat(rows)));

        Assert.StartsWith("250 Hz, uV, lead EXG Channel 1 (not used: EXG Channel 0, EXG Channel 2", read.Summary);
        Assert.Empty(read.Warnings);
        AssertClose(Wave(2000).Select(value => value + 40_000), read.Ecg.Leads[0]);
    }

    [Theory]
    [InlineData(128)]
    [InlineData(360)]
    [InlineData(512)]
    [InlineData(720)]
    [InlineData(1000)]
    [InlineData(2000)]
    public void Times_rounded_to_milliseconds_give_the_true_rate_and_no_gaps(double rateHz)
    {
        var read = Read(Save("a.csv", Table("time,II (mV)\n", "{0:F3},{1}", rateHz: rateHz, rows: 5000)));

        Assert.Equal((rateHz, 5000, ""), (read.Ecg.SampleRateHz, read.Ecg.Length, read.Warnings));
    }

    [Fact]
    public void Times_of_arrival_with_jitter_make_no_gaps_but_a_dropout_does()
    {
        var random = new Random(3);
        IEnumerable<string> rows = Wave(6000).Select((value, i) => FormattableString.Invariant($"{(i / 10 * 40) + random.Next(15) + (i >= 3000 ? 5000 : 0)},{value}\n"));

        MemoryEcg ecg = EcgFiles.Load(Save("a.csv", "time,ecg (uV)\n" + string.Concat(rows)));

        Assert.Equal(250, ecg.SampleRateHz);
        AssertClose(Wave(6000), ecg.Leads[0].Where(float.IsFinite));
        Assert.InRange(ecg.Length - 6000, 1240, 1265);
    }

    [Fact]
    public void Missing_rows_and_empty_cells_are_gaps_and_time_stays_true()
    {
        List<string> lines = [.. Table("", "{0},{2},{2}").Split('\n')];
        lines[20] = "0.08,,5";
        lines[21] = "0.084,NaN,oops";
        lines.RemoveRange(100, 300);
        lines.RemoveAt(50);
        lines.InsertRange(60, ["", ",,", "# a note", "time,I,II"]);

        var read = Read(Save("a.csv", "time,I (uV),II (uV)\n" + string.Join('\n', lines) + "Total,9000,9000"));

        AssertClose(Wave(Rows).Select((value, i) => i is 20 or 21 or 50 or (>= 100 and < 400) ? float.NaN : value), read.Ecg.Leads[0]);
        Assert.Equal(250, read.Ecg.SampleRateHz);
        Assert.Contains("cells are not numbers and are read as gaps: 1, the first on line 23", read.Warnings);
        Assert.Contains("rows are not samples and are passed over: 2, the first on line 65", read.Warnings);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_damaged_cell_near_the_top_is_a_gap_and_its_row_is_not_taken_for_the_header(int line)
    {
        string[] lines = Table("time,II (uV)\n", "{0},{2}").Split('\n');
        lines[line] = lines[line].Split(',')[0] + ",#DIV/0!";

        var read = Read(Save("a.csv", string.Join('\n', lines)));

        AssertClose(Wave(Rows).Select((value, i) => i == line - 1 ? float.NaN : value), read.Ecg.Leads[0]);
        Assert.Contains($"the first on line {line + 1}", read.Warnings);
    }

    [Fact]
    public void Stray_bytes_in_a_title_do_not_spoil_the_rest() =>
        Assert.Equal("250 Hz, µV, lead II", Read(Save("a.csv", [.. "Caf"u8, 0xE9, 0, .. Encoding.UTF8.GetBytes(Table("\ntime,II （µV）\n", "{0},{2}"))])).Summary);

    [Fact]
    public void A_recording_that_starts_with_a_gap_keeps_it()
    {
        string text = "time,I (uV),II (uV)\n" + string.Concat(Enumerable.Range(0, 3000).Select(i => FormattableString.Invariant($"{i / 250.0},{(i < 2500 ? "," : "1,2")}\n")));

        MemoryEcg ecg = EcgFiles.Load(Save("a.csv", text));

        Assert.Equal([.. Enumerable.Repeat(float.NaN, 2500), .. Enumerable.Repeat(2f, 500)], ecg.Leads[1]);
    }

    [Fact]
    public void Pairs_that_may_be_decimals_or_two_columns_are_not_guessed()
    {
        string path = Save("a.csv", string.Concat(Wave(100).Select(value => $"{value + 500},{value + 700}\n")));

        Assert.Contains("--leads", Refusal(path, new InputOptions(250, "uV")));
        Assert.Equal(700, EcgFiles.Load(path, new InputOptions(250, "uV", ["I", "II"])).Leads[1][0]);
        Assert.Equal(500.7f, EcgFiles.Load(path, new InputOptions(250, "uV", ["II"])).Leads[0][0]);
    }

    [Fact]
    public void What_is_no_ECG_is_refused_with_its_cause()
    {
        Assert.Contains("no columns of numbers", Refusal(Save("a.csv", "Dear reader,\nthis is prose, written in 2024.\n")));
        Assert.Contains("no ECG among its signals: ABP, pleth", Refusal(Save("a.csv", Table("time,ABP (mmHg),pleth (mV)\n", "{0},{1},{2}"))));
        Assert.Contains("rate of 1 Hz is outside", Refusal(Save("a.csv", Table("time (s),ECG (mV)\n", "{3},{1}"))));
        Assert.Contains("times run backwards", Refusal(Save("a.csv", Table("time (s),ECG (mV)\n", "-{0},{1}"))));
        Assert.Contains("workbook", Refusal(Save("a.xlsx", [0x50, 0x4B, 3, 4, 20, 0, 0, 0, 8, 200, 131])));
        Assert.Contains("the file is empty", Refusal(Save("a.csv", "")));
        Assert.Contains("no such file", Refusal(PathOf("b.csv")));
    }

    [Theory]
    [InlineData("uV", "too little for an ECG")]
    [InlineData("V", "too much for an ECG")]
    public void A_unit_that_gives_an_unlikely_size_warns(string unit, string warning) =>
        Assert.Contains(warning, Read(Save("a.csv", Table("time,ecg\n", "{0},{1}")), new InputOptions(Unit: unit)).Warnings);
}
