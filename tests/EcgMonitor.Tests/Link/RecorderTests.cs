using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Link;
using EcgMonitor.Link.Recording;
using EcgMonitor.Records;
using EcgMonitor.Records.Edf;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

public sealed class RecorderTests : IDisposable
{
    private const double OffsetMicrovolts = 300_000;

    private static readonly string Frozen = Path.Combine(AppContext.BaseDirectory, "Link", "Frozen", "recording-v1.edf.base64");

    private static readonly EdfAnnotation[] ScriptAnnotations =
    [
        new(0, "EcgMonitor recording, format 1"), new(0.016, "Alarm on: hr_low"), new(0.4, "N"), new(0.8, "Alarm on: vt"), new(0.8, "Alarm off: hr_low"),
        new(0.9, "V"), new(1.2, "Gap", 0.4), new(2, "New patient"), new(2.4, "Recording ends"),
    ];

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _warnings = new();

    private string Edf => _folder.File("night.edf");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_recorder_writes_the_frozen_file_and_it_reads_back()
    {
        Record(Script());

        Assert.Equal(Convert.FromBase64String(File.ReadAllText(Frozen)), File.ReadAllBytes(Edf));
        Assert.Equal(ScriptAnnotations, EdfFile.ReadAnnotations(Edf));
        MemoryEcg ecg = EcgFiles.Load(Edf);
        Assert.Equal(["ECG II", "ECG V1"], ecg.LeadNames);
        Assert.Equal((250, 600), (ecg.SampleRateHz, ecg.Length));
        Assert.Equal(Enumerable.Range(300, 100), Enumerable.Range(0, 600).Where(row => float.IsNaN(ecg.Leads[0][row])));
        Assert.Equal(Enumerable.Range(300, 100).Concat(Enumerable.Range(500, 100)), Enumerable.Range(0, 600).Where(row => float.IsNaN(ecg.Leads[1][row])));
    }

    [Fact]
    public void A_standby_is_annotated_once_from_its_start_to_its_end()
    {
        static StateMessage In(StandbyState standby, long frame)
        {
            DeviceState state = State(frame, 0, 0x84).State;
            return new(frame, state with { Vitals = state.Vitals with { Standby = standby } });
        }

        Record([Samples(1000), In(StandbyState.Off, 1004), Samples(1004), In(StandbyState.Waiting, 1050), In(StandbyState.On, 1100), In(StandbyState.Off, 1150), Samples(1200)]);

        Assert.Equal([new(0.2, "Standby on"), new EdfAnnotation(0.6, "Standby off")], EdfFile.ReadAnnotations(Edf).Where(note => note.Text.Contains("Standby", StringComparison.Ordinal)));
    }

    [Fact]
    public void Edf_loses_the_electrodes_offset_and_keeps_the_ST_level()
    {
        Record(Script());

        // IEC 60601-2-27's impulse: 3 mV for 100 ms may leave at most 100 uV.
        float[] lead = EcgFiles.Load(Edf).Leads[0];
        Assert.Equal(0, lead[99]);
        Assert.Equal(3000, lead[100], 5.0);
        Assert.InRange(lead[125], -100, 0);
    }

    [Fact]
    public void Bdf_keeps_the_signal_as_it_came()
    {
        Record(Script(), _folder.File("night.BDF"));

        float[] lead = EcgFiles.Load(_folder.File("night.BDF")).Leads[0];
        Assert.Equal(OffsetMicrovolts, lead[99], 0.1);
        Assert.Equal(OffsetMicrovolts + 3000, lead[124], 0.1);
    }

