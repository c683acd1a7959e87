using EcgMonitor.Analysis;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Board;

public sealed class LeadOffTests
{
    private const double OffAt = 15;

    [Theory]
    [InlineData((int)LooseElectrodes.V6, 0xFE)]
    [InlineData((int)LooseElectrodes.LeftArm, 0xFD)]
    [InlineData((int)LooseElectrodes.LeftLeg, 0xFB)]
    [InlineData((int)LooseElectrodes.V2, 0xF7)]
    [InlineData((int)LooseElectrodes.V3, 0xEF)]
    [InlineData((int)LooseElectrodes.V4, 0xDF)]
    [InlineData((int)LooseElectrodes.V5, 0xBF)]
    [InlineData((int)LooseElectrodes.V1, 0x7F)]
    [InlineData((int)LooseElectrodes.RightArm, 0xF9)]
    [InlineData((int)LooseElectrodes.RightLeg, 0xFF)]
    [InlineData((int)(LooseElectrodes.RightArm | LooseElectrodes.LeftArm), 0xF9)]
    public void The_electrode_is_named_and_monitoring_goes_on_with_the_leads_that_remain(int loose, int remainingLeads)
    {
        var bench = new Bench();
        bench.Run.RunUntil(OffAt);

        bench.Faults.Loose = (LooseElectrodes)loose;
        bench.Run.RunFor(15);
        Assert.Equal((loose, remainingLeads), (bench.Health.ElectrodesOff, bench.UsableLeads));
        Assert.InRange(Assert.Single(bench.Episodes(Condition.LeadOff)).StartSeconds, OffAt, OffAt + 3);
        bench.AssertNoBeatMissed(OffAt + 5);

        bench.Faults.Loose = LooseElectrodes.None;
        bench.Run.RunFor(15);
        Assert.Empty(bench.Episodes(Condition.FrontEndFault));
        bench.AssertRecovered();
    }

    [Theory]
    [InlineData((int)LooseElectrodes.LeftLeg)]
    [InlineData((int)LooseElectrodes.RightArm)]
    [InlineData(0x3FF)]
    public void The_drift_to_the_rail_is_no_beat_at_any_point_of_the_cycle(int loose)
    {
        var bench = new Bench();
        bench.Run.RunUntil(OffAt);

        for (int i = 0; i < 20; i++)
        {
            bench.Faults.Loose = (LooseElectrodes)loose;
            bench.Run.RunFor(0.1 + (0.083 * i));
            bench.Faults.Loose = LooseElectrodes.None;
            bench.Run.RunFor(6.013);
        }

        bench.Run.RunFor(8);
        bench.AssertRecovered();
    }

    [Fact]
    public void With_every_electrode_off_the_alarms_are_lead_off_and_ecg_lost_and_the_rate_unknown()
    {
        var bench = new Bench();
        bench.Run.RunUntil(OffAt);

        bench.Faults.Loose = (LooseElectrodes)0x3FF;
        bench.Run.RunFor(30);

        Assert.Equal([Condition.LeadOff, Condition.EcgLost], bench.Run.Alarms.Select(alarm => alarm.Kind));
        Assert.InRange(bench.Run.Alarms[1].StartSeconds - OffAt, 5, 15);
        Assert.Equal((0x3FF, 0), (bench.Health.ElectrodesOff, bench.UsableLeads));
        Assert.Null(bench.Run.HeartRate[^1]);
        Assert.False(bench.Board.Watchdog.HasExpired);
    }

    [Fact]
    public void An_electrode_that_flickers_gives_one_steady_alarm()
    {
        var bench = new Bench();
        bench.Run.RunUntil(OffAt);

        for (int i = 0; i < 40; i++)
        {
            bench.Faults.Loose ^= LooseElectrodes.V1;
            bench.Run.RunFor(0.15);
        }

        Assert.Null(Assert.Single(bench.Episodes(Condition.LeadOff)).EndSeconds);
    }

    [Fact]
    public void Leads_that_clip_with_no_flag_are_not_passed_over_in_silence()
    {
        var bench = new Bench(beforeStart: early => early.Board.Chip.Electrodes = new Polarised());

        bench.Run.RunUntil(10);

        Assert.Equal(Condition.LeadOff, Assert.Single(bench.Run.Alarms).Kind);
        Assert.Equal((0, 0), (bench.Health.ElectrodesOff, bench.UsableLeads));
    }

    [Fact]
    public void Electrodes_that_the_cable_lacks_raise_nothing()
    {
        const int LimbLeads = 0x06;
        var bench = new Bench(beforeStart: early => early.Board.FittedLeads = LimbLeads);
        bench.Faults.Loose = (LooseElectrodes)(0xFF & ~LimbLeads);

        bench.Run.RunUntil(20);

        Assert.Empty(bench.Run.Alarms);
        Assert.Equal(LimbLeads, bench.UsableLeads);
    }

    [Theory]
    [InlineData(4, 0x0F)]
    [InlineData(6, 0x3F)]
    public void A_smaller_part_uses_the_channels_that_it_has(int channels, int leads)
    {
        var bench = new Bench(new RunOptions { Chip = new ChipOptions { Channels = channels } }, beforeStart: early => early.Board.FittedLeads = 0xFF);

        bench.Run.RunUntil(20);

        Assert.Empty(bench.Run.Alarms);
        Assert.Equal(leads, bench.UsableLeads);
        bench.AssertNoBeatMissed(5);
    }

    /// <summary>Half a volt or more on every channel: beyond the range, and short of the comparators.</summary>
    private sealed class Polarised : IElectrodes
    {
        public void Sample(long nanoseconds, out ElectrodePotentials potentials) =>
            potentials = new ElectrodePotentials(System.Runtime.Intrinsics.Vector256.Create(900_000f, 0, 0, 900_000, 900_000, 900_000, 900_000, 900_000), -500_000, LooseElectrodes.None);
    }
}
