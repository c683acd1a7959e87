using CsCheck;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Settings;

namespace EcgMonitor.Tests.Alarms;

public class SettingsTests
{
    private static readonly Limit[] Limits = Enum.GetValues<Limit>();

    private static byte[] Frozen => Sample("settings-1.hex");

    internal static void AssertInOrder(AlarmLimits limits) =>
        Assert.True(limits.ExtremeBradycardiaBpm <= limits.HrLowBpm && limits.HrLowBpm < limits.HrHighBpm && limits.HrHighBpm <= limits.ExtremeTachycardiaBpm);

    [Fact]
    public void Every_limit_takes_its_whole_range_and_nothing_else()
    {
        Assert.Equal(AlarmLimits.Count, Limits.Length);
        Assert.All(Limits, limit =>
        {
            var limits = new AlarmLimits();
            Assert.True(limits.TrySetAll([.. WidestRates(limit), .. Values(limits)[4..]]));
            int[] before = Values(limits);
            Assert.True(AlarmLimits.InRange(limit, new AlarmLimits().Get(limit)));
            Assert.All([AlarmLimits.Minimum(limit) - 1, AlarmLimits.Maximum(limit) + 1, int.MinValue, int.MaxValue], bad => Assert.False(limits.TrySet(limit, bad)));
            Assert.Equal(before, Values(limits));
            Assert.All([AlarmLimits.Minimum(limit), AlarmLimits.Maximum(limit)], good =>
            {
                Assert.True(limits.TrySet(limit, good));
                before[(int)limit] = good;
                Assert.Equal(before, Values(limits));
            });
        });
    }

    [Fact]
    public void Any_rate_limits_that_version_1_could_store_open_in_order_with_the_same_high_priority_alarms()
    {
        Gen<int> Range(Limit limit) => Gen.Int[AlarmLimits.Minimum(limit), AlarmLimits.Maximum(limit)];

        Gen.Select(Range(Limit.HrLowBpm), Range(Limit.HrHighBpm), Range(Limit.ExtremeBradycardiaBpm), Range(Limit.ExtremeTachycardiaBpm))
            .Where((low, high, _, _) => low < high)
            .Sample((low, high, slowest, fastest) =>
            {
                int[] stored = [low, high, slowest, fastest, .. Values(new AlarmLimits())[4..]];
                var limits = new AlarmLimits();

                Assert.True(limits.TrySetAll(stored));
                AssertInOrder(limits);
                Assert.Equal(stored[2..], Values(limits)[2..]);
                Assert.True(slowest > low || fastest < high || stored.SequenceEqual(Values(limits)));
                Assert.All(Enumerable.Range(1, 300).Where(bpm => bpm < low || bpm > high), bpm => Assert.True(bpm < limits.HrLowBpm || bpm > limits.HrHighBpm || limits.HrHighBpm - limits.HrLowBpm == 1));
            }, seed: "0000000000a1", iter: 2000);
    }

    [Fact]
    public void A_released_file_with_crossed_limits_opens_whole_and_is_not_rewritten()
    {
        var panel = Panel.Ready([Sample("settings-1-crossed.hex"), []]);
        panel.Run(30);

        Assert.Equal([75, 140, 75, 140, 3000, 1750, 6, 130, 20, 150, -100, 600], Values(panel.Limits));
        Assert.Equal([(AlarmEvent.PowerUp, 1)], panel.Events());
        Assert.True(panel.Alarms.LimitsInherited);
    }

    [Fact]
    public void A_carried_limit_is_logged_and_the_defaults_come_back_from_any_change()
    {
        var panel = Panel.Ready();
        panel.Alarms.SetLimit(Limit.HrHighBpm, 150);
        Assert.Equal([(AlarmEvent.LimitSet, 0x0001_0096), (AlarmEvent.LimitSet, 0x0003_0096)], panel.Events().Skip(1));

        Assert.All(Limits, limit =>
        {
            panel.Alarms.DefaultLimits();
            Assert.True(panel.Alarms.SetLimit(limit, panel.Limits.Get(limit) + 1));
            panel.Run(11);
            Assert.True(new Panel(panel.Files).Alarms.LimitsInherited);

            panel.Alarms.DefaultLimits();
            panel.Run(11);
            Assert.Equal(Values(new AlarmLimits()), Values(new Panel(panel.Files).Limits));
        });
    }

    [Theory]
    [InlineData((int)Limit.ExtremeBradycardiaBpm, 51)]
    [InlineData((int)Limit.ExtremeTachycardiaBpm, 119)]
    [InlineData(-1, 50)]
    [InlineData(AlarmLimits.Count, 50)]
    [InlineData((int)Limit.HrLowBpm, 120)]
    public void Unknown_and_crossed_limits_are_refused(int limit, int value) => Assert.False(new AlarmLimits().TrySet((Limit)limit, value));

