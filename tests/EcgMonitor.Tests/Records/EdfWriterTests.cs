using EcgMonitor.Records;
using EcgMonitor.Records.Edf;

namespace EcgMonitor.Tests.Records;

public sealed class EdfWriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Path => _folder.File("recording.edf");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(250, false)]
    [InlineData(512.414, false)]
    [InlineData(250, true)]
    public void A_recording_reads_back_with_its_values_gaps_and_annotations(double rateHz, bool bdf)
    {
        Record(new EdfLayout(rateHz, ["I", "II"]) { Bdf = bdf, StepMicrovolts = 0.5 }, writer =>
        {
            writer.Write([1.5f, -2, float.NaN, 16_000]);
            writer.WriteGap(700);
            writer.Write([-300, 0]);
            writer.Annotate(0.004, "V");
            writer.Annotate(1, "Asystolie – 心停止", 2.5);
            writer.Finish();
        });

        MemoryEcg ecg = EcgFiles.Load(Path);

        Assert.Equal(["ECG I", "ECG II"], ecg.LeadNames);
        Assert.Equal(rateHz, ecg.SampleRateHz, 0.001);
        Assert.Equal([1.5f, .. Enumerable.Repeat(float.NaN, 701), -300], ecg.Leads[0]);
        Assert.Equal([-2, 16_000, .. Enumerable.Repeat(float.NaN, 700), 0], ecg.Leads[1]);
        Assert.Equal([new(0.004, "V"), new(1, "Asystolie – 心停止", 2.5)], EdfFile.ReadAnnotations(Path).SkipLast(1));
    }

    [Fact]
    public void A_value_out_of_range_is_clipped_and_does_not_become_a_gap()
    {
        Record(new EdfLayout(250, ["II"]), writer =>
        {
            writer.Write([-1e6f, 1e6f]);
            writer.Finish();
        });

        Assert.Equal([-32_760f, 32_760f], EcgFiles.Load(Path).Leads[0]);
    }

    [Fact]
    public void A_recording_that_was_never_finished_opens_with_all_its_whole_seconds()
    {
        using var stream = new FileStream(Path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 1 << 20);
        new EdfWriter(stream, new EdfLayout(250, ["II"])).Write([.. Enumerable.Range(0, 999).Select(i => (float)i)]);

        using IEcgSource source = EcgFiles.Open(Path);

        Assert.Equal(Enumerable.Range(0, 750).Select(i => (float)i), MemoryEcg.ReadAll(source).Leads[0]);
        Assert.Empty(source.Warnings);
    }

    [Fact]
    public void No_annotation_is_lost_when_there_are_more_than_a_data_record_holds()
    {
        Record(new EdfLayout(250, ["II"]), writer =>
        {
            Enumerable.Range(0, 200).ToList().ForEach(i => writer.Annotate(i / 200.0, $"note {i}\u0014"));
            writer.Annotate(0, new string('é', 1000));
            writer.Write(new float[250]);
            writer.Finish();
        });

        Assert.Equal(Enumerable.Range(0, 200).Select(i => $"note {i} "), EdfFile.ReadAnnotations(Path).Take(200).Select(note => note.Text));
        Assert.Matches("^é+$", EdfFile.ReadAnnotations(Path).ElementAt(200).Text);
        Assert.Equal(250, EcgFiles.Load(Path).Length);
    }

    [Fact]
    public void A_recording_of_format_1_still_opens()
    {
        string hex = File.ReadAllText(System.IO.Path.Combine(AppContext.BaseDirectory, "Records", "Frozen", "recording-1.edf.hex"));
        File.WriteAllBytes(Path, Convert.FromHexString(hex.Replace("\n", "")));

        Assert.Equal([100, -250, float.NaN, 1000, 0, 5], EcgFiles.Load(Path).Leads[0]);
    }

    private void Record(EdfLayout layout, Action<EdfWriter> record) => AtomicFile.Write(Path, stream => record(new EdfWriter(stream, layout)));
}
