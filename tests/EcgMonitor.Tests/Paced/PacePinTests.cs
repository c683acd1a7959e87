using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Pacing;
using EcgMonitor.Esp32;
using EcgMonitor.Link.Hil;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Link;

namespace EcgMonitor.Tests.Paced;

/// <summary>The pace detector's pin, from the electrodes through the emulated chip and the driver to the analyzer.</summary>
public class PacePinTests
{
    /// <summary>Its samples are too small for anything but the circuit to find.</summary>
    private static readonly Pacing Faint = new(Chambers.Dual) { Pulse = new PacePulse(2000, 0.1) };

    [Theory]
    [InlineData(2000, 0.1)]
    [InlineData(-2000, 0.1)]
    [InlineData(2000, 2)]
    [InlineData(-700_000, 0.1)]
    [InlineData(700_000, 2)]
    public void The_pin_rises_once_in_the_frame_after_each_pulse(double microvolts, double ms)
    {
        using ScriptedPatient patient = PacedScenario.Patient(new Pacing(Chambers.Dual, 71) { Pulse = new PacePulse(microvolts, ms) { TailMs = 4 } });

        Assert.Equal(patient.Stimuli.Select(pulse => pulse.Seconds + 0.002), Rises(patient), (double expected, double found) => Math.Abs(found - expected) < 0.0021);
    }

    [Theory]
    [InlineData(1300, null)]
    [InlineData(50_000, 150.0)]
    public void A_pulse_below_the_threshold_or_without_edges_leaves_it_low(double microvolts, double? recordedHz) =>
        Assert.Empty(Rises(PacedScenario.Patient(new Pacing { Pulse = new PacePulse(microvolts, 1) { RecordedHz = recordedHz } })));

    [Theory]
    [InlineData(32_000, 2000, 1)]
    [InlineData(32_000, 1200, 0)]
    [InlineData(1000, 2000, 0)]
    [InlineData(1000, 12_000, 1)]
    public void A_record_sets_it_off_by_its_slope_at_its_own_rate(int rateHz, float microvolts, int rises)
    {
        float[] lead = [.. Enumerable.Range(0, 2 * rateHz).Select(row => row >= rateHz && row < rateHz * 1.001 - 0.01 ? microvolts : 0)];

        Assert.Equal(rises, Rises(new MemoryEcg("fast", rateHz, ["II"], [lead]).Open()).Count);
    }

    [Fact]
    public void A_tall_qrs_and_mains_leave_it_low() =>
        Assert.Empty(Rises(new ScriptedPatient(new Scenario
        {
            QrsMicrovolts = 20_000,
            Passages = [new Passage(RhythmKind.Sinus, 10) { QrsMs = 50 }],
            Disturbances = [new Disturbance(DisturbanceKind.Mains) { Microvolts = 10_000, Hertz = 60 }],
        })));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_pulse_reaches_the_analyzer_on_both_boards(bool esp32)
    {
        Esp32Board layer = null;
        RunOptions options = !esp32 ? new() : new()
        {
            Chip = new ChipOptions { SpiHertz = VirtualEsp32.SpiHertz },
            WrapBoard = board => layer = new VirtualEsp32(board) { TimerReadNanoseconds = 100_000 }.Boot(),
            WrapLoop = loop =>
            {
                var frames = new FrameLoop(layer, loop);
                return () => frames.Run(maxPasses: 1);
            },
        };
        using ScriptedPatient patient = PacedScenario.Patient(Faint);

        AssertFound(patient.Stimuli, MonitorRun.Run(patient, options).PulseSeconds);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    [InlineData(60)]
    [InlineData(-1)]
    public void A_board_without_the_circuit_sees_no_pulse_whatever_its_open_pin_picks_up(int humHertz) => Assert.All(Enumerable.Range(0, 20), phaseMs =>
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(1)), new RunOptions
        {
            OnBoard = board => (board.Chip.Pace.Fitted, board.Chip.Pace.StrayLevel) = (false, nanoseconds => humHertz < 0 || double.SinPi(2 * humHertz * ((nanoseconds / 1e9) + (phaseMs / 1e3))) > 0),
        });

