using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Board;

/// <summary>The link through nanoFramework's serial port, whose events, unlocked ring and full FIFO would each harm the loop.</summary>
public sealed class Esp32SerialTests
{
    private readonly Bench _bench = new(esp32: true, beforeStart: bench => bench.Board.InjectionAllowed = true);
    private readonly List<CommandResult> _answers = [];
    private int _sequence;

    public Esp32SerialTests() => _bench.Board.Uart.Transmitted += packet =>
    {
        if (packet[Packet.ReportTypeAt] == (int)ReportType.Answer)
        {
            _answers.Add((CommandResult)packet[Packet.ReportAt + 2]);
        }
    };

    [Fact]
    public void Commands_and_a_flood_run_no_managed_event()
    {
        Ask(LinkCommand.Ping);
        _bench.Board.Uart.Deliver(new byte[5000]);
        _bench.Run.RunFor(1);
        Ask(LinkCommand.Ping);

        Assert.Equal([CommandResult.Done, CommandResult.Done], _answers);
        Assert.Equal(0, _bench.Esp32.Serial.Events);
    }

    [Fact]
    public void The_runtimes_own_threshold_would_run_an_event_for_each_chunk()
    {
        _bench.Esp32.Serial.EventThresholdBytes = 1;
        _bench.Board.Uart.Deliver(new byte[250]);
        _bench.Run.RunFor(0.1);

        Assert.Equal(3, _bench.Esp32.Serial.Events);
    }

    [Fact]
    public void The_ring_is_never_read_while_a_block_of_frames_is_arriving()
    {
        byte[] frames = new byte[Packet.MaxInjectedFrames * Packet.ChipFrameBytes];
        for (int at = 0; at < frames.Length; at += Packet.ChipFrameBytes)
        {
            frames[at] = 0xC0;
        }

        Ask(LinkCommand.StartTest(leads: 0xFF, timeoutSeconds: 5));
        for (int count = 1; count <= Packet.MaxInjectedFrames; count++)
        {
            Ask(LinkCommand.Inject(frames.AsSpan(0, count * Packet.ChipFrameBytes)));
        }

        Assert.Equal(Enumerable.Repeat(CommandResult.Done, 1 + Packet.MaxInjectedFrames), _answers);
        Assert.Equal((0, 0), (_bench.Esp32.Serial.RacingReads, _bench.Board.Uart.BlockedNanoseconds));
    }

    [Fact]
    public void Packets_that_catch_up_after_stalls_and_commands_never_meet_a_full_fifo()
    {
        var random = new Random(1);
        for (int pass = 0; pass < 5000; pass++)
        {
            if (pass % 41 == 0)
            {
                _bench.Board.Uart.Deliver(LinkCommand.Ping.Encode(++_sequence));
            }

            _bench.Stall(random.NextDouble() * (random.Next(5) == 0 ? 0.03 : 0.003));
            _bench.Run.Step();
        }

        Assert.True(_bench.Health.LostFrames > 1000 && _answers.Count > 100);
        Assert.Equal(0, _bench.Board.Uart.BlockedNanoseconds);
    }

    [Fact]
    public void Saving_a_limit_loses_one_run_of_frames_that_is_counted_and_raises_nothing()
    {
        _bench.Run.RunFor(15);
        long unreadBefore = _bench.Board.Chip.UnreadConversions;
        Ask(LinkCommand.SetLimit(Limit.HrHighBpm, 130));
        Ask(LinkCommand.KeepLimits);
        _bench.Run.RunFor(20);

        Assert.Equal(1, _bench.Board.Store.Writes);
        Assert.InRange(_bench.Health.LostFrames, 170 / Timing.MsPerFrame - 1, (170 / Timing.MsPerFrame) + 2);
        Assert.Equal(_bench.Board.Chip.UnreadConversions - unreadBefore, _bench.Health.LostFrames);
        Assert.Empty(_bench.Run.Alarms);
        _bench.AssertRecovered();
    }

    private void Ask(LinkCommand command)
    {
        int answers = _answers.Count;
        _bench.Board.Uart.Deliver(command.Encode(++_sequence));
        for (double end = _bench.Run.Seconds + 1; _answers.Count == answers && _bench.Run.Seconds < end;)
        {
            _bench.Run.Step();
        }
    }
}
