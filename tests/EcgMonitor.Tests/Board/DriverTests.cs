using System.Runtime.Intrinsics;
using Ads1298;
using Ads1298.Sample;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Board;

public sealed class DriverTests
{
    private const float RightArmMicrovolts = -300;

    // V6, LA, LL, V2, V3, V4, V5, V1
    private static readonly float[] PinMicrovolts = [1000, 200, 700, -4000, 5000, -60_000, 150_000, -150_000];

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(8)]
    public void Each_part_starts_within_the_data_sheets_rules_at_either_end_of_its_clock(int channels)
    {
        foreach (double error in new[] { -2.0, 2.0 })
        {
            (VirtualBoard board, Ads1298Driver chip) = Make(new ChipOptions { Channels = channels, ClockErrorPercent = error, OffsetMicrovolts = 500 });

            Assert.Equal(StartResult.Ok, chip.Start());
            Assert.Equal(channels, chip.Channels);
            Assert.Empty(board.Chip.Violations);
        }
    }

    [Theory]
    [InlineData(Gain.X1, Reference.Millivolts2400)]
    [InlineData(Gain.X2, Reference.Millivolts4000)]
    [InlineData(Gain.X3, Reference.Millivolts2400)]
    [InlineData(Gain.X4, Reference.Millivolts2400)]
    [InlineData(Gain.X6, Reference.Millivolts2400)]
    [InlineData(Gain.X8, Reference.Millivolts4000)]
    [InlineData(Gain.X12, Reference.Millivolts2400)]
    public void Every_gain_reads_the_leads_in_microvolts(Gain gain, Reference reference)
    {
        (VirtualBoard board, Ads1298Driver chip) = Started(new Ads1298Settings { Gain = gain, Reference = reference });
        Read(board, chip, frames: 1);

        // The central terminal is (-300 + 200 + 700) / 3 = 200.
        int[] expected = [800, 500, 1000, -4200, 4800, -60_200, 149_800, -150_200];
        Assert.All(expected.Index(), lead => Assert.InRange(chip.Microvolts(lead.Index), lead.Item - 2, lead.Item + 2));
    }

    [Theory]
    [InlineData(DataRate.Sps250, 250)]
    [InlineData(DataRate.Sps500, 500)]
    [InlineData(DataRate.Sps1000, 1000)]
    [InlineData(DataRate.Sps2000, 2000)]
    [InlineData(DataRate.Sps4000, 4000)]
    [InlineData(DataRate.Sps8000, 8000)]
    public void Frames_come_at_the_chosen_rate_until_stopped(DataRate rate, int perSecond)
    {
        (VirtualBoard board, Ads1298Driver chip) = Started(new Ads1298Settings { DataRate = rate });
        long EdgesInASecond()
        {
            long before = board.Chip.DrdyEdges;
            board.Clock.Advance(VirtualClock.NanosecondsPerSecond);
            return board.Chip.DrdyEdges - before;
        }

        Assert.Equal(perSecond, EdgesInASecond());
        chip.Stop();
        Assert.InRange(EdgesInASecond(), 0, 1);
    }

    [Fact]
    public void The_registers_hold_the_twelve_lead_set()
    {
        (VirtualBoard board, _) = Started();

        int[] expected = [0x92, 0x06, 0x00, 0xCE, 0x03, 0, 0, 0, 0, 0, 0, 0, 0, 0x06, 0x02, 0xFF, 0x02, 0, 0, 0, 0x0F, 0, 0, 0x02, 0x0B, 0xD4];
        Assert.Equal(expected, Enumerable.Range(0, RegisterFile.Count).Select(address => board.Chip.Registers[address]));
    }

    [Fact]
    public void Any_24_bit_code_is_decoded_with_its_sign()
    {
        (VirtualBoard board, Ads1298Driver chip) = Started();
        var random = new Random(1);
        int[] codes = [0, 1, -1, 0x7FFFFF, -0x800000, .. Enumerable.Range(0, 500).Select(_ => random.Next(-0x800000, 0x800000))];

        Assert.All(codes, code =>
        {
            int channel = random.Next(8);
            board.Chip.InjectWildSample(channel, code);
            Read(board, chip, frames: 1);
            Assert.Equal(code, chip.Code(channel));
            Assert.Equal(code * 400_000.0 / (1 << 23), chip.Microvolts(channel), tolerance: 0.5);
        });
    }

    [Theory]
    [InlineData((int)BusFault.StuckLow)]
    [InlineData((int)BusFault.StuckHigh)]
    [InlineData((int)BusFault.OneBitLate)]
    public void A_broken_bus_is_an_unknown_id(int fault)
    {
        (VirtualBoard board, Ads1298Driver chip) = Make();
        board.Chip.Faults.Bus = (BusFault)fault;

        Assert.Equal(StartResult.UnknownId, chip.Start());
        Assert.Throws<ArgumentOutOfRangeException>(() => chip.Code(0));
    }

    [Fact]
    public void A_dead_channel_fails_the_self_test()
    {
        (VirtualBoard board, Ads1298Driver chip) = Make();
        board.Chip.Faults.FrozenChannels = 0x10;

        Assert.Equal(StartResult.SelfTestFailed, chip.Start());
    }

    [Fact]
    public void A_register_that_does_not_take_its_value_fails_the_start()
    {
        var board = new VirtualBoard();
        var chip = new Ads1298Driver(new StuckRegisterBus(board.Chip), new Ads1298Settings());

        Assert.Equal(StartResult.RegistersDiffer, chip.Start());
    }

    [Fact]
    public void A_change_to_any_setting_is_found_within_one_round_of_checks()
    {
        int[] addresses = [.. Enumerable.Range(RegisterFile.Config1, RegisterFile.LoffFlip), RegisterFile.Config4, RegisterFile.Wct1, RegisterFile.Wct2];
        Assert.All(addresses, address =>
        {
            (VirtualBoard board, Ads1298Driver chip) = Started();
            bool RoundPasses() => Enumerable.Range(0, 5).All(_ => chip.CheckRegisters());

            Assert.True(RoundPasses());
            board.Chip.Registers.Write(address, board.Chip.Registers[address] ^ 0x02);
            Assert.False(RoundPasses());
        });
    }

    [Fact]
    public void A_stray_clock_costs_a_frame_or_two()
    {
        (VirtualBoard board, Ads1298Driver chip) = Started();
        board.Chip.SlipOneBit();

        Assert.InRange(Read(board, chip, frames: 10), 8, 9);
        Assert.InRange(chip.Microvolts(2), 998, 1002);
    }

    [Fact]
    public void Each_electrode_has_its_own_flag()
    {
        Assert.All(Enumerable.Range(0, 10), electrode =>
        {
            (VirtualBoard board, Ads1298Driver chip) = Started();
            board.Chip.Faults.Loose = (LooseElectrodes)(1 << electrode);
            Read(board, chip, frames: 100);
            chip.CheckRegisters();

            Assert.Equal(1 << electrode, chip.ElectrodesOff | (chip.RightLegOff ? 1 << 9 : 0));
        });
    }

    [Theory]
    [InlineData(Limbs.RightArm, (int)LooseElectrodes.RightArm, 0, 0)]
    [InlineData(Limbs.LeftArm, (int)LooseElectrodes.LeftArm, 0x04, 0x04)]
    [InlineData(Limbs.LeftLeg, (int)LooseElectrodes.LeftLeg, 0x02, 0x02)]
    public void Chest_leads_come_back_once_a_lost_limb_is_left_out(Limbs lost, int electrode, int rldSensP, int rldSensN)
    {
        (VirtualBoard board, Ads1298Driver chip) = Started();
        board.Chip.Faults.Loose = (LooseElectrodes)electrode;
        Read(board, chip, frames: 100);
        Assert.InRange(Math.Abs(chip.Microvolts(0)), 399_999, 400_000);

        chip.UseLimbs(Limbs.All & ~lost);
        Read(board, chip, frames: 4);

        Assert.InRange(chip.Microvolts(0), 300, 1300);
        Assert.Equal((rldSensP, rldSensN), (board.Chip.Registers[RegisterFile.RldSensP], board.Chip.Registers[RegisterFile.RldSensP + 1]));
    }

    [Fact]
    public void The_sample_records_lead_II()
    {
        (VirtualBoard board, _) = Make();

        int[] microvolts = LeadRecorder.RecordMicrovolts(board.Chip, () => board.WaitForFrame(), samples: 100);

        Assert.All(microvolts, value => Assert.InRange(value, 998, 1002));
        Assert.Empty(board.Chip.Violations);
    }

    private static (VirtualBoard, Ads1298Driver) Make(ChipOptions options = null, Ads1298Settings settings = null)
    {
        var board = new VirtualBoard(options);
        board.Chip.Electrodes = new SteadyElectrodes();
        return (board, new Ads1298Driver(board.Chip, settings ?? new Ads1298Settings()));
    }

    private static (VirtualBoard, Ads1298Driver) Started(Ads1298Settings settings = null)
    {
        (VirtualBoard board, Ads1298Driver chip) = Make(settings: settings);
        Assert.Equal(StartResult.Ok, chip.Start());
        board.WaitForFrame();
        return (board, chip);
    }

    /// <summary>Returns how many frames were good.</summary>
    private static int Read(VirtualBoard board, Ads1298Driver chip, int frames)
    {
        int good = Enumerable.Range(0, frames).Count(_ => board.WaitForFrame() > 0 && chip.ReadFrame());
        board.Chip.ThrowIfViolated();
        return good;
    }

    private sealed class SteadyElectrodes : IElectrodes
    {
        public void Sample(long nanoseconds, out ElectrodePotentials potentials) =>
            potentials = new ElectrodePotentials(Vector256.Create(PinMicrovolts), RightArmMicrovolts, LooseElectrodes.None);
    }

    /// <summary>A chip whose WCT2 stays 0.</summary>
    private sealed class StuckRegisterBus(Ads1298Emulator chip) : IAds1298Bus
    {
        public void Transfer(byte[] send, byte[] receive)
        {
            chip.Transfer(send, receive);
            chip.Registers.Write(RegisterFile.Wct2, 0);
        }

        public void SetChipSelect(bool selected) => chip.SetChipSelect(selected);

        public void SetReset(bool asserted) => chip.SetReset(asserted);

        public void DelayMicroseconds(int microseconds) => chip.DelayMicroseconds(microseconds);
    }
}
