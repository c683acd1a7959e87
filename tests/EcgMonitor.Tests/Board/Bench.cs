using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Board;

/// <summary>The firmware watching a synthetic patient, on the virtual board itself or through the ESP32 board layer.</summary>
internal sealed class Bench
{
    private readonly int _startFrame;

    public Bench(RunOptions options = null, bool esp32 = false, params Scene[] script)
    {
        options ??= new RunOptions();
        if (esp32)
        {
            options = options with
            {
                Chip = (options.Chip ?? new ChipOptions()) with { SpiHertz = VirtualEsp32.SpiHertz },
                WrapBoard = board => (Esp32 = new VirtualEsp32(board) { TimerReadNanoseconds = 100_000 }).Boot(),
            };
        }

        _startFrame = options.StartFrame;
        Patient = new SyntheticPatient(script.Length > 0 ? script : [new Scene(600)]);
        Run = new MonitorRun(Patient, options);
    }

    public SyntheticPatient Patient { get; }

    public MonitorRun Run { get; }

    public VirtualEsp32 Esp32 { get; private set; }

    public VirtualBoard Board => Run.Board;

    public ChipFaults Faults => Board.Chip.Faults;

    public DeviceHealth Health => Run.Loop.Health;

    public int UsableLeads => Run.Loop.Analyzer.UsableLeads;

    /// <summary>The firmware's time less the true time, in frames. It is 1 just after a frame has been taken.</summary>
    public double TimeErrorFrames => unchecked(Run.Loop.Analyzer.Frame - _startFrame) - (Run.Seconds * Board.FramesPerSecond);

    public bool IsActive(Condition condition) => (Run.Loop.Alarms.Active & (1 << (int)condition)) != 0;

    public AlarmEpisode[] Episodes(Condition condition) => [.. Run.Alarms.Where(alarm => alarm.Kind == condition)];

    public void Stall(double seconds) => Board.Clock.Advance(VirtualClock.ToNanoseconds(seconds));
}
