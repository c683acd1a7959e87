using System.Runtime.Intrinsics;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Simulator;

public class EmulatorTests
{
    [Theory]
    [InlineData(4, 0x90, 15)]
    [InlineData(6, 0x91, 21)]
    [InlineData(8, 0x92, 27)]
    public void Each_part_has_its_id_and_its_frame_length(int channels, int id, int frameBytes)
    {
        var bench = new ChipBench(new ChipOptions { Channels = channels }).Started();

        Assert.Equal(id, bench.Read(0x00)[0]);
        Assert.Equal((1 << channels) - 1, bench.Read(0x0F)[0]);
        Assert.Equal(frameBytes, bench.Chip.Frame.Length);
        Assert.Empty(bench.Chip.Violations);
    }

    [Fact]
    public void The_registers_start_at_their_reset_values() =>
        Assert.Equal("92064040" + new string('0', 32) + "0F0000000000", Convert.ToHexString(new ChipBench().Read(0x00, 26)));

    [Fact]
    public void Register_commands_are_ignored_in_RDATAC()
    {
        var bench = new ChipBench(awake: false);
        bench.Wait(ms: 150);

        bench.Write(0x01, 0x85);
        Assert.Equal(0, bench.Read(0x00)[0]);

        bench.Command(0x11);
        Assert.Equal(0x06, bench.Read(0x01)[0]);
    }

    [Fact]
    public void The_wiring_gives_limb_leads_against_the_right_arm_and_chest_leads_against_the_WCT()
    {
        var bench = new ChipBench { Positive = Vector256.Create(1000f, 500, 1000, 0, -100, 2000, 300, -900), RightArm = -300 }.Started();

        Assert.Equal([600, 800, 1300, -400, -500, 1600, -100, -1300], bench.NextMicrovolts());
        Assert.Equal("C00000", Convert.ToHexString(bench.NextFrame()[..3]));
    }

    [Fact]
    public void Codes_clip_at_full_scale()
    {
        var bench = new ChipBench { Positive = Vector256.Create(401_000f, 0, 0, -401_000, 399_000, 0, 0, 0) }.Started();
        int[] codes = ChipBench.Codes(bench.NextFrame());

        Assert.Equal((0x7FFFFF, -0x800000), (codes[0], codes[3]));
        Assert.InRange(codes[4], 8_367_634, 8_367_637);
    }

    [Fact]
    public void With_the_WCT_off_the_chest_channels_clip_and_the_limb_leads_work()
    {
        var bench = new ChipBench { Positive = Vector256.Create(100f) }.Started();
        bench.Write(0x18, 0x03, 0x14);

        Assert.Equal([400_000, 100, 100, 400_000, 400_000, 400_000, 400_000, 400_000], bench.NextMicrovolts());
    }

    [Fact]
    public void The_reference_must_be_on_and_settled()
    {
        var bench = new ChipBench { Positive = Vector256.Create(100f) };
        bench.Command(0x08);
        Assert.Equal(400_000, bench.NextMicrovolts()[1]);

        bench.Write(0x03, 0xC0);
        bench.Wait(ms: 70);
        Assert.InRange(bench.NextMicrovolts()[1], 150, 300);

        bench.Wait(ms: 80);
        Assert.Equal(100, bench.NextMicrovolts()[1]);
    }

    [Fact]
    public void The_test_signal_is_a_square_wave_of_one_millivolt_once_the_filter_has_settled()
    {
        var bench = new ChipBench().Started();
        bench.NextFrame();
        bench.Write(0x02, 0x11);
        bench.Write(0x05, 0x05, 0x81);
        double[][] frames = [.. Enumerable.Range(0, 3 + 512).Select(_ => bench.NextMicrovolts())];

        Assert.Equal([21, 500, 979], frames[..3].Select(frame => Math.Abs(frame[0])));
        Assert.Equal(256, frames[3..].Count(frame => frame[0] == 1000));
        Assert.Equal(256, frames[3..].Count(frame => frame[0] == -1000));
        Assert.InRange(frames[3..].Zip(frames[4..]).Count(pair => pair.First[0] != pair.Second[0]), 7, 8);
        Assert.All(frames, frame => Assert.Equal(0, frame[1]));
    }

    [Fact]
    public void The_noise_has_the_data_sheets_size_and_follows_the_seed()
    {
        static int[] Noise(int seed)
        {
            var bench = new ChipBench(new ChipOptions { NoiseSeed = seed }).Started();
            return [.. Enumerable.Range(0, 1000).SelectMany(_ => ChipBench.Codes(bench.NextFrame()))];
        }

        Assert.InRange(Math.Sqrt(Noise(1).Average(code => (double)code * code)) / ChipBench.CodesPerMicrovolt, 0.48, 0.52);
        Assert.Equal(Noise(1), Noise(1));
        Assert.NotEqual(Noise(1), Noise(2));
    }

