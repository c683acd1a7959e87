using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Budget;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Simulator;
using static EcgMonitor.Tests.Hazards.Trial;

namespace EcgMonitor.Tests.Hazards;

/// <summary>A fault of the device together with an arrest: the arrest's own alarm must come and stay.</summary>
public class FaultHazardTests
{
    private const int Cases = 40;

    [Fact]
    public void Frames_that_keep_getting_lost_hide_no_arrest() => Repeat(Cases, trial => Arrest(trial, (run, onset) =>
    {
        double stall = trial.Between(0.01, 0.17), every = trial.Between(0.5, 3);
        run.RunUntil(onset - trial.Between(0, 3));
        while (!run.Monitor.Ended)
        {
            run.Board.Clock.Advance(VirtualClock.ToNanoseconds(stall));
            run.RunFor(every);
        }

        Assert.NotEqual(0, run.Loop.Health.LostFrames);
    }, BlindSeconds, "ecg_lost"));

    [Fact]
    public void A_board_that_is_too_slow_says_so_and_hides_no_arrest() => Repeat(5, trial =>
    {
        Passage sinus = trial.Sinus(), arrest = trial.Arrest(20);

        RunResult run = BudgetRun.Run(new ScriptedPatient(trial.Patient(sinus, arrest)), new DeviceSpeed { MicrosecondsPerUnit = trial.Between(2.5, 4) }).Findings;

        Assert.Contains(run.Alarms, alarm => alarm.Kind == Condition.FramesLost);
        AssertStays(run, AlarmsOf(arrest, "ecg_lost"), sinus.Seconds, BlindSeconds);
    });

    [Fact]
    public void Glitches_and_restarts_of_the_chip_end_no_alarm() => Repeat(Cases, trial => Arrest(trial, (run, onset) =>
    {
        Action[] glitches = [run.Board.Chip.ResetByGlitch, run.Board.Chip.SlipOneBit, () => run.Board.Chip.InjectWildSample((int)Lead.II)];
        Action glitch = glitches[trial.OneOf(0, 1, 2)];
        double every = trial.Between(0.6, 4);
        for (run.RunUntil(onset + PromptSeconds); !run.Monitor.Ended; run.RunFor(every))
        {
            glitch();
        }
    }));

    [Fact]
    public void A_frozen_channel_is_a_fault_and_hides_no_arrest() => Repeat(Cases, trial => Arrest(trial, (run, onset) =>
    {
        run.RunUntil(onset + trial.Between(-8, 12));
        run.Board.Chip.Faults.FrozenChannels = 1 << trial.OneOf((int)Lead.II, (int)Lead.V1, (int)trial.Between(0, 7.9));
        run.RunFor(2);
        Assert.NotEqual(0, run.Loop.Alarms.Active & ConditionMask.FrontEndFault);
    }, leads: LeadMask.All));

    [Fact]
    public void Any_one_electrode_that_comes_off_hides_no_arrest() => Repeat(2 * Cases, trial => Arrest(trial, (run, onset) =>
    {
        run.RunUntil(onset + trial.Between(-8, 12));
        run.Board.Chip.Faults.Loose = (LooseElectrodes)(1 << (int)trial.Between(0, 9.9));
    }, leads: LeadMask.All));

    [Fact]
    public void A_link_that_throws_from_any_time_on_hides_no_arrest() => Repeat(12, trial => Arrest(trial, (run, onset) =>
    {
        run.RunUntil(onset + trial.Between(-3, 12));
        run.Board.Uart.Transmitted += _ => throw new InvalidOperationException();
        run.RunUntil(onset + 20);
        AssertSoundsHigh(run, onset + 15, onset + 20);
        Assert.True(run.Board.Watchdog.HasExpired);
    }));

    [Fact]
    public void Garbage_and_commands_on_the_link_hide_no_arrest() => Repeat(12, trial => Arrest(trial, (run, onset) =>
    {
        var random = new Random(1);
        byte[] garbage = new byte[(int)trial.Between(1, 368)];
        double commandShare = trial.Between(0, 1);
        run.RunUntil(onset - 3);
        for (int pass = 0; !run.Monitor.Ended; pass++)
        {
            random.NextBytes(garbage);
            run.Board.Uart.Deliver(random.NextDouble() < commandShare ? LinkCommand.Ping.Encode(pass) : garbage);
            run.Step();
        }

        Assert.Equal((0, 0), (run.Board.Uart.BlockedNanoseconds, run.Loop.Health.LostFrames));
    }));

    [Fact]
    public void The_alarms_of_an_arrest_are_the_same_wherever_the_counters_wrap() => Repeat(24, trial =>
    {
        Passage sinus = trial.Sinus(), arrest = trial.Arrest(20);
        Scenario scenario = trial.Patient(sinus, arrest);
        double wrapAt = sinus.Seconds + trial.Between(-5, 12);
        int Before(double perSecond) => unchecked(int.MinValue - ((int)(wrapAt * perSecond) & ~7));

        RunResult run = Start(scenario, new RunOptions { StartFrame = Before(Timing.FramesPerSecond), OnBoard = board => board.MicrosecondsAtPowerOn = Before(1e6) }).Finish();

        AssertStays(run, AlarmsOf(arrest), sinus.Seconds);

        // The count's low bits decide in which frame some jobs run, so the run without a wrap has the same ones.
        Assert.Equal(Start(scenario, new RunOptions { StartFrame = Before(Timing.FramesPerSecond) & 0xFFFFF }).Finish().Alarms, run.Alarms);
    });

    [Fact]
    public void A_test_that_is_left_ends_at_its_timeout_and_the_patients_arrest_sounds() => Repeat(20, trial =>
    {
        int timeout = trial.OneOf(1, Injection.MaxTimeoutSeconds, (int)trial.Between(2, Injection.MaxTimeoutSeconds));
        Passage sinus = trial.Sinus();
        MonitorRun run = Start(trial.Patient(sinus, new(trial.OneOf(RhythmKind.Asystole, RhythmKind.Vf), 50)), Link.Bench.WithJumper);
        run.RunUntil(sinus.Seconds);

        run.Board.Uart.Deliver(LinkCommand.StartTest(leads: 0xFF, timeout).Encode(1));
        run.RunFor(0.5);
        Assert.True(run.Loop.Link.Injecting);
        run.Finish();

        AssertSoundsHigh(run, sinus.Seconds + timeout, sinus.Seconds + timeout + BlindSeconds);
    });

    /// <summary>Plays an arrest after sinus rhythm. <paramref name="fault"/> is given the running monitor and the arrest's onset.</summary>
    private static void Arrest(Trial trial, Action<MonitorRun, double> fault, double withinSeconds = PromptSeconds, string orElse = null, int? leads = null)
    {
        Passage sinus = trial.Sinus(), arrest = trial.Arrest(30);
        Scenario scenario = trial.Patient(sinus, arrest);
        MonitorRun monitor = Start(scenario with { Leads = leads ?? scenario.Leads });

        fault(monitor, sinus.Seconds);

        RunResult run = monitor.Finish();
        AssertNever(run, Red, 0, sinus.Seconds);
        AssertStays(run, AlarmsOf(arrest, orElse is null ? [] : [orElse]), sinus.Seconds, withinSeconds);
    }
}
