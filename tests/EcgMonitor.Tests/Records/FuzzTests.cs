using System.Globalization;
using System.Text;
using EcgMonitor.Records;
using EcgMonitor.Records.Edf;

namespace EcgMonitor.Tests.Records;

/// <summary>Damages good files at random. A reader may read the result or refuse it in one line, and nothing else.</summary>
public class FuzzTests : FileTest
{
    /// <summary>Set ECGMON_FUZZ_ROUNDS for a longer search.</summary>
    private static readonly int Rounds = int.Parse(Environment.GetEnvironmentVariable("ECGMON_FUZZ_ROUNDS") ?? "400", CultureInfo.InvariantCulture);

    private static readonly string[] Tokens =
    [
        "0", "-1", "1", "8", "212", "310", "2147483648", "99999999", "1e308", "1e-308", "1e-9", "NaN", "-", ".", ",", ";", "\t", " ", "\"", "'", "\n", "\r", "\0",
        "x", ":", "+", "/", "(", ")", "~", "#", "%", "\u0014", "\u0015", "٣", "µ", "time", "EDF+D", "23:59:60", "Hz",
    ];

    [Theory]
    [InlineData("r 3 250 300 10:00:00\nr.dat 212x2:1+4 200(5)/mV 12 0 1 77 0 II\nr.dat 212 100/uV 12 0 1 5 0 V1\nr.dat 212 10/mmHg 12 0 0 0 0 ABP\n# note\n")]
    [InlineData("r 2 360\nr.dat 8 200 12 0 1 77 0 I\na.dat 311 0 10\n")]
    [InlineData("r/4 1 250 700\na 0\na 300\n~ 100\na 300\n")]
    public void WFDB_headers(string header)
    {
        SaveRecord("a", Wave(300));
        Save("r.dat", Format16(Wave(900)));

        Fuzz("r.hea", Encoding.UTF8.GetBytes(header), ReadSome);
    }

    [Fact]
    public void Headers_of_segments()
    {
        SaveRecord("a", Wave(300));
        string record = Save("m.hea", "m/3 1 250\na 300\n~ 10\na 300\n");

        Fuzz("a.hea", File.ReadAllBytes(PathOf("a.hea")), _ => ReadSome(record));
    }

    [Fact]
    public void EDF_files() => Fuzz("a.edf", EdfTests.Sample(kind: "EDF+D", onsets: ["0", "1", "5"]), keepLength: true, read: path =>
    {
        Assert.All(EdfFile.ReadAnnotations(path), note => Assert.True(double.IsFinite(note.OnsetSeconds)));
        ReadSome(path);
    });

    [Theory]
    [InlineData("time (s),II (mV),V1 (uV)\n", "{0},{1},{2}")]
    [InlineData("'Elapsed time';'V'\n'hh:mm:ss.mmm';'mV'\n", "{4:HH:mm:ss.fff};{1}")]
    [InlineData("Name,J\nSample Rate,512.414 hertz\n\nLead,Lead I\nUnit,µV\n\n", "{2},5")]
    [InlineData("time,ecg,hr,rr\n", "{6},{1},,")]
    [InlineData("%OpenBCI\n%Sample Rate = 250 Hz\n", "{3} {2} {5}")]
    public void Text_files(string header, string pattern) => Fuzz("a.csv", Encoding.UTF8.GetBytes(CsvTests.Table(header, pattern, rows: 22)), ReadSome);

    [Fact]
    public void Annotation_files() =>
        Fuzz("r.atr", Convert.FromHexString("127003FC285654003B0400EC01005386001401F402F803F00000"), path => Assert.All(AnnotationFile.Read(path), label => Assert.InRange(label.Code, 1, 58)));

    private static void ReadSome(string path)
    {
        using IEcgSource source = EcgFiles.Open(path);
        Assert.InRange(source.SampleRateHz, Limits.MinRateHz, Limits.MaxRateHz);
        float[] buffer = new float[source.LeadNames.Count * 1000];
        for (int block = 0; block < 10 && source.Read(buffer) > 0; block++)
        {
            Assert.DoesNotContain(buffer, float.IsInfinity);
        }

        Assert.DoesNotContain(string.Concat(source.Warnings) + source.Describe(), char.IsControl);
    }

    private static byte[] Damage(byte[] bytes, Random random, bool keepLength)
    {
        int at = random.Next(random.Next(2) == 0 ? bytes.Length : Math.Min(bytes.Length, keepLength ? 1280 : 80));
        byte[] piece = random.Next(4) == 0 ? [(byte)random.Next(256)] : Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]);
        at = keepLength && random.Next(2) == 0 ? at / 8 * 8 : at;
        int cut = random.Next(30) == 0 ? bytes.Length : keepLength ? piece.Length : random.Next(5);
        return [.. bytes[..at], .. piece, .. bytes[Math.Min(bytes.Length, at + cut)..]];
    }

    private void Fuzz(string name, byte[] good, Action<string> read, bool keepLength = false)
    {
        read(Save(name, good));
        int refused = 0;
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = Enumerable.Range(0, random.Next(1, 5)).Aggregate(good, (sofar, _) => Damage(sofar, random, keepLength));
            Exception fault = Record.Exception(() => read(Save(name, bytes)));
            Assert.True(fault is null || (fault is InputException && !fault.Message.Any(char.IsControl)), $"Seed {seed}: {fault}");
            refused += fault is null ? 0 : 1;
        }

        // Otherwise the damage is too slight, or too great, to test anything.
        Assert.InRange(refused, Rounds / 50, Rounds - (Rounds / 50));
    }
}