        Assert.Empty(run.Finish().PulseSeconds);
        Assert.False(run.Loop.Health.HasPaceDetector);
    });

    [Fact]
    public void A_pin_that_sticks_high_is_one_pulse_and_hides_no_beat()
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(30)));
        run.RunUntil(10.2);
        run.Board.Chip.Pace.StrayLevel = _ => true;
        RunResult result = run.Finish();

        Assert.Single(result.PulseSeconds);
        Assert.Empty(result.Alarms);
        Assert.InRange(result.HeartRate[^1] ?? 0, 68, 76);
    }

    [Theory]
    [InlineData("LeftArm", Lead.II)]
    [InlineData("LeftLeg", Lead.V5)]
    [InlineData("RightArm, V5", Lead.V3)]
    [InlineData("LeftLeg, V5, V3", Lead.V6)]
    [InlineData("LeftLeg, V5, V3, V6", Lead.None)]
    public void With_an_electrode_off_another_lead_feeds_it_and_the_change_is_no_pulse(string loose, Lead feeding)
    {
        using ScriptedPatient patient = PacedScenario.Patient(Faint with { Pulse = new PacePulse(6000, 0.1) }, 14);
        var run = new MonitorRun(patient);
        run.RunUntil(3);
        run.Board.Chip.Faults.Loose = Enum.Parse<LooseElectrodes>(loose);
        run.RunUntil(8);
        int pace = run.Board.Chip.Registers[RegisterFile.Pace];
        run.Board.Chip.Faults.Loose = LooseElectrodes.None;
        IReadOnlyList<double> found = run.Finish().PulseSeconds;

        Assert.Equal(feeding == Lead.None ? 0 : (int)feeding | 1, pace);
        Assert.Equal(((int)Lead.II | 1, 0), (run.Board.Chip.Registers[RegisterFile.Pace], run.Loop.Health.Restarts));
        Assert.All(found, seconds => Assert.Contains(patient.Stimuli, pulse => Math.Abs(pulse.Seconds - seconds) < 0.01));
        AssertFound(patient.Stimuli.Where(pulse => feeding != Lead.None && pulse.Seconds is > 5 and < 8), found.Where(seconds => seconds is > 5 and < 8));
    }

    [Theory]
    [InlineData(false, true, false)]
    [InlineData(true, false, false)]
    [InlineData(true, true, true)]
    public void The_driver_probes_only_when_asked_and_leaves_gpio3_and_gpio4_as_inputs(bool probe, bool fitted, bool found)
    {
        var board = new VirtualBoard();
        board.Chip.Pace.Fitted = fitted;
        board.Connect(PacedScenario.Patient(Faint, 3));
        var driver = new Ads1298Driver(board.Chip, new Ads1298Settings { ProbePaceDetector = probe });
        Assert.Equal(StartResult.Ok, driver.Start());
        board.StartSignal();

        int highFrames = Enumerable.Range(0, 250).Count(_ => board.WaitForFrame() > 0 && driver.ReadFrame() && driver.PacePulse);

        Assert.Equal((found, found), (driver.HasPaceDetector, highFrames is >= 2 and <= 4));
        Assert.Equal(probe ? 0x0C : 0x0F, board.Chip.Registers[RegisterFile.Gpio] & (probe ? 0x0C : 0xFF));
        Assert.Empty(board.Chip.Violations);
    }

    [Fact]
    public void A_device_under_test_takes_the_pin_from_the_injected_frames_whether_or_not_it_has_the_circuit() => Assert.All([true, false], fitted =>
    {
        using var device = new VirtualDevice(VirtualDevice.WellPatient(), 1, new RunOptions { OnBoard = board => (board.InjectionAllowed, board.Chip.Pace.Fitted) = (true, fitted) });
        Scenario scenario = PacedScenario.Of(Faint, 14) with
        {
            Disturbances = [new Disturbance(DisturbanceKind.Loss, 6, 2) { Leads = LeadMask.Of(Lead.II) }],
            Keys = [new KeyPress(Key.SetPaced, 12, Value: (int)PacedSetting.No)],
        };

        HilResult result = HilRun.Run(new ScriptedPatient(scenario), device.Connect, HilTests.Patient);

        Assert.True(result.Passed);
        Assert.Equal(MonitorRun.Run(new ScriptedPatient(scenario)).PulseSeconds.Count, device.Inspect(monitor => monitor.Loop.Analyzer.Pulses.Count));
        Assert.InRange(device.Inspect(monitor => monitor.Loop.Analyzer.Pulses.Count), 20, 28);
    });

    private static void AssertFound(IEnumerable<Stimulus> pulses, IEnumerable<double> found) =>
        Assert.Equal(pulses.Select(pulse => pulse.Seconds), found, (double expected, double seconds) => Math.Abs(seconds - expected) < 0.01);

    /// <summary>When the bit rose in the status words that the firmware read.</summary>
    private static List<double> Rises(IEcgSource source)
    {
        List<double> rises = [];
        bool before = false;
        MonitorRun.Run(source, new RunOptions
        {
            OnPass = loop =>
            {
                bool high = (loop.RawFrame[Ads1298Driver.PaceOffset] & Ads1298Driver.PaceBit) != 0;
                if (high && !before)
                {
                    rises.Add((loop.Analyzer.Frame - 1.0) / Timing.FramesPerSecond);
                }

                before = high;
            },
        });
        return rises;
    }
}
