using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Esp32;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Board;

/// <summary>The firmware watching a synthetic patient, on the virtual board itself or through the ESP32 board layer.</summary>
internal sealed class Bench
{
    // EC57's window for matching beats.
    private const double MatchSeconds = 0.15;

    private readonly int _startFrame;

    public Bench(RunOptions options = null, bool esp32 = false, Action<Bench> beforeStart = null, Scene[] script = null)
    {
        options ??= new RunOptions();
        if (esp32)
        {
            Esp32Board layer = null;
            options = options with
            {
                Chip = (options.Chip ?? new ChipOptions()) with { SpiHertz = VirtualEsp32.SpiHertz },
                WrapBoard = board => layer = (Esp32 = new VirtualEsp32(board) { TimerReadNanoseconds = 100_000 }).Boot(),
                WrapLoop = loop =>
                {
                    var frames = new FrameLoop(layer, loop);
                    return () => frames.Run(maxPasses: 1);
                },
            };
        }

        _startFrame = options.StartFrame;
        Patient = new SyntheticPatient(script ?? [new Scene(600)]);
        Run = new MonitorRun(Patient, options with
        {
            OnBoard = board =>
            {
                Board = board;
                beforeStart?.Invoke(this);
            },
        });
    }

    public SyntheticPatient Patient { get; }

    public MonitorRun Run { get; }

    public VirtualEsp32 Esp32 { get; private set; }

    public VirtualBoard Board { get; private set; }

    public ChipFaults Faults => Board.Chip.Faults;

    public DeviceHealth Health => Run.Loop.Health;

    public int Restarts => unchecked(Health.Restarts - RestartsAtStart);

    public int RestartsAtStart { get; set; }

    public int UsableLeads => Run.Loop.Analyzer.UsableLeads;

    /// <summary>The firmware's time less the true time, in frames. It is 1 just after a frame has been taken.</summary>
    public double TimeErrorFrames => unchecked(Run.Loop.Analyzer.Frame - _startFrame) - (Run.Seconds * Board.FramesPerSecond);

    public bool IsActive(Condition condition) => (Run.Loop.Alarms.Active & (1 << (int)condition)) != 0;

    public AlarmEpisode[] Episodes(Condition condition) => [.. Run.Alarms.Where(alarm => alarm.Kind == condition)];

    public void Stall(double seconds) => Board.Clock.Advance(VirtualClock.ToNanoseconds(seconds));

    /// <summary>All is well again with a patient in sinus rhythm, and nothing false was ever said of the patient.</summary>
    public void AssertRecovered()
    {
        Condition[] technical = [Condition.FrontEndFault, Condition.FramesLost, Condition.LeadOff, Condition.EcgLost];
        Assert.Equal((0, 0xFF), (Run.Loop.Alarms.Active, UsableLeads));
        Assert.DoesNotContain(Run.Alarms, alarm => !technical.Contains(alarm.Kind));
        Assert.DoesNotContain(Run.Beats, found => !Patient.Beats.Any(beat => Math.Abs(beat.Seconds - found.Seconds) < MatchSeconds));
        Assert.InRange(Run.HeartRate[^1] ?? 0, 68, 76);
        Assert.InRange(Board.Watchdog.SecondsSinceFed, 0, 0.4);

        // After a restart the conversions fall anywhere between the old ones.
        Assert.InRange(Math.Abs(TimeErrorFrames - 1), 0, 1.5 + (Restarts / 2.0));
        AssertNoBeatMissed(Run.Seconds - 6);
    }

    public void AssertNoBeatMissed(double fromSeconds)
    {
        const double ReportDelaySeconds = 2;
        TrueBeat[] due = [.. Patient.Beats.Where(beat => beat.Seconds > fromSeconds && beat.Seconds < Run.Seconds - ReportDelaySeconds)];
        Assert.NotEmpty(due);
        Assert.DoesNotContain(due, beat => !Run.Beats.Any(found => Math.Abs(beat.Seconds - found.Seconds) < MatchSeconds));
    }
}
