using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Board;

/// <summary>Faults of the front end, injected in the emulator and followed to the alarms, on both board layers.</summary>
public sealed class FaultTests
{
    private const double FaultAt = 15;

    private static readonly Dictionary<string, Action<Bench, bool>> LastingFaults = new()
    {
        ["no DRDY"] = (bench, on) => bench.Faults.NoDrdy = on,
        ["bus at 00"] = (bench, on) => bench.Faults.Bus = on ? BusFault.StuckLow : BusFault.None,
        ["bus at FF"] = (bench, on) => bench.Faults.Bus = on ? BusFault.StuckHigh : BusFault.None,
        ["every bit late"] = (bench, on) => bench.Faults.Bus = on ? BusFault.OneBitLate : BusFault.None,
        ["all channels frozen"] = (bench, on) => bench.Faults.FrozenChannels = on ? 0xFF : 0,
        ["every transfer throws"] = (bench, on) => bench.Faults.TransfersToThrow = on ? int.MaxValue : 0,
    };

    private static readonly Dictionary<string, Action<Bench>> ChipUpsets = new()
    {
        ["reset"] = bench => bench.Board.Chip.ResetByGlitch(),
        ["wrong gain"] = bench => bench.Board.Chip.Registers.Write(RegisterFile.Ch1Set + (int)Lead.II, 0x10),
        ["lead-off sensing lost"] = bench => bench.Board.Chip.Registers.Write(RegisterFile.Config4, 0),
    };

    private static readonly Dictionary<string, Action<Bench>> Glitches = new()
    {
        ["one-bit slip"] = bench => bench.Board.Chip.SlipOneBit(),
        ["wild sample"] = bench => bench.Board.Chip.InjectWildSample((int)bench.Run.Loop.Analyzer.First.Lead),
        ["wild sample of 2 mV"] = bench => bench.Board.Chip.InjectWildSample((int)bench.Run.Loop.Analyzer.First.Lead, -42_000),
        ["collection pause"] = bench => bench.Stall(0.009),
    };

    public static TheoryData<string, bool> Lasting => OnBothBoards(LastingFaults.Keys);

    public static TheoryData<string, bool> Upsets => OnBothBoards(ChipUpsets.Keys);

    public static TheoryData<string, bool> Brief => OnBothBoards(Glitches.Keys);

    [Theory]
    [MemberData(nameof(Lasting))]
    public void A_lasting_fault_alarms_within_2_s_and_monitoring_resumes_when_it_ends(string fault, bool esp32)
    {
        Bench bench = WithElectrodeOffset(esp32);
        bench.Run.RunUntil(FaultAt);
        long bytesBefore = bench.Board.Uart.BytesTransmitted;

        LastingFaults[fault](bench, true);
        bench.Run.RunFor(12);
        Assert.Contains(bench.Board.ToneLog, change => change.Hertz > 0 && change.Seconds > FaultAt);
        Assert.True(bench.Board.Uart.BytesTransmitted > bytesBefore + 1000, "The link fell silent.");
        Assert.True(bench.Board.Watchdog.SecondsSinceFed > 5, "The watchdog was fed with nothing to analyse.");
        Assert.Null(bench.Run.HeartRate[^1]);

        LastingFaults[fault](bench, false);
        bench.Run.RunFor(15);
        AlarmEpisode alarm = Assert.Single(bench.Episodes(Condition.FrontEndFault));
        Assert.InRange(alarm.StartSeconds, FaultAt, FaultAt + 2);
        Assert.InRange(alarm.EndSeconds.Value, FaultAt + 12, FaultAt + 17);
        bench.AssertRecovered();
    }

    [Theory]
    [MemberData(nameof(Lasting))]
    public void A_fault_at_power_up_alarms_and_monitoring_begins_when_it_ends(string fault, bool esp32)
    {
        var bench = new Bench(esp32: esp32, beforeStart: early => LastingFaults[fault](early, true));
        bench.Run.RunUntil(2);
        Assert.True(bench.IsActive(Condition.FrontEndFault));

        LastingFaults[fault](bench, false);
        bench.Run.RunFor(20);
        bench.AssertRecovered();
    }