    [Theory]
    [InlineData(0x06, 0, 18_003_906, 4_000_000)]
    [InlineData(0x86, 0, 9_003_906, 2_000_000)]
    [InlineData(0x06, 2, 17_650_888, 3_921_569)]
    public void Conversions_follow_the_rate_and_the_oscillator(byte config1, double errorPercent, long first, long period)
    {
        var bench = new ChipBench(new ChipOptions { ClockErrorPercent = errorPercent });
        bench.Write(0x01, config1);
        bench.Send(0x08);
        long start = bench.Clock.Nanoseconds;
        Assert.Equal(first, bench.Chip.NextConversionNanoseconds - start);

        bench.Clock.AdvanceTo(start + first + (9 * period));
        Assert.Equal(10, bench.Chip.DrdyEdges);
        Assert.True(bench.Chip.DrdyLow);

        bench.Command(0x0A);
        Assert.False(bench.Chip.DrdyLow);
        bench.Wait(ms: 100);
        Assert.Equal(11, bench.Chip.DrdyEdges);
    }

    [Theory]
    [InlineData((int)LooseElectrodes.V1, "C80000", 7)]
    [InlineData((int)LooseElectrodes.LeftArm, "C02000", 1)]
    [InlineData((int)LooseElectrodes.RightArm, "C00020", 2)]
    public void An_open_input_drifts_to_its_rail_before_it_is_flagged(int electrode, string status, int channel)
    {
        var bench = new ChipBench().Started();
        bench.Chip.Faults.Loose = (LooseElectrodes)electrode;
        byte[][] frames = [.. Enumerable.Range(0, 70).Select(_ => bench.NextFrame())];

        Assert.Equal(24_000, ChipBench.Codes(frames[1])[channel] / ChipBench.CodesPerMicrovolt, 1.0);
        Assert.Equal(0x7FFFFF, ChipBench.Codes(frames[30])[channel]);
        Assert.Equal("C00000", Convert.ToHexString(frames[60][..3]));
        Assert.Equal(status, Convert.ToHexString(frames[63][..3]));

        bench.Chip.Faults.Loose = LooseElectrodes.None;
        Assert.Equal("C00000", Convert.ToHexString(bench.NextFrame()[..3]));
    }

    [Theory]
    [InlineData(0x04)]
    [InlineData(0x0F)]
    [InlineData(0x17)]
    public void Lead_off_is_flagged_only_with_all_three_settings(int clearedRegister)
    {
        var bench = new ChipBench().Started();
        bench.Write(clearedRegister, 0);
        bench.Chip.Faults.Loose = LooseElectrodes.V1;
        bench.NextFrame();
        bench.Wait(ms: 60_000);

        Assert.Equal("C00000", Convert.ToHexString(bench.NextFrame()[..3]));
    }

    [Theory]
    [InlineData(0x10, true)]
    [InlineData(0x11, false)]
    public void A_read_across_the_next_conversion_is_spliced_only_in_RDATAC(byte mode, bool spliced)
    {
        var bench = new ChipBench { Positive = Vector256.Create(0f, 100, 0, 0, 0, 0, 0, 0) }.Started();
        bench.Command(mode);
        bench.Wait(ms: 30);
        byte[] whole = bench.Chip.Frame.ToArray();
        bench.Clock.AdvanceTo(bench.Chip.NextConversionNanoseconds - 50_000);
        byte[] read = spliced ? bench.Send(new byte[27]) : bench.Send([0x12, .. new byte[27]])[1..];

        Assert.Equal(whole[..9], read[..9]);
        Assert.Equal(spliced, !whole.SequenceEqual(read));
    }

    [Theory]
    [InlineData("power-on")]
    [InlineData("after reset")]
    [InlineData("RESET was low")]
    [InlineData("after RDATAC or SDATAC")]
    [InlineData("CS rose")]
    [InlineData("CS was high")]
    [InlineData("4 tCLK apart")]
    [InlineData("undefined value")]
    [InlineData("no opcode")]
    [InlineData("past address")]
    public void Each_broken_rule_is_a_violation(string rule)
    {
        var bench = new ChipBench(new ChipOptions { SpiHertz = rule == "4 tCLK apart" ? 8_000_000 : 2_000_000 }, awake: rule != "power-on");
        Assert.Empty(bench.Chip.Violations);

        Action<ChipBench> breach = rule switch
        {
            "after reset" => b => b.Send(0x06, 0x11),
            "after RDATAC or SDATAC" => b => b.Send(0x11, 0x08),
            "undefined value" => b => b.Write(0x05, 0x70),
            "no opcode" => b => b.Send(0x77),
            "past address" => b => b.Read(0x19, 2),
            "RESET was low" => b => Array.ForEach([true, false], b.Chip.SetReset),
            "CS was high" => b => Array.ForEach([false, true], b.Chip.SetChipSelect),
            "CS rose" => b => b.Chip.SetChipSelect(b.Read(0x00).Length == 0),
            _ => b => b.Read(0x00),
        };
        breach(bench);

        Assert.Contains(rule, Assert.Throws<ChipViolationException>(bench.Chip.ThrowIfViolated).Message);
    }