    [Fact]
    public void A_recording_of_the_firmware_holds_its_beats_and_alarms_and_analyses_alike()
    {
        var bench = new Bench(Scenarios.Open("vt"));
        bench.RunFor(60);

        Record(bench.Messages);

        EdfAnnotation[] annotations = [.. EdfFile.ReadAnnotations(Edf)];
        BeatMessage[] beats = [.. bench.Messages.OfType<BeatMessage>()];
        Assert.Equal(beats.Select(beat => new EdfAnnotation(beat.Frame / 250.0, beat.Kind.Letter())), annotations.Where(annotation => annotation.Text.Length == 1));
        using IEcgSource again = EcgFiles.Open(Edf);
        RunResult rerun = MonitorRun.Run(again);
        Assert.Equal(8, again.LeadNames.Count);
        Assert.InRange(rerun.Beats.Count - beats.Length, -1, 2);
        Assert.Equal(rerun.Alarms.First(alarm => alarm.Kind == Condition.Vt).StartSeconds, annotations.First(annotation => annotation.Text == "Alarm on: vt").OnsetSeconds, 0.5);
    }

    [Fact]
    public void A_file_that_was_never_closed_opens_with_all_its_whole_seconds()
    {
        using var recorder = Recorder.Create(Edf, _warnings.Enqueue);

        Script().ForEach(recorder.Add);

        // What another program sees now is what a kill would leave.
        Patiently.WaitUntil(() => Xunit.Record.Exception(() => Assert.Equal(500, EcgFiles.Load(Edf).Length)) is null);
        Assert.Contains(new EdfAnnotation(0.8, "Alarm on: vt"), EdfFile.ReadAnnotations(Edf));
    }

    [Fact]
    public void A_full_disk_gives_one_warning_and_leaves_a_whole_file()
    {
        using (var recorder = new Recorder(new SmallDisk(Edf, bytes: 3000), Edf, _warnings.Enqueue, new FixedClock()))
        {
            Script().ForEach(recorder.Add);
            Patiently.WaitUntil(() => recorder.Fault is not null);
            Script().ForEach(recorder.Add);
        }

        Assert.Contains("has stopped (No space left on device)", Assert.Single(_warnings));
        Assert.Equal(1024 + 1000 + 480, new FileInfo(Edf).Length);
        Assert.Equal(250, EcgFiles.Load(Edf).Length);
    }

    [Fact]
    public void A_disk_that_hangs_holds_nobody_up()
    {
        using var moving = new ManualResetEventSlim();
        using var recorder = new Recorder(new SmallDisk(Edf, int.MaxValue, moving), Edf, _warnings.Enqueue, new FixedClock());

        Script().Concat(Enumerable.Repeat(new ConnectionMessage(true, ""), 200_000)).ToList().ForEach(recorder.Add);

        moving.Set();
        Assert.Contains("too slow", Assert.Single(_warnings));
    }

    [Fact]
    public void An_earlier_recording_is_never_overwritten()
    {
        File.WriteAllText(Edf, "last night");

        Assert.Contains("never overwritten", Assert.Throws<InputException>(() => Recorder.Create(Edf, _warnings.Enqueue)).Message);
        Assert.Equal("last night", File.ReadAllText(Edf));
    }

    [Fact]
    public void Without_any_signal_no_file_is_left()
    {
        Record([new ConnectionMessage(false, "No such port.")]);

        Assert.False(File.Exists(Edf));
    }

    [Fact]
    public void A_test_leaves_a_gap_and_none_of_its_findings_and_a_wild_time_does_not_fill_the_disk()
    {
        DeviceState testing = new() { TestMode = true, Alarms = new AlarmState(ConditionMask.Vf, 0, 0, Priority.High, Priority.High, 0) };

        Record(
        [
            Samples(0), State(4, 0, 0x84), new StateMessage(4, testing), Beat(10, BeatKind.Ventricular), new AlarmChangeMessage(0, 20, ConditionMask.Vf),
            new StateMessage(254, DeviceState.Unknown), Samples(254), new RestartMessage(258), Samples(258 + 250_000_000),
        ]);

        Assert.Equal(
            [new(0.016, "Test mode: no patient is watched"), new(0.016, "Gap", 1), new(1.032, "Device restarted"), new EdfAnnotation(1.032, "Gap of 1000000 s, shortened", 60)],
            EdfFile.ReadAnnotations(Edf).ToArray()[1..^1]);
    }