    [Theory]
    [MemberData(nameof(Upsets))]
    public void A_chip_that_loses_its_settings_is_started_again(string upset, bool esp32)
    {
        Bench bench = WithElectrodeOffset(esp32);
        bench.Run.RunUntil(FaultAt);

        ChipUpsets[upset](bench);
        bench.Run.RunFor(15);

        Assert.InRange(Assert.Single(bench.Episodes(Condition.FrontEndFault)).StartSeconds, FaultAt, FaultAt + 2);
        Assert.Equal(1, bench.Health.Restarts);
        Assert.False(bench.Board.Watchdog.HasExpired);
        bench.AssertRecovered();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Restarts_give_no_beat_and_keep_time_at_any_point_of_the_cycle(bool esp32)
    {
        Bench bench = WithElectrodeOffset(esp32);
        bench.Run.RunUntil(FaultAt);

        for (int i = 0; i < 40; i++)
        {
            bench.Board.Chip.ResetByGlitch();
            bench.Run.RunFor(6.061);
        }

        bench.Run.RunFor(8);
        Assert.Equal(40, bench.Health.Restarts);
        bench.AssertRecovered();
    }

    [Theory]
    [MemberData(nameof(Brief))]
    public void A_glitch_at_any_point_of_the_beat_is_survived_without_an_alarm(string glitch, bool esp32)
    {
        Bench bench = WithElectrodeOffset(esp32);
        bench.Run.RunUntil(FaultAt);

        for (int i = 0; i < 40; i++)
        {
            Glitches[glitch](bench);
            bench.Run.RunFor(1.037);
        }

        Assert.Empty(bench.Run.Alarms);
        Assert.Equal(0, bench.Health.Restarts);
        bench.AssertRecovered();
        bench.AssertNoBeatMissed(FaultAt);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_frozen_channel_alarms_while_the_other_leads_go_on(bool esp32)
    {
        Bench bench = WithElectrodeOffset(esp32);
        bench.Run.RunUntil(FaultAt);

        bench.Faults.FrozenChannels = 1 << (int)Lead.II;
        bench.Run.RunFor(10);
        Assert.InRange(Assert.Single(bench.Episodes(Condition.FrontEndFault)).StartSeconds, FaultAt, FaultAt + 2);
        Assert.Equal(0xFF & ~(1 << (int)Lead.II), bench.UsableLeads);
        bench.AssertNoBeatMissed(FaultAt + 2);

        bench.Faults.FrozenChannels = 0;
        bench.Run.RunFor(10);
        Assert.Equal(0, bench.Health.Restarts);
        bench.AssertRecovered();
    }

    [Fact]
    public void A_channel_that_fails_the_self_test_is_left_out_and_tried_again_after_a_minute()
    {
        var bench = new Bench(beforeStart: early => early.Faults.FrozenChannels = 1 << (int)Lead.V1);
        bench.Faults.FrozenChannels = 0;
        bench.Run.RunUntil(55);
        Assert.True(bench.IsActive(Condition.FrontEndFault));
        Assert.Equal(0x7F, bench.UsableLeads);

        bench.Run.RunUntil(75);
        bench.AssertRecovered();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void One_exception_is_reported_and_costs_one_frame(bool esp32)
    {
        Bench bench = WithElectrodeOffset(esp32);
        bench.Run.RunUntil(FaultAt);

        bench.Faults.TransfersToThrow = 1;
        bench.Run.RunFor(10);

        Assert.Equal((1, 0), (bench.Health.Exceptions, bench.Health.Restarts));
        Assert.IsType<IOException>(bench.Run.Loop.LastException);
        Assert.Single(bench.Episodes(Condition.FrontEndFault));
        bench.AssertRecovered();
        bench.AssertNoBeatMissed(FaultAt - 2);
    }

    [Fact]
    public void A_link_that_keeps_throwing_stops_no_alarm_and_starves_the_watchdog()
    {
        var bench = new Bench(script: [new Scene(FaultAt), new Scene(10, HeartRhythm.Asystole)]);
        bench.Run.RunUntil(FaultAt - 2);

        bench.Board.Uart.Transmitted += _ => throw new InvalidOperationException();
        bench.Run.RunFor(10);

        Assert.True(bench.IsActive(Condition.Asystole));
        Assert.True(bench.IsActive(Condition.FrontEndFault));
        Assert.True(bench.Board.Watchdog.HasExpired);
    }

    [Fact]
    public void An_analyzer_that_keeps_throwing_is_started_afresh()
    {
        var bench = new Bench();
        bench.Run.RunUntil(FaultAt);

        // There is no such lead, so filtering it reads beyond the history.
        bench.Run.Loop.Analyzer.First.Lead = (Lead)100_000;
        bench.Run.RunFor(20);

        Assert.IsType<IndexOutOfRangeException>(bench.Run.Loop.LastException);
        Assert.InRange(Assert.Single(bench.Episodes(Condition.FrontEndFault)).StartSeconds, FaultAt, FaultAt + 2);
        bench.AssertRecovered();
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_test_with_injected_frames_needs_no_chip_and_hands_back_to_it_cleanly(bool chipDown, bool esp32)
    {
        var bench = new Bench(esp32: esp32, beforeStart: early => (early.Board.InjectionAllowed, early.Faults.NoDrdy) = (true, chipDown));
        bench.Run.RunUntil(5);

        bench.Board.Uart.Deliver(LinkCommand.StartTest(leads: 0x06, timeoutSeconds: 30).Encode(1));
        bench.Run.RunFor(5);
        Assert.Equal((0, 0x06), (bench.Health.Conditions, bench.UsableLeads));
        Assert.InRange(bench.Board.Watchdog.SecondsSinceFed, 0, 0.4);

        bench.Faults.NoDrdy = false;
        bench.Board.Uart.Deliver(LinkCommand.StopTest.Encode(2));
        bench.Run.RunFor(15);
        Assert.Equal((0, 0xFF), (bench.Run.Loop.Alarms.Active, bench.UsableLeads));
        Assert.Equal((0, 0, 0), (bench.Health.LostFrames, bench.Health.Restarts, bench.Health.Exceptions));
        Assert.InRange(bench.Run.HeartRate[^1] ?? 0, 68, 76);
    }

    [Fact]
    public void A_flat_line_is_asystole_and_no_fault()
    {
        var bench = new Bench(script: [new Scene(FaultAt), new Scene(120, HeartRhythm.Asystole) { Gain = 0, MuscleMicrovolts = 0, WanderMicrovolts = 0 }]);

        bench.Run.RunUntil(FaultAt + 119);

        Assert.True(bench.IsActive(Condition.Asystole));
        Assert.Empty(bench.Episodes(Condition.FrontEndFault));
    }

    [Fact]
    public void Asystole_that_began_during_a_fault_alarms_after_it()
    {
        var bench = new Bench(script: [new Scene(FaultAt + 2), new Scene(30, HeartRhythm.Asystole)]);
        bench.Run.RunUntil(FaultAt);
        bench.Faults.NoDrdy = true;
        bench.Run.RunFor(5);

        bench.Faults.NoDrdy = false;
        bench.Run.RunFor(8);

        Assert.True(bench.IsActive(Condition.Asystole));
    }

    [Fact]
    public void A_bus_that_spoils_one_frame_in_four_is_a_fault()
    {
        var bench = new Bench();
        bench.Run.RunUntil(FaultAt);

        for (int frame = 0; frame < 2 * Timing.FramesPerSecond; frame++)
        {
            bench.Faults.Bus = frame % 4 == 0 ? BusFault.StuckHigh : BusFault.None;
            bench.Run.Step();
        }

        Assert.InRange(bench.Episodes(Condition.FrontEndFault)[0].StartSeconds, FaultAt, FaultAt + 2);
    }

    [Fact]
    public void Lost_frames_alarm_when_they_keep_coming_but_not_for_one_flash_write()
    {
        var bench = new Bench();
        bench.Run.RunUntil(FaultAt);
        bench.Stall(0.17);
        bench.Run.RunFor(15);
        Assert.Equal(41, bench.Health.LostFrames);
        Assert.Empty(bench.Episodes(Condition.FramesLost));

        for (int i = 0; i < 200; i++)
        {
            bench.Stall(0.009);
            bench.Run.RunFor(0.04);
        }

        Assert.True(bench.IsActive(Condition.FramesLost));
        bench.Run.RunFor(12);
        bench.AssertRecovered();
    }

    [Fact]
    public void Alarms_and_the_link_go_on_when_most_frames_are_lost()
    {
        var bench = new Bench();
        bench.Run.RunUntil(FaultAt);
        long bytesBefore = bench.Board.Uart.BytesTransmitted;

        while (bench.Run.Seconds < FaultAt + 5)
        {
            bench.Stall(0.032);
            bench.Run.Step();
        }

        Assert.True(bench.IsActive(Condition.FramesLost));
        Assert.True(bench.Board.Uart.BytesTransmitted > bytesBefore + 1000);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Faults_are_handled_alike_across_every_wrap(bool esp32)
    {
        AlarmEpisode[] Story(double wrapAt)
        {
            int Before(double perSecond, int wrap) => wrapAt == 0 ? 0 : unchecked(wrap - ((int)(wrapAt * perSecond) & ~7));
            var bench = new Bench(
                new RunOptions { StartFrame = Before(Timing.FramesPerSecond, int.MinValue) },
                esp32,
                early => early.Board.MicrosecondsAtPowerOn = Before(1e6, int.MinValue));
            DeviceHealth health = bench.Health;
            health.LostFrames = health.BadFrames = health.Restarts = health.Exceptions = bench.RestartsAtStart = wrapAt == 0 ? 0 : int.MaxValue;

            bench.Run.RunUntil(4);
            bench.Faults.TransfersToThrow = 1;
            bench.Stall(0.02);
            bench.Run.RunUntil(8);
            bench.Faults.Bus = BusFault.StuckLow;
            bench.Run.RunUntil(10);
            bench.Faults.Bus = BusFault.None;
            bench.Run.RunUntil(24);
            bench.AssertRecovered();
            return [.. bench.Run.Alarms];
        }

        AlarmEpisode[] expected = Story(0);

        Assert.Equal(2, expected.Length);
        Assert.All([0.3, 2, 4.75, 8.05, 9, 10.5, 11.3, 12], wrapAt => Assert.Equal(expected, Story(wrapAt)));
    }

    // A chip with no offset hides the steps that a fault leaves in the signal.
    private static Bench WithElectrodeOffset(bool esp32) => new(new RunOptions { Chip = new ChipOptions { OffsetMicrovolts = 100_000 } }, esp32);

    private static TheoryData<string, bool> OnBothBoards(IEnumerable<string> names)
    {
        var cases = new TheoryData<string, bool>();
        foreach (string name in names)
        {
            cases.Add(name, false);
            cases.Add(name, true);
        }

        return cases;
    }
}
