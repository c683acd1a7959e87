using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Link.Protocol;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

public class DeviceLinkTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(int.MaxValue - 1001)]
    [InlineData(-1002)]
    public void Every_frame_and_beat_arrives_as_the_firmware_had_it_also_across_the_clocks_wrap(int startFrame)
    {
        var bench = new Bench(options: new RunOptions { StartFrame = startFrame });
        var codes = new List<int>();
        var beats = new List<(long, BeatKind)>();
        for (int frame = 0; frame < 2500; frame++)
        {
            if (bench.Monitor.Step())
            {
                beats.Add((bench.Loop.Analyzer.Beat.Frame - startFrame, bench.Loop.Analyzer.Beat.Kind));
            }

            codes.AddRange(bench.Loop.RawFrame.Skip(MonitorLoop.RawFrameOffset + 3).Chunk(3).Select(b => ((sbyte)b[0] << 16) | (b[1] << 8) | b[2]));
        }

        bench.RunFor(0.1);
        Assert.Equal(codes, bench.Messages.OfType<SamplesMessage>().SelectMany(samples => samples.Codes).Take(codes.Count));
        Assert.True(beats.Count > 8);
        Assert.Equal(beats, bench.Messages.OfType<BeatMessage>().Select(beat => (beat.Frame, beat.Kind)).Take(beats.Count));
        Assert.InRange(bench.State.Vitals.HeartRateBpm.Value, 67, 77);
        Assert.DoesNotContain(bench.Messages, message => message is RestartMessage);
    }

    [Fact]
    public void Frames_that_the_chip_never_gave_are_left_out_while_the_alarm_is_reported()
    {
        var bench = new Bench();
        bench.RunFor(3);
        bench.Board.Chip.Faults.NoDrdy = true;
        bench.RunFor(3);
        Assert.NotEqual(0, bench.State.Alarms.Active & ConditionMask.FrontEndFault);
        bench.Board.Chip.Faults.NoDrdy = false;
        bench.RunFor(4);

        // The first frames of the silence may be bridged.
        SamplesMessage[] samples = [.. bench.Messages.OfType<SamplesMessage>()];
        Assert.DoesNotContain(samples, packet => packet.Frame is > 750 + 30 and < 1500);
        Assert.InRange(samples[^1].Frame, 2480, 2500);
        Assert.Equal(0, bench.Board.Uart.BlockedNanoseconds);
    }

    [Fact]
    public void The_stream_catches_up_after_the_loop_has_stalled()
    {
        var bench = new Bench();
        var random = new Random(1);
        for (int stall = 0; stall < 100; stall++)
        {
            bench.RunFor(0.1);
            bench.Board.Clock.Advance(random.Next(4, 60) * VirtualClock.NanosecondsPerMs);
        }

        bench.RunFor(0.2);
        Assert.InRange(bench.Loop.Analyzer.Frame - bench.Messages.OfType<SamplesMessage>().Last().Frame, 0, 20);
        Assert.DoesNotContain(bench.Messages, message => message is RestartMessage);
        Assert.Equal(0, bench.Board.Uart.BlockedNanoseconds);
    }

    [Fact]
    public void A_flood_of_commands_and_garbage_changes_no_alarm_and_never_blocks_the_loop()
    {
        Scene[] script = [new(15), new(10, HeartRhythm.Asystole)];
        RunResult alone = MonitorRun.Run(new SyntheticPatient(script));
        var flooded = new MonitorRun(new SyntheticPatient(script));
        var messages = new List<LinkMessage>();
        flooded.Board.Uart.Transmitted += new PacketParser(new PacketDecoder(messages.Add, _ => { }, TimeProvider.System).Decode).Feed;
        var random = new Random(1);
        byte[] garbage = new byte[368];
        for (int pass = 0; !flooded.Monitor.Ended; pass++)
        {
            random.NextBytes(garbage);
            flooded.Board.Uart.Deliver(pass / 500 % 2 == 0 ? garbage : LinkCommand.Ping.Encode(pass));
            flooded.Step();
        }

        Assert.Contains(alone.Alarms, alarm => alarm.Kind == Condition.Asystole);
        Assert.Equal(alone.Alarms, flooded.Alarms);
        Assert.Equal(flooded.Beats.Count, messages.Count(message => message is BeatMessage));
        Assert.Equal(flooded.Loop.Alarms.Active, messages.OfType<StateMessage>().Last().State.Alarms.Active);
        Assert.Equal((0, 0, 0), (flooded.Board.Uart.BlockedNanoseconds, flooded.Loop.Health.LostFrames, flooded.Loop.Health.Exceptions));
    }

    [Fact]
    public void A_repeated_command_is_answered_again_and_carried_out_once()
    {
        var bench = new Bench();
        byte[] first = LinkCommand.Acknowledge.Encode(7);

        Assert.All([first, first, first, LinkCommand.Acknowledge.Encode(8)], bytes => Assert.True(bench.Deliver(bytes).Done));

        Assert.Equal(2, Logged(bench, AlarmEvent.Acknowledged));
    }

    [Fact]
    public void Another_command_with_the_same_number_is_no_repeat()
    {
        var bench = new Bench();

        bench.Deliver(LinkCommand.Ping.Encode(1));
        bench.Deliver(LinkCommand.PauseAudio.Encode(1));

        Assert.Equal(1, Logged(bench, AlarmEvent.AudioPaused));
    }

    [Fact]
    public void The_operators_commands_reach_the_alarms_and_the_analysis()
    {
        var bench = new Bench(new SyntheticPatient(new Scene(20), new Scene(8, HeartRhythm.Asystole), new Scene(200)));
        bench.RunFor(45);
        Assert.NotEqual(0, bench.State.Alarms.Latched & ConditionMask.Asystole);

        bench.Send(LinkCommand.PauseAudio);
        Assert.InRange(bench.State.Alarms.AudioPauseLeftSeconds, 119, 120);
        bench.Send(LinkCommand.ResumeAudio);
        Assert.Equal(0, bench.State.Alarms.AudioPauseLeftSeconds);
        bench.Send(LinkCommand.Acknowledge);
        Assert.Equal(0, bench.State.Alarms.Latched);

        Assert.False(bench.State.Vitals.Learning);
        bench.Send(LinkCommand.Relearn);
        Assert.True(bench.State.Vitals.Learning);
        bench.RunFor(5);
        bench.Send(LinkCommand.ConfirmReferenceBeats);
        bench.RunFor(1);
        Assert.False(bench.State.Vitals.Learning);

        Assert.NotNull(bench.State.Vitals.HeartRateBpm);
        bench.Send(LinkCommand.NewPatient);
        bench.RunFor(0.3);
        Assert.Equal((null, 1), (bench.State.Vitals.HeartRateBpm, bench.State.Vitals.PatientNumber));
    }

    [Theory]
    [InlineData((int)Limit.HrHighBpm, 281)]
    [InlineData((int)Limit.HrHighBpm, 65536 + 100)]
    [InlineData((int)Limit.StLowMicrovolts, int.MinValue)]
    [InlineData(AlarmLimits.Count, 100)]
    [InlineData(256 + (int)Limit.HrHighBpm, 100)]
    public void A_limit_out_of_range_is_refused(int limit, int value)
    {
        var bench = new Bench();

        Assert.Equal(CommandResult.OutOfRange, bench.Send(LinkCommand.SetLimit((Limit)limit, value)).Result);
        Assert.Equal(0, Logged(bench, AlarmEvent.LimitSet));
    }

    [Fact]
    public void A_command_of_another_version_or_length_is_refused()
    {
        var bench = new Bench();
        byte[] newer = LinkCommand.PauseAudio.Encode(1);
        newer[Packet.VersionAt]++;

        Assert.Equal(CommandResult.WrongVersion, bench.Deliver(FuzzTests.WithCrc(newer)).Result);
        Assert.Equal(CommandResult.NotUnderstood, bench.Send(new LinkCommand(CommandCode.PauseAudio, 0)).Result);
        Assert.Equal(CommandResult.NotUnderstood, bench.Send(new LinkCommand(CommandCode.SetLimit)).Result);
        Assert.Equal(CommandResult.NotUnderstood, bench.Send(new LinkCommand((CommandCode)99)).Result);
        Assert.Equal(0, bench.Loop.Alarms.AudioPauseLeftMs);
    }

    [Fact]
    public void The_last_sixteen_events_can_be_had_again()
    {
        var bench = new Bench();
        bench.RunFor(30);
        int next = bench.Send(LinkCommand.Ping).NextEvent;
        EventMessage[] events = [.. bench.Messages.OfType<EventMessage>()];
        bench.Messages.Clear();

        Assert.Equal(CommandResult.OutOfRange, bench.Send(LinkCommand.ResendEvents(next - 17)).Result);
        bench.Messages.Clear();
        bench.Send(LinkCommand.ResendEvents(next - 15));
        bench.RunFor(0.3);

        Assert.Equal(events.Where(sent => sent.Number >= next - 15 && sent.Number < next), bench.Messages.OfType<EventMessage>().Where(again => again.Number < next));
    }

    [Theory]
    [InlineData(48, 91, 20_015, 91, 20_000)]
    [InlineData(100, 300, 4_000_000, 255, 1_048_560)]
    public void Load_and_free_heap_arrive_and_never_wrap(int mean, int peak, int freeBytes, int peakHeard, int freeBytesHeard)
    {
        var bench = new Bench();
        (bench.Loop.Health.MeanLoadPercent, bench.Loop.Health.PeakLoadPercent, bench.Loop.Health.FreeHeapBytes) = (mean, peak, freeBytes);
        bench.RunFor(4);

        Assert.Equal((mean, peakHeard, freeBytesHeard), (bench.State.Health.MeanLoadPercent, bench.State.Health.PeakLoadPercent, bench.State.Health.FreeHeapBytes));
    }

    private static int Logged(Bench bench, AlarmEvent kind) => bench.Loop.Alarms.Log.Kinds.Take(bench.Loop.Alarms.Log.Held).Count(entry => entry == (byte)kind);
}