    [ProgramFact("save2gdf")]
    public void Biosig_reads_the_samples_and_the_annotations()
    {
        Record(Script());

        string header = Biosig("-JSON", Edf);
        Biosig("-CSV", Edf, _folder.File("night.csv"));

        Assert.All(["\"ECG II\"", "\"ECG V1\"", "2026-03-01 22:30:00", "\"Alarm on: vt\"", "\"Gap\"", "\"V\""], text => Assert.Contains(text, header));
        float[] theirs = [.. File.ReadLines(_folder.File("night.csv")).Skip(1).Take(300).Select(line => float.Parse(line.Split(',')[0], CultureInfo.InvariantCulture))];
        Assert.Equal(EcgFiles.Load(Edf).Leads[0][..300], theirs, (ours, other) => Math.Abs(ours - other) < 0.01);
    }

    internal static string Biosig(params string[] args)
    {
        using Process biosig = Process.Start(new ProcessStartInfo("save2gdf", args) { RedirectStandardOutput = true });
        string output = biosig.StandardOutput.ReadToEnd();
        biosig.WaitForExit();
        Assert.Equal(0, biosig.ExitCode);
        return output;
    }

    /// <summary>2.4 s of leads II and V1 from frame 1000: an impulse on a large offset, beats, alarms, a gap, and V1 coming off.</summary>
    private static List<LinkMessage> Script()
    {
        static IEnumerable<LinkMessage> Run(int from, int to) => Enumerable.Range(0, (to - from) / 4).Select(i => Samples(from + (4 * i)));

        return
        [
            Samples(1000), State(1004, ConditionMask.HrLow, 0x84), Beat(990, BeatKind.Normal), .. Run(1004, 1200), Beat(1100, BeatKind.Normal),
            new AlarmChangeMessage(0, 1200, ConditionMask.Vt), .. Run(1200, 1300), Beat(1225, BeatKind.Ventricular), .. Run(1400, 1500),
            State(1500, ConditionMask.Vt, 0x04, patient: 1), .. Run(1500, 1600),
        ];
    }

    private static SamplesMessage Samples(long first)
    {
        static int Code(long frame, Lead lead) => (int)Math.Round(
            (lead == Lead.II ? OffsetMicrovolts + (frame is >= 1100 and < 1125 ? 3000 : 0) : frame % 50) / SamplesMessage.MicrovoltsPerCode);

        return new SamplesMessage(first, [.. Enumerable.Range(0, 32).Select(i => Code(first + (i / 8), (Lead)(i % 8)))]);
    }

    private static BeatMessage Beat(long frame, BeatKind kind) => new(0, frame, kind, 800, 90, 1000, 2, false);

    private static StateMessage State(long frame, int active, int usableLeads, int patient = 0) => new(frame, new DeviceState
    {
        Setup = new DeviceSetup(0x84, Mains.Either, 0),
        Alarms = new AlarmState(active, 0, 0, Priority.None, Priority.None, 0),
        Vitals = new Vitals(45, 0, 0, usableLeads, Lead.II, Lead.V1, false, patient),
    });

    private void Record(List<LinkMessage> messages, string path = null)
    {
        using (var recorder = new Recorder(File.Create(path ?? Edf), path ?? Edf, _warnings.Enqueue, new FixedClock()))
        {
            messages.ForEach(recorder.Add);
        }

        Assert.Empty(_warnings);
    }

    private sealed class FixedClock : TimeProvider
    {
        public override TimeZoneInfo LocalTimeZone => TimeZoneInfo.Utc;

        public override DateTimeOffset GetUtcNow() => new(2026, 3, 1, 22, 30, 0, TimeSpan.Zero);
    }

    /// <summary>Takes what fits and then fails, as a real disk does. It writes only while it is moving.</summary>
    private sealed class SmallDisk(string path, int bytes, ManualResetEventSlim moving = null) : FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            moving?.Wait();
            int fits = (int)Math.Min(count, bytes - Position);
            base.Write(buffer, offset, fits);
            if (fits < count)
            {
                throw new IOException($"No space left on device : '{Name}'");
            }
        }
    }
}
