using EcgMonitor.Analysis;
using EcgMonitor.Budget;
using EcgMonitor.Budget.Metering;
using EcgMonitor.Device;
using EcgMonitor.Esp32;
using EcgMonitor.Link;
using EcgMonitor.Link.Virtual;
using EcgMonitor.NanoDesktop;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Budget;

/// <summary>What the running monitor measures of itself, and what it does in a heap that is too small.</summary>
public class LoadAndHeapTests
{
    private static readonly Lazy<BudgetReport> Planned = new(() => Run(new DeviceSpeed()));

    private static int NeededHeapBytes => DeviceTime.RuntimeBytes + Planned.Value.HeapBytes;

    [Theory]
    [InlineData(0.6)]
    [InlineData(1.2)]
    public void The_monitor_measures_the_load_that_the_meter_counts(double microsecondsPerUnit)
    {
        BudgetReport report = Run(new DeviceSpeed { MicrosecondsPerUnit = microsecondsPerUnit });
        double percentPerUnit = microsecondsPerUnit / 40;

        // The monitor reports its busiest 8 s, with the collections in them.
        Assert.InRange(report.ReportedLoad.MeanPercent - (report.MeanUnits * percentPerUnit), 0, 5);
        Assert.InRange(report.ReportedLoad.PeakPercent - (report.WorstUnits * percentPerUnit), 40, 55);
        Assert.Equal(new DeviceSpeed().HeapBytes - NeededHeapBytes - report.InterpretationHeapBytes, report.ReportedLoad.FreeHeapBytes);
        Assert.Empty(report.ReportedLoad.Breaches(report.ReportedLostFrames));
    }

    [Fact]
    public void A_board_that_is_too_slow_fails_by_its_own_figures()
    {
        BudgetReport report = Run(new DeviceSpeed { MicrosecondsPerUnit = 2.2 });

        Assert.Collection(
            report.ReportedLoad.Breaches(report.ReportedLostFrames),
            breach => Assert.Contains("mean load", breach),
            breach => Assert.Contains("peak load", breach),
            breach => Assert.Contains("frames lost", breach));
    }

    [Fact]
    public void A_heap_that_the_monitor_does_not_fit_flashes_all_alarm_lamps_and_sounds()
    {
        PanelRecord panel = BudgetRun.PowerOn(Patient(), new DeviceSpeed { HeapBytes = NeededHeapBytes - 1024 });

        Assert.InRange(panel.Lamps.Count(change => change.Lamps == StartFault.AlarmLamps), 4, 6);
        Assert.InRange(panel.Tones.Count(change => change.Hertz > 0), 4, 6);
        Assert.True(panel.WatchdogSounds);
    }

    [Fact]
    public void A_heap_that_the_monitor_fits_starts_it() => Assert.False(BudgetRun.PowerOn(Patient(), new DeviceSpeed { HeapBytes = NeededHeapBytes + 8192 }).WatchdogSounds);

    [Fact]
    public void A_heap_without_room_for_the_twelve_lead_interpretation_leaves_it_out_and_raises_no_fault()
    {
        var speed = new DeviceSpeed { HeapBytes = NeededHeapBytes + BudgetLimits.InterpretationHeapBytes + DeviceHealth.LeastFreeHeapBytes - 12 };

        BudgetReport report = BudgetRun.Run(new SyntheticPatient(new Scene(3)), speed);

        Assert.Equal(0, report.InterpretationHeapBytes);
        Assert.Empty(report.Findings.Alarms);
        Assert.InRange(Planned.Value.InterpretationHeapBytes, 8192, BudgetLimits.InterpretationHeapBytes);
    }

    [Fact]
    public void A_heap_that_is_nearly_full_raises_a_fault_and_the_patient_is_still_watched()
    {
        BudgetReport report = BudgetRun.Run(
            new SyntheticPatient([new Scene(15), new Scene(10, HeartRhythm.Asystole)]), new DeviceSpeed { HeapBytes = NeededHeapBytes + DeviceHealth.LeastFreeHeapBytes - 12 });

        Assert.Contains(report.Findings.Alarms, alarm => alarm is { Kind: Condition.FrontEndFault, StartSeconds: < 1, EndSeconds: null });
        Assert.Contains(report.Findings.Alarms, alarm => alarm.Kind == Condition.Asystole);
        Assert.Contains(report.ReportedLoad.Breaches(0), breach => breach.Contains("free heap", StringComparison.Ordinal));
        Assert.DoesNotContain(Planned.Value.Findings.Alarms, alarm => alarm.Kind == Condition.FrontEndFault);
    }

    [Fact]
    public void The_load_and_the_free_heap_are_read_over_the_link()
    {
        VirtualEsp32 esp32 = null;
        Esp32Board layer = null;
        using var device = new VirtualDevice(VirtualDevice.WellPatient(), speed: 20, new RunOptions
        {
            Chip = new ChipOptions { SpiHertz = VirtualEsp32.SpiHertz },
            WrapBoard = board => layer = (esp32 = new VirtualEsp32(board) { TimerReadNanoseconds = 100_000, Collect = () => 20_000 }).Boot(),
            WrapLoop = loop =>
            {
                var frames = new FrameLoop(layer, loop);
                return () =>
                {
                    Host.Current = esp32;
                    frames.Run(maxPasses: 1);
                };
            },
        });

        LoadReading reading = LoadReading.Take(device.Connect, TimeSpan.Zero, TimeSpan.FromMinutes(1));

        Assert.InRange(reading.Load.MeanPercent, 1, 10);
        Assert.InRange(reading.Load.PeakPercent, reading.Load.MeanPercent, 50);
        Assert.Equal(20_000, reading.Load.FreeHeapBytes);
        Assert.Empty(reading.Breaches());
    }

    [Fact]
    public void A_device_that_measures_no_load_does_not_pass()
    {
        using var device = new VirtualDevice(VirtualDevice.WellPatient());

        Assert.Contains("no load", Assert.Throws<LinkException>(() => LoadReading.Take(device.Connect, TimeSpan.Zero, TimeSpan.FromSeconds(0.3))).Message);
    }

    private static SyntheticPatient Patient() => new(new Scene(34, HeartRhythm.Bigeminy));

    private static BudgetReport Run(DeviceSpeed speed) => BudgetRun.Run(Patient(), speed);
}
