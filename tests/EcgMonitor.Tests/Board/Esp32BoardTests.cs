using System.Text;
using EcgMonitor.Device;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Board;

/// <summary>The ESP32 board layer, run through the declared nanoFramework libraries.</summary>
public sealed class Esp32BoardTests
{
    private readonly VirtualBoard _wires = new(new ChipOptions { SpiHertz = VirtualEsp32.SpiHertz });

    [Fact]
    public void Every_pattern_of_lamps_reaches_its_pins()
    {
        var board = Boot();
        int[] patterns = [.. Enumerable.Range(0, 1 << 9)];
        new Random(1).Shuffle(patterns);

        Assert.All(patterns, pattern =>
        {
            board.SetLamps((Lamps)pattern);
            Assert.Equal((Lamps)pattern, _wires.Lamps);
        });
    }

    [Fact]
    public void Tones_start_change_and_stop()
    {
        var board = Boot();
        int[] tones = [440, 330, 0, 330, 0];

        Array.ForEach(tones, board.SetTone);

        Assert.Equal(tones, _wires.ToneLog.Select(change => change.Hertz));
    }

    [Fact]
    public void Each_button_and_the_jumper_is_read_from_its_own_pin()
    {
        var board = Boot();
        Button[] buttons = Enum.GetValues<Button>();
        Assert.All(buttons, button =>
        {
            _wires.Press(button);
            Assert.Equal([button], buttons.Where(board.IsPressed));
            Assert.False(board.InjectionAllowed);
            _wires.Press(button, 0);
        });

        _wires.InjectionAllowed = true;
        Assert.True(board.InjectionAllowed);
    }

    [Fact]
    public void The_uart_never_waits_for_bytes()
    {
        var board = Boot();
        byte[] buffer = new byte[6];
        byte[] sent = [];
        _wires.Uart.Transmitted += bytes => sent = bytes.ToArray();

        Assert.Equal(0, board.UartRead(buffer, 0, 6));
        _wires.Uart.Deliver([1, 2, 3, 4]);
        Assert.Equal(0, board.UartRead(buffer, 0, 6));
        _wires.Clock.Advance(VirtualClock.NanosecondsPerMs);
        Assert.Equal(3, board.UartRead(buffer, 1, 3));
        Assert.Equal(1, board.UartRead(buffer, 4, 2));
        board.UartWrite(buffer, 1, 4);

        Assert.Equal([1, 2, 3, 4], sent);
    }

    [Fact]
    public void The_checksum_is_the_standard_crc_32() =>
        Assert.Equal(unchecked((int)0xCBF43926), Boot().Crc32(Encoding.ASCII.GetBytes("x123456789y"), 1, 9));

