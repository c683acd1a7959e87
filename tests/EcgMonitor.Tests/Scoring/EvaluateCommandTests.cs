using System.Text.Json;
using EcgMonitor.Records;
using EcgMonitor.Records.Wfdb;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Scoring;

public sealed class EvaluateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Beats_are_scored_paced_records_stand_apart_and_a_bad_record_stops_nothing()
    {
        int beats = Record("sinus").Count(beat => beat.Sample >= 10 * 250);
        Record("paced", AnnotationCode.Paced);
        Record("unlabelled");
        File.Delete(_folder.File("unlabelled.atr"));

        var run = Ecgmon.Run("evaluate", "beats", _folder.Path, "--from", "10", "--json");

        JsonElement result = run.JsonLines.Single();
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("unlabelled.atr", run.Error);
        Assert.Equal("sinus", result.GetProperty("records").EnumerateArray().Single().GetProperty("name").GetString());
        Assert.InRange(result.GetProperty("gross").GetProperty("qrs").GetProperty("found").GetInt32(), beats - 1, beats);
        Assert.Equal("paced", result.GetProperty("paced").GetProperty("records")[0].GetProperty("name").GetString());
    }

    [Fact]
    public void Existing_files_are_scored_in_place_of_the_firmware_and_their_errors_drawn()
    {
        Annotation[] labels = Record("sinus");
        AtomicFile.Write(_folder.File("test/sinus.ecm"), stream => AnnotationFile.Write(stream, labels[..20].Concat(labels[23..])));

        var run = Ecgmon.Run("evaluate", "beats", _folder.Path, "--from", "10", "--test", _folder.File("test"), "--plots", _folder.File("plots"), "--json");

        Assert.Equal(3, run.JsonLines[0].GetProperty("gross").GetProperty("qrs").GetProperty("missed").GetInt32());
        Assert.Contains("3 errors", File.ReadAllText(_folder.File("plots/sinus.svg")));
    }

    [Fact]
    public void Annotation_files_count_frames_where_a_frame_holds_several_samples()
    {
        Annotation[] labels = Record("sinus");
        MemoryEcg ecg = EcgFiles.Load(_folder.File("sinus"));
        using (FileStream samples = File.Create(_folder.File("framed.dat")))
        {
            new WfdbWriter(samples, ["II"], 16, 1).Write(ecg.Leads[0]);
        }

        File.WriteAllText(_folder.File("framed.hea"), "framed 1 125 5000\nframed.dat 16x2 1000/mV 16 0 0 0 0 II\n");
        AtomicFile.Write(_folder.File("framed.atr"), stream => AnnotationFile.Write(stream, labels.Select(beat => beat with { Sample = beat.Sample / 2 })));

        Ecgmon.Run("analyze", _folder.File("framed"), "--out", _folder.Path);
        Ecgmon.Run("convert", _folder.File("framed"), "--out", _folder.File("plain.hea"), "--annotator", "atr");

        Assert.Contains(AnnotationFile.Read(_folder.File("framed.ecm")), beat => Math.Abs(beat.Sample - (labels[40].Sample / 2)) <= 3);
        Assert.InRange(AnnotationFile.Read(_folder.File("framed.ecm"))[^1].Sample, 4800, 5000);
        Assert.InRange(labels[40].Sample - AnnotationFile.Read(_folder.File("plain.atr"))[40].Sample, 0, 1);
        Assert.InRange(QrsSensitivity("--records", "framed"), 95, 100);
        Assert.InRange(QrsSensitivity("--records", "framed", "--test", _folder.Path), 95, 100);
    }

    [Fact]
    public void A_reference_may_state_its_own_time_resolution()
    {
        IEnumerable<Annotation> labels = Record("sinus").Select(beat => beat with { Sample = beat.Sample * 4 });
        AtomicFile.Write(_folder.File("sinus.atr"), stream => AnnotationFile.Write(stream, labels.Prepend(new(0, AnnotationCode.Note, Aux: "## time resolution: 1000"))));

        Assert.InRange(QrsSensitivity(), 95, 100);
    }

    [Fact]
    public void With_a_single_lead_the_second_cannot_help()
    {
        Record("sinus", firstLeadGain: 0);

        Assert.InRange(QrsSensitivity(), 90, 100);
        Assert.Equal(0, QrsSensitivity("--single-lead"));
    }

    [Fact]
    public void Loud_noise_lowers_the_score_and_faint_noise_does_not()
    {
        Record("sinus");
        var random = new Random(1);
        File.WriteAllLines(_folder.File("hiss.csv"), Enumerable.Range(0, 2500).Select(i => $"{i * 4},{random.Next(-100, 100)}").Prepend("time (ms),ECG (uV)"));

        var run = Ecgmon.Run(
            "evaluate", "noise", _folder.Path, "--records", "sinus", "--noise", _folder.File("hiss.csv"), "--snr", "40,-30", "--from", "10", "--plots", _folder.Path, "--json");

        int[] errors = [.. run.JsonLines[0].GetProperty("levels").EnumerateArray().Select(level => level.GetProperty("gross").GetProperty("qrs"))
            .Select(qrs => qrs.GetProperty("missed").GetInt32() + qrs.GetProperty("false").GetInt32())];
        Assert.InRange(errors[0], 0, 1);
        Assert.InRange(errors[1], 0, 1);
        Assert.InRange(errors[2], 10, 200);
        Assert.Contains("Noise: hiss", File.ReadAllText(_folder.File("noise.svg")));
    }

    [Theory]
    [InlineData("labels no beats", "beats", "--from", "10")]
    [InlineData("labelled beats", "klt")]
    public void A_database_without_beat_labels_is_refused_and_gets_no_figures(string cause, string command, params string[] flags)
    {
        Record("rhythms", AnnotationCode.Noise);

        var run = Ecgmon.Run(["evaluate", command, _folder.Path, "--json", .. flags]);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("ends before scoring starts", "beats")]
    [InlineData("--from", "beats", "--from", "-1")]
    [InlineData("--worst", "beats", "--worst", "0")]
    [InlineData("--snr", "noise", "--snr", "6,loud")]
    public void Bad_usage_gets_one_line(string cause, string command, params string[] flags)
    {
        Record("sinus");

        var run = Ecgmon.Run(["evaluate", command, _folder.Path, .. flags]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    private double QrsSensitivity(params string[] flags) => Ecgmon.Run(["evaluate", "beats", _folder.Path, "--from", "10", "--json", .. flags])
        .JsonLines[0].GetProperty("gross").GetProperty("qrs").GetProperty("sensitivity").GetDouble();

    /// <summary>Writes 40 s of the synthetic patient's leads II and V5, with its true beats as the reference.</summary>
    private Annotation[] Record(string name, int code = AnnotationCode.Normal, float firstLeadGain = 1)
    {
        using var patient = new SyntheticPatient([new Scene(40)], seed: 1, sampleRateHz: 250);
        MemoryEcg ecg = MemoryEcg.ReadAll(patient);
        using FileStream samples = File.Create(_folder.File(name + ".dat"));
        var writer = new WfdbWriter(samples, ["II", "V5"], 16, 1);
        writer.Write([.. ecg.Leads[1].Zip(ecg.Leads[10]).SelectMany(row => new[] { row.First * firstLeadGain, row.Second })]);
        File.WriteAllText(_folder.File(name + ".hea"), writer.Header(name, 250));

        Annotation[] labels = [.. patient.Beats.Where(beat => beat.Seconds < 40).Select(beat => new Annotation((long)(beat.Seconds * 250), code))];
        AtomicFile.Write(_folder.File(name + ".atr"), stream => AnnotationFile.Write(stream, labels));
        return labels;
    }
}
