using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using EcgMonitor.Device;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>The firmware, started on a virtual board with an ECG on its electrodes, to be stepped. It keeps no results: <see cref="MonitorRun"/> does.</summary>
internal sealed class SimulatedMonitor
{
    private readonly int _startFrame;
    private readonly double _sampleRateHz;
    private readonly Action? _runPass;
    private long _passEndedAt;
    private int _beatCount;

    public SimulatedMonitor(IEcgSource source, RunOptions? options = null)
    {
        options ??= new RunOptions();
        _startFrame = options.StartFrame;
        _sampleRateHz = source.SampleRateHz;
        Board = new VirtualBoard(options.Chip, options.Store);
        Board.Connect(source);
        Signal = Board.Signal!;
        options.OnBoard?.Invoke(Board);
        Loop = new MonitorLoop(options.WrapBoard?.Invoke(Board) ?? Board, options.Mains, options.StartFrame);
        _runPass = options.WrapLoop?.Invoke(Loop);
        Loop.Start();
        Board.Chip.ThrowIfViolated();
        Board.StartSignal();
        options.OnStart?.Invoke(Loop);
    }

    public VirtualBoard Board { get; }

    public MonitorLoop Loop { get; }

    public EcgElectrodes Signal { get; }

    /// <summary>The input's time.</summary>
    public double Seconds => Board.Seconds;

    /// <summary>The input's last frame has been converted.</summary>
    public bool Ended
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Board.Clock.Nanoseconds >= Signal.LastFrameNanoseconds;
    }

    /// <summary>The analyzer's newest beat, in the input's time.</summary>
    public FoundBeat Beat
    {
        get
        {
            double seconds = unchecked(Loop.Analyzer.Beat.Frame - _startFrame) / Board.FramesPerSecond;
            return new FoundBeat((long)Math.Round(seconds * _sampleRateHz), seconds, Loop.Analyzer.Beat.Kind);
        }
    }

    /// <summary>One pass of the firmware's loop. True when <see cref="Beat"/> is new. Throws if the driver broke a rule of the chip, or the input cannot be read.</summary>
    public bool Step()
    {
        if (_runPass is null)
        {
            Loop.RunPass();
        }
        else
        {
            _runPass();
        }

        bool beat = Loop.BeatCount != _beatCount;
        _beatCount = Loop.BeatCount;

        // No pass is free, or a loop that never waited would stop time.
        Board.Clock.AdvanceTo(_passEndedAt + (100 * VirtualClock.NanosecondsPerMicrosecond));
        _passEndedAt = Board.Clock.Nanoseconds;
        Signal.Seek(Board.Clock.Nanoseconds - (Board.FrameNanoseconds / 2));
        Board.Chip.ThrowIfViolated();
        if (Signal.Failure is not null)
        {
            ExceptionDispatchInfo.Throw(Signal.Failure);
        }

        return beat;
    }

    public void RunFor(double seconds)
    {
        for (double end = Seconds + seconds; Seconds < end;)
        {
            Step();
        }
    }
}