    [Fact]
    public void The_store_keeps_two_files_and_reports_a_failed_write()
    {
        var board = Boot();
        byte[] buffer = new byte[2];

        Assert.Equal(0, board.ReadStore(1, buffer));
        Assert.True(board.WriteStore(0, [7]));
        Assert.True(board.WriteStore(1, [1, 2, 3]));
        _wires.Store.FailWrites = true;
        Assert.False(board.WriteStore(1, [9]));

        Assert.Equal(2, board.ReadStore(1, buffer));
        Assert.Equal([1, 2], buffer);
        Assert.Equal(1, board.ReadStore(0, buffer));
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(0)]
    [InlineData(2)]
    public void Every_frame_is_read_once_with_few_looks_at_the_counter(double clockErrorPercent)
    {
        var bench = new Bench(new RunOptions { Chip = new ChipOptions { ClockErrorPercent = clockErrorPercent } }, esp32: true);
        var random = new Random(1);
        long firstEdge = bench.Board.Chip.DrdyEdges;
        long readsAtStart = bench.Esp32.CounterReads;
        const int Frames = 5000;

        for (int frame = 1; frame <= Frames; frame++)
        {
            bench.Run.Step();
            Assert.Equal(frame, bench.Run.Loop.Analyzer.Frame);
            Assert.Equal(frame, bench.Board.Chip.DrdyEdges - firstEdge);

            // The work of a pass: up to 2.8 ms.
            bench.Stall(random.NextDouble() * 0.0028);
        }

        Assert.Equal(0, bench.Health.LostFrames);
        Assert.InRange(bench.Esp32.CounterReads - readsAtStart, 0, 10);
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(2)]
    public void Missed_frames_are_counted_exactly(double clockErrorPercent)
    {
        var bench = new Bench(new RunOptions { Chip = new ChipOptions { ClockErrorPercent = clockErrorPercent } }, esp32: true);
        var random = new Random(2);
        long firstEdge = bench.Board.Chip.DrdyEdges;
        bench.Run.Step();
        long unreadAtStart = bench.Board.Chip.UnreadConversions;
        const int Passes = 3000;

        for (int pass = 0; pass < Passes; pass++)
        {
            bench.Stall(random.NextDouble() * (random.Next(50) == 0 ? 0.17 : random.Next(5) == 0 ? 0.012 : 0.003));
            bench.Run.Step();
        }

        bench.Run.Step();
        bench.Run.Step();
        long conversions = bench.Board.Chip.DrdyEdges - firstEdge;
        Assert.True(conversions > Passes + 1000);
        Assert.Equal(conversions, bench.Run.Loop.Analyzer.Frame);
        Assert.Equal(bench.Board.Chip.UnreadConversions - unreadAtStart, bench.Health.LostFrames);
    }

    [Fact]
    public void A_counter_read_that_races_with_its_overflow_interrupt_loses_no_time()
    {
        var bench = new Bench(esp32: true);
        var random = new Random(3);
        long firstEdge = bench.Board.Chip.DrdyEdges;

        for (int stall = 0; stall < 50; stall++)
        {
            // Only the counter can tell how many frames so long a stall has cost.
            bench.Esp32.CounterOffset = random.Next(-1, 2) * 0x7FFF;
            bench.Stall(1 + random.NextDouble());
            bench.Run.Step();
            Assert.Equal(bench.Board.Chip.DrdyEdges - firstEdge, bench.Run.Loop.Analyzer.Frame);
        }
    }

    [Fact]
    public void Main_starts_the_chip_tests_the_panel_and_feeds_the_watchdog()
    {
        _wires.Connect(new SyntheticPatient(new Scene(60)));
        var pause = new PauseAt(_wires, seconds: 5, _wires.Chip.Electrodes);
        _wires.Chip.Electrodes = pause;
        _wires.StartSignal();

        // Main never returns, so its thread is left waiting in the electrodes.
        new Thread(() =>
        {
            NanoDesktop.Host.Current = new VirtualEsp32(_wires);
            Esp32.Program.Main();
        })
        { IsBackground = true }.Start();

        Assert.True(SpinWait.SpinUntil(() => pause.Reached, TimeSpan.FromMinutes(2)));
        Assert.Empty(_wires.Chip.Violations);
        Assert.False(_wires.Watchdog.HasExpired);
        Assert.Contains(_wires.ToneLog, change => change.Hertz > 0);
        Assert.Contains(_wires.LampLog, change => change.Lamps.HasFlag(Lamps.AlarmHigh));
    }

    private Esp32.Esp32Board Boot() => new VirtualEsp32(_wires).Boot();

    private sealed class PauseAt(VirtualBoard board, double seconds, IElectrodes electrodes) : IElectrodes
    {
        private volatile bool _reached;

        public bool Reached => _reached;

        public void Sample(long nanoseconds, out ElectrodePotentials potentials)
        {
            if (board.Seconds >= seconds)
            {
                _reached = true;
                Thread.Sleep(Timeout.Infinite);
            }

            electrodes.Sample(nanoseconds, out potentials);
        }
    }
}
