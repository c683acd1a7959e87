using EcgMonitor.Device;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Simulator;

public class VirtualBoardTests
{
    [Fact]
    public void A_slow_pass_misses_conversions_and_a_cut_line_times_out()
    {
        VirtualBoard board = new SimulatedMonitor(Scenarios.Open("sinus")).Board;
        Assert.Equal(1, board.WaitForFrame());
        Assert.Equal(0, board.Seconds);

        board.Clock.Advance(13 * VirtualClock.NanosecondsPerMs);
        Assert.Equal(3, board.WaitForFrame());
        Assert.Equal(0.013, board.Seconds);

        board.Chip.Faults.NoDrdy = true;
        Assert.Equal(0, board.WaitForFrame());
        Assert.Equal(0.023, board.Seconds);
    }

    [Fact]
    public void A_write_that_the_FIFO_cannot_hold_blocks_until_the_next_tick()
    {
        var board = new VirtualBoard();
        int heard = 0;
        board.Uart.Transmitted += bytes => heard += bytes.Length;

        board.UartWrite(new byte[128], 0, 128);
        Assert.Equal(0, board.Microseconds());

        board.UartWrite(new byte[100], 0, 100);
        Assert.Equal(10_000, board.Microseconds());
        Assert.Equal(228, heard);
    }

    [Fact]
    public void Bytes_beyond_the_receive_buffer_are_lost()
    {
        var board = new VirtualBoard();
        board.Uart.ReceiveBufferBytes = 3;
        board.Uart.Deliver([1, 2, 3, 4, 5]);
        byte[] buffer = new byte[5];

        Assert.Equal(3, board.UartRead(buffer, 1, 4));
        Assert.Equal([0, 1, 2, 3, 0], buffer);
        Assert.Equal(2, board.Uart.BytesLost);
    }

    [Fact]
    public void A_write_stalls_and_a_power_cut_leaves_part_of_it()
    {
        var board = new VirtualBoard();
        Assert.True(board.WriteStore(0, [1, 2, 3]));
        Assert.Equal(170_000, board.Microseconds());

        board.Store.CutPowerAfterBytes = 2;
        Assert.False(board.WriteStore(1, [4, 5, 6]));
        Assert.False(board.WriteStore(0, [7]));

        var restarted = new VirtualBoard(store: board.Store);
        Assert.Equal([[1, 2, 3], [4, 5]], restarted.Store.Slots);
        Assert.True(restarted.WriteStore(1, [8]));
    }

    [Fact]
    public void The_panel_logs_changes_and_the_watchdog_notices_hunger()
    {
        var board = new VirtualBoard();
        board.Press(Button.Acknowledge, 1);
        board.SetTone(440);
        board.SetTone(440);
        Assert.True(board.IsPressed(Button.Acknowledge));
        Assert.False(board.IsPressed(Button.NewPatient) || board.Watchdog.HasExpired);

        board.Clock.Advance(2 * VirtualClock.NanosecondsPerSecond);
        board.SetLamps(Lamps.AlarmHigh);
        board.FeedWatchdog();

        Assert.False(board.IsPressed(Button.Acknowledge));
        Assert.Equal([new ToneChange(0, 440)], board.ToneLog);
        Assert.Equal([new LampChange(2, Lamps.AlarmHigh)], board.LampLog);
        Assert.True(board.Watchdog.HasExpired);
    }

    [Fact]
    public void The_checksum_is_that_of_zip() => Assert.Equal(unchecked((int)0xCBF43926), new VirtualBoard().Crc32("-123456789"u8.ToArray(), 1, 9));
}
