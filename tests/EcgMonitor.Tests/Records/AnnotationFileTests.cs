using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

public class AnnotationFileTests : FileTest
{
    [Fact]
    public void Any_annotations_read_back_as_written()
    {
        var random = new Random(1);
        long sample = 0;
        long[] steps = [0, 1, 300, 1023, 1024, 70_000, 3_000_000_000, -5];
        Annotation[] written = [.. Enumerable.Range(0, 2000).Select(_ => new Annotation(
            sample += steps[random.Next(steps.Length)],
            random.Next(1, AnnotationCode.Max + 1),
            random.Next(-2, 3),
            random.Next(3) * 100,
            random.Next(-1, 2),
            random.Next(3) == 0 ? new string('µ', random.Next(1, 100)) + new string('x', random.Next(2)) : null))];

        AtomicFile.Write(PathOf("r.ecm"), stream => AnnotationFile.Write(stream, written));

        Assert.Equal(written, AnnotationFile.Read(PathOf("r.ecm")));
    }

    /// <summary>The bytes are those that WFDB's wrann writes for the same annotations.</summary>
    [Fact]
    public void The_bytes_are_those_of_WFDB()
    {
        using var stream = new MemoryStream();

        AnnotationFile.Write(stream, [new(18, AnnotationCode.Rhythm, Aux: "(VT"), new(77, AnnotationCode.Normal), new(100_000, AnnotationCode.Pvc, 1, 2, 3)]);

        Assert.Equal("127003FC285654003B0400EC01005386001401F402F803F00000", Convert.ToHexString(stream.ToArray()));
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused() =>
        Assert.Contains("cut short", Assert.Throws<InputException>(() => AnnotationFile.Read(Save("r.atr", [0x12, 0x70, 0x03, 0xFC, 0x28]))).Message);

    [DataFact]
    public void The_labels_of_every_MIT_BIH_record_add_up_to_the_published_count() => Assert.Equal(
        109_494,
        EcgFiles.Expand(Repo.Data("mitdb")).SelectMany(record => AnnotationFile.Read(record + ".atr"))
            .Count(label => AnnotationCode.IsBeat(label.Code) && label.Code != AnnotationCode.FlutterWave));
}
