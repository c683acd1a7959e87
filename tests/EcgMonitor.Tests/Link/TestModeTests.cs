using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

public class TestModeTests
{
    private static readonly LinkCommand Start = LinkCommand.StartTest(leads: 0xFF, timeoutSeconds: 3);
    private static readonly LinkCommand OneFrame = LinkCommand.Inject([0xC0, .. new byte[Packet.ChipFrameBytes - 1]]);

    [Fact]
    public void Without_the_jumper_no_signal_is_injected()
    {
        var bench = new Bench();

        Assert.Equal(CommandResult.NoJumper, bench.Send(Start).Result);
        Assert.Equal(CommandResult.NoJumper, bench.Send(OneFrame).Result);

        bench.RunFor(2);
        AssertWatchingThePatient(bench);
    }

    [Fact]
    public void Frames_are_refused_outside_a_test_and_a_test_must_have_leads_and_an_end()
    {
        var bench = new Bench(options: Bench.WithJumper);

        Assert.Equal(CommandResult.WrongMode, bench.Send(OneFrame).Result);
        Assert.All(
            [LinkCommand.StartTest(0, 3), LinkCommand.StartTest(1, 0), LinkCommand.StartTest(1, Injection.MaxTimeoutSeconds + 1)],
            command => Assert.Equal(CommandResult.OutOfRange, bench.Send(command).Result));
        Assert.False(bench.Loop.Link.Injecting);
    }

    [Fact]
    public void A_test_shows_on_the_panel_and_the_link_and_sends_no_samples()
    {
        Bench bench = InTest();
        bench.Messages.Clear();

        Assert.True(bench.Send(OneFrame).Done);

        Assert.Equal(Lamps.TestMode, bench.Board.Lamps);
        Assert.True(bench.State.TestMode);
        Assert.Null(bench.State.Vitals.HeartRateBpm);
        Assert.DoesNotContain(bench.Messages, message => message is SamplesMessage);
    }

    [Fact]
    public void A_repeated_block_is_played_once()
    {
        Bench bench = InTest();
        int before = bench.Loop.Analyzer.Frame;

        bench.Deliver(OneFrame.Encode(50));
        bench.Deliver(OneFrame.Encode(50));

        Assert.Equal(before + 1, bench.Loop.Analyzer.Frame);
    }

    [Fact]
    public void When_the_computer_vanishes_the_device_goes_back_to_its_patient_and_alarms_for_them()
    {
        Bench bench = InTest(new SyntheticPatient(new Scene(30), new Scene(20, HeartRhythm.Asystole)));
        bench.Send(OneFrame);

        // A screen that keeps asking does not hold the device in test mode.
        for (int i = 0; i < 22; i++)
        {
            bench.Send(LinkCommand.Ping);
        }

        Assert.True(bench.Loop.Link.Injecting);
        bench.Send(LinkCommand.Ping);
        bench.RunFor(1);
        AssertWatchingThePatient(bench);
        Assert.Equal(CommandResult.WrongMode, bench.Send(OneFrame).Result);

        bench.RunFor(40 - bench.Monitor.Seconds);
        Assert.NotEqual(0, bench.State.Alarms.Active & ConditionMask.Asystole);
    }

    [Fact]
    public void Pulling_the_jumper_ends_a_test()
    {
        Bench bench = InTest();
        bench.Board.InjectionAllowed = false;

        Assert.Equal(CommandResult.NoJumper, bench.Send(OneFrame).Result);

        bench.RunFor(1);
        AssertWatchingThePatient(bench);
    }

    private static Bench InTest(SyntheticPatient patient = null)
    {
        var bench = new Bench(patient, Bench.WithJumper);
        bench.RunFor(12.3);
        Assert.True(bench.Send(Start).Done);
        bench.RunFor(0.2);
        return bench;
    }

    private static void AssertWatchingThePatient(Bench bench)
    {
        bench.Messages.Clear();
        bench.RunFor(0.1);
        Assert.Contains(bench.Messages, message => message is SamplesMessage);
        Assert.False(bench.State.TestMode || bench.Board.Lamps.HasFlag(Lamps.TestMode) || bench.Board.Watchdog.HasExpired);
        Assert.Equal((0, 0, 0), (bench.State.Alarms.Active, bench.Loop.Health.LostFrames, bench.Board.Uart.BlockedNanoseconds));
    }
}
