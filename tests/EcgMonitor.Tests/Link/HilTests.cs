using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Link.Hil;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

public class HilTests
{
    internal static readonly HilOptions Patient = new() { TimeoutSeconds = Injection.MaxTimeoutSeconds };

    internal static SyntheticPatient ShortRun() => new(new Scene(12), new Scene(6, HeartRhythm.Vt), new Scene(2));

    [Fact]
    public void One_device_gives_the_beats_and_alarms_of_analyze_for_every_scenario_in_turn()
    {
        using VirtualDevice device = Device(Bench.WithJumper with { StartFrame = int.MaxValue - 30_001 });

        Assert.All(Scenarios.ByName.Keys, name => AssertSameAsAnalyze(device, () => Scenarios.Open(name)));
    }

    [Fact]
    public void Nothing_is_left_of_the_patient_or_the_test_before_wherever_it_broke_off()
    {
        using var device = new VirtualDevice(new SyntheticPatient(Scenarios.ByName["tour"]) { Endless = true }, 30, Bench.WithJumper);
        var random = new Random(8);
        string[] names = [.. Scenarios.ByName.Keys];
        for (int round = 0; round < 25; round++)
        {
            MemoryEcg ecg = MemoryEcg.ReadAll(Scenarios.Open(names[random.Next(names.Length)], round)).Slice(random.Next(35), 10 + (25 * random.NextDouble()));

            AssertSameAsAnalyze(device, ecg.Open);
        }
    }

    [DataFact]
    public void Real_records_one_after_the_other_give_the_beats_and_alarms_of_analyze()
    {
        using VirtualDevice device = Device(Bench.WithJumper);
        (string Record, int Start)[] parts = [("mitdb/203", 300), ("cudb/cu01", 190), ("mitdb/207", 0), ("svdb/800", 0), ("ludb/1", 0), ("mitdb/119", 0)];

        Assert.All(parts, part => AssertSameAsAnalyze(device, EcgFiles.Load(Repo.Data(part.Record)).Slice(part.Start, 100).Open));
    }

    [Fact]
    public void The_in_process_run_takes_the_devices_own_limits_and_mains()
    {
        using VirtualDevice device = Device(Bench.WithJumper with { Mains = Mains.Hz60, OnStart = loop => loop.Limits.TrySet(Limit.HrHighBpm, 60) });

        HilResult result = HilRun.Run(new SyntheticPatient(new Scene(30)), device.Connect, Patient);

        Assert.Empty(result.Mismatches);
        Assert.Equal(Condition.HrHigh, Assert.Single(result.Device.Alarms).Kind);
        Assert.Contains("is 60, not 50", Assert.Throws<InputException>(() => HilRun.Run(ShortRun(), device.Connect, Patient with { Mains = Mains.Hz50 })).Message);
    }

    [Fact]
    public void A_device_without_its_jumper_refuses_and_goes_on_watching()
    {
        using VirtualDevice device = Device(new RunOptions());

        Assert.Contains("jumper", Assert.Throws<LinkException>(() => HilRun.Run(ShortRun(), device.Connect, Patient)).Message);
        Assert.DoesNotContain((byte)AlarmEvent.NewPatient, device.Inspect(monitor => monitor.Loop.Alarms.Log.Kinds));
    }

    [Fact]
    public void A_test_that_is_stopped_sends_the_device_back_to_its_patient()
    {
        using VirtualDevice device = Device(Bench.WithJumper);
        using var stop = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() => HilRun.Run(ShortRun(), device.Connect, Patient with { OnProgress = _ => stop.Cancel() }, stop.Token));

        Assert.False(device.Inspect(monitor => monitor.Loop.Link.Injecting));
    }

    [Fact]
    public void A_device_that_gave_up_waiting_is_an_error_and_no_pass()
    {
        using VirtualDevice device = Device(Bench.WithJumper);
        HilOptions options = Patient with { OnProgress = _ => TimeOut(device) };

        Assert.Contains("went back to its patient 0.1 s into", Assert.Throws<LinkException>(() => HilRun.Run(ShortRun(), device.Connect, options)).Message);
    }

    [Fact]
    public void Lost_events_are_fetched_again()
    {
        using VirtualDevice device = Device(Bench.WithJumper);

        HilResult result = HilRun.Run(ShortRun(), () => new LossyPort(device.Connect(), readOneIn: 150, writeOneIn: int.MaxValue), Patient);

        Assert.Empty(result.Mismatches);
        Assert.True(result.LostPackets > 100 && result.Device.Beats.Count > 15);
    }

    [Fact]
    public void Every_kind_of_difference_is_a_mismatch()
    {
        Findings Make(TestBeat[] beats, params (int Frame, int Active)[] alarms)
        {
            var findings = new Findings();
            Array.ForEach(beats, findings.AddBeat);
            Array.ForEach(alarms, change => findings.SetAlarms(change.Frame, change.Active));
            return findings;
        }

        var beat = new TestBeat(250, BeatKind.Normal, 90, 1000);
        Findings expected = Make([beat], (500, ConditionMask.Vt), (750, 0));
        int Count(Findings found) => found.Differences(expected).Count;

        Assert.Equal(0, Count(Make([beat], (500, ConditionMask.Vt), (750, 0))));
        Assert.All<TestBeat[]>(
            [[], [beat, beat], [beat with { Kind = BeatKind.Ventricular }], [beat with { AmplitudeMicrovolts = 1001 }]],
            beats => Assert.Equal(1, Count(Make(beats, (500, ConditionMask.Vt), (750, 0)))));
        Assert.Equal(2, Count(Make([beat with { Frame = 251 }], (500, ConditionMask.Vt), (750, 0))));
        Assert.Equal(2, Count(Make([beat], (501, ConditionMask.Vt), (750, 0))));
        Assert.Equal(1, Count(Make([beat], (500, ConditionMask.Vt))));
        Assert.Equal("At 2.000 s the device has nothing; expected the alarm vt (until 3.000 s).", Assert.Single(Make([beat]).Differences(expected)).Text);
    }

    private static VirtualDevice Device(RunOptions options) => new(VirtualDevice.WellPatient(), 20, options);

    private static void TimeOut(VirtualDevice device)
    {
        device.Inspect(monitor => monitor.Board.MicrosecondsAtPowerOn += 31_000_000);
        Patiently.WaitUntil(() => !device.Inspect(monitor => monitor.Loop.Link.Injecting));
    }

    private static void AssertSameAsAnalyze(VirtualDevice device, Func<IEcgSource> open)
    {
        HilResult result = HilRun.Run(open(), device.Connect, Patient);
        RunResult analyzed = MonitorRun.Run(open());

        Assert.True(result.Mismatches.Count == 0, string.Join('\n', result.Mismatches.Select(mismatch => mismatch.Text)));
        Assert.Equal(analyzed.Beats.Select(beat => (beat.Seconds, beat.Kind)), result.Device.Beats.Select(beat => (beat.Seconds, beat.Kind)));
        Assert.Equal(analyzed.Alarms.Select(InFrames).Order(), result.Device.Alarms.Select(InFrames).Order());
        Assert.Null(device.Inspect(monitor => monitor.Loop.LastException));
    }

    private static (int Start, Condition Kind, int End) InFrames(AlarmEpisode alarm) =>
        ((int)Math.Round(alarm.StartSeconds * 250), alarm.Kind, (int)Math.Round((alarm.EndSeconds ?? -1) * 250));
}