    [Fact]
    public void The_frozen_file_is_read_and_written_the_same()
    {
        int[] values = [130, 180, 35, 200, 3000, 1750, 6, 130, 20, 150, -100, 600];
        Assert.Equal(values, Values(new Panel([[], Frozen]).Limits));

        var panel = Panel.Ready();
        Assert.All(Limits.Reverse(), limit => Assert.True(panel.Alarms.SetLimit(limit, values[(int)limit])));
        panel.Run(3);
        Assert.Equal(Frozen, panel.Files[0]);
    }

    [Fact]
    public void The_newest_setting_survives_every_power_cut_across_the_wrap_of_the_sequence()
    {
        byte[][] files = [[], []];
        for (int value = 61; value < 600; value++)
        {
            var panel = Panel.Ready(files);
            Assert.Equal(value - 1, panel.Limits.EctopicSoundRepeatSeconds);
            Change(panel, value);
        }
    }

    [Fact]
    public void A_power_cut_at_any_byte_of_a_write_leaves_the_setting_before_it()
    {
        for (int bytes = 0; bytes < Frozen.Length; bytes++)
        {
            var panel = Panel.Ready();
            Change(panel, 1);
            Change(panel, 2);
            panel.WritesBreakAfterBytes = bytes;
            Change(panel, 3);
            Change(panel, 4);

            Assert.Equal(2, new Panel(panel.Files).Limits.EctopicSoundRepeatSeconds);
        }
    }

    [Fact]
    public void A_file_with_any_bit_flipped_is_ignored_and_the_log_says_so()
    {
        for (int bit = 0; bit < 8 * Frozen.Length; bit++)
        {
            byte[] file = Frozen;
            file[bit / 8] ^= (byte)(1 << (bit % 8));
            var panel = new Panel([file, []]);

            Assert.Equal(Values(new AlarmLimits()), Values(panel.Limits));
            Assert.Equal([(AlarmEvent.PowerUp, 0)], panel.Events());
        }
    }

    [Fact]
    public void A_sound_file_with_a_value_out_of_range_is_ignored_whole()
    {
        byte[] file = Frozen;
        BitConverter.TryWriteBytes(file.AsSpan(4 + (2 * (int)Limit.AsystoleMs)), (short)30_000);
        System.IO.Hashing.Crc32.Hash(file.AsSpan(0, file.Length - 4), file.AsSpan(file.Length - 4));

        Assert.Equal(Values(new AlarmLimits()), Values(new Panel([file, []]).Limits));
    }

    [Fact]
    public void Writes_are_rare_and_never_distort_a_burst()
    {
        var panel = Panel.Ready();
        panel.Conditions = ConditionMask.Vf;
        for (int tick = 0; tick < 2000; tick++)
        {
            panel.Alarms.SetLimit(Limit.EctopicSoundRepeatSeconds, tick);
            panel.Tick();
        }

        Assert.InRange(panel.WritesAtMs.Count, 4, 6);
        Assert.All(panel.WritesAtMs.Zip(panel.WritesAtMs.Skip(1)), pair => Assert.True(pair.Second - pair.First >= SettingsStore.SpacingMs));
        Assert.All(Enumerable.Range(0, 9), burst => PinWaveformTests.AssertHighBurst(panel.Tones()[(10 * burst)..]));
    }

    [Fact]
    public void A_broken_store_is_tried_three_times_and_logged()
    {
        var panel = Panel.Ready();
        panel.WritesBreakAfterBytes = 0;
        Change(panel, 5);
        panel.Run(300);

        Assert.Equal(3, panel.Events().Count(entry => entry.Kind == AlarmEvent.SettingsNotSaved));
        Assert.Equal(5, panel.Limits.EctopicSoundRepeatSeconds);
    }

    private static byte[] Sample(string name) => Convert.FromHexString(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Alarms", "Frozen", name)).Trim());

    /// <summary>The four rate limits, set so that the others leave this one its whole range.</summary>
    private static int[] WidestRates(Limit limit) => limit is Limit.ExtremeBradycardiaBpm or Limit.ExtremeTachycardiaBpm ? [75, 80, 15, 280] : [20, 280, 15, 280];

    private static void Change(Panel panel, int value)
    {
        Assert.True(panel.Alarms.SetLimit(Limit.EctopicSoundRepeatSeconds, value));
        panel.Run(11);
    }

    private static int[] Values(AlarmLimits limits) => [.. Limits.Select(limits.Get)];
}