    [Fact]
    public void A_stray_clock_spoils_every_read_until_chip_select_rises()
    {
        var bench = new ChipBench().Started();
        bench.Chip.SlipOneBit();
        Assert.All(Enumerable.Range(0, 5), _ => Assert.NotEqual(0xC0, bench.NextFrame()[0] & 0xF0));

        foreach (bool selected in new[] { false, true })
        {
            bench.Chip.DelayMicroseconds(3);
            bench.Chip.SetChipSelect(selected);
        }

        Assert.Equal(0xC0, bench.NextFrame()[0]);
        Assert.Empty(bench.Chip.Violations);
    }

    [Theory]
    [InlineData((int)BusFault.StuckLow, "000000")]
    [InlineData((int)BusFault.StuckHigh, "FFFFFF")]
    [InlineData((int)BusFault.OneBitLate, "600000")]
    public void A_bus_fault_shows_in_the_status(int fault, string status)
    {
        var bench = new ChipBench().Started();
        bench.Chip.Faults.Bus = (BusFault)fault;

        Assert.Equal(status, Convert.ToHexString(bench.NextFrame()[..3]));
    }

    [Fact]
    public void A_frozen_channel_repeats_and_a_wild_sample_comes_once()
    {
        var bench = new ChipBench { Positive = Vector256.Create(0f, 30, 60, 0, 0, 0, 0, 0) }.Started();
        bench.NextFrame();
        bench.Chip.Faults.FrozenChannels = 0b10;
        bench.Chip.InjectWildSample(2);
        bench.Positive = Vector256.Create(0f, 90, 120, 0, 0, 0, 0, 0);

        Assert.Equal([30, 400_000], bench.NextMicrovolts()[1..3]);
        Assert.Equal([30, 120], bench.NextMicrovolts()[1..3]);
    }

    [Fact]
    public void A_late_reader_gets_the_newest_frame_and_the_others_count_as_unread()
    {
        var bench = new ChipBench().Started();
        bench.NextFrame();
        bench.Wait(ms: 9);
        bench.Read(0x01);
        bench.NextFrame();

        Assert.Equal(2, bench.Chip.UnreadConversions);
    }

    [Fact]
    public void A_glitch_resets_the_registers_and_stops_conversions()
    {
        var bench = new ChipBench().Started();
        bench.Chip.ResetByGlitch();

        Assert.Equal(ConversionTimer.Never, bench.Chip.NextConversionNanoseconds);
        Assert.Equal(0, bench.Read(0x03)[0]);
        bench.Command(0x11);
        Assert.Equal(0x40, bench.Read(0x03)[0]);
    }

    [Fact]
    public void Bulk_reads_change_no_byte_and_no_time_whatever_the_host_sends()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            Assert.Equal(RandomSession(seed, bulk: false), RandomSession(seed, bulk: true));
        }
    }

    private static List<string> RandomSession(int seed, bool bulk)
    {
        var random = new Random(seed);
        var bench = new ChipBench(new ChipOptions { BulkReads = bulk, Channels = 4 + (2 * (seed % 3)) }).Started();
        bench.Write(0x01, (byte)(seed % 2 == 0 ? 0xC2 : 0x06));
        List<string> replies = [];
        for (int step = 0; step < 300; step++)
        {
            bench.Clock.Advance(random.Next(5) == 0 ? random.Next(9_000_000) : random.Next(100_000));
            bench.Positive = Vector256.Create((float)random.Next(5000));
            byte[] bytes = new byte[random.Next(3) == 0 ? 28 : random.Next(1, 60)];
            bytes[0] = random.GetItems<byte>([0, 0, 0x12, 0x12, 0x12, 0x10, 0x11, 0x08, 0x20], 1)[0];
            bytes[random.Next(bytes.Length)] |= random.Next(40) == 0 ? (byte)random.Next(256) : (byte)0;
            replies.Add($"{Convert.ToHexString(bench.Send(bytes))} {bench.Clock.Nanoseconds} {bench.Chip.Violations.Count}");
        }

        return replies;
    }
}
