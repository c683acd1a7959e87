using System.Runtime.CompilerServices;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Link;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>Plays an ECG through the emulated chip and the firmware, at full speed, presses a scenario's keys, and keeps what the firmware finds.</summary>
internal sealed class MonitorRun
{
    /// <summary>Half of the classifier's window. A complex nearer than this to the input's end is cut off, and looks ventricular whatever it was.</summary>
    public const int CutOffFrames = 100 / Timing.MsPerFrame;

    /// <summary>The firmware labels a beat within this time.</summary>
    private const double FlushSeconds = 2;

    private readonly IEcgSource _source;
    private readonly RunOptions _options;
    private readonly List<FoundBeat> _beats = [];
    private readonly List<int?> _heartRate = [];
    private readonly List<AlarmEpisode> _alarms = [];
    private readonly List<(KeyPress Key, CommandResult Result)> _answers = [];
    private readonly KeyPress[] _keys;
    private int _active;
    private long _nextSecondAt;
    private double? _inputSeconds;

    /// <summary>Starts the firmware, for a caller who wants to step it.</summary>
    public MonitorRun(IEcgSource source, RunOptions? options = null)
    {
        _source = source;
        _options = options ?? new RunOptions();
        _keys = KeyPress.Of(source);
        Monitor = new SimulatedMonitor(source, _options);

        // A second has passed once its last frame is in.
        _nextSecondAt = Board.OriginNanoseconds + VirtualClock.NanosecondsPerSecond - Board.FrameNanoseconds;
        NoteEnd();
    }

    public SimulatedMonitor Monitor { get; }

    public VirtualBoard Board => Monitor.Board;

    public MonitorLoop Loop => Monitor.Loop;

    public double Seconds => Monitor.Seconds;

    /// <summary>The input has ended, and the firmware has had time to label its last beats.</summary>
    public bool Finished => Seconds >= _inputSeconds + FlushSeconds;

    public IReadOnlyList<FoundBeat> Beats => _beats;

    public IReadOnlyList<int?> HeartRate => _heartRate;

    /// <summary>In the order of their starts.</summary>
    public IReadOnlyList<AlarmEpisode> Alarms => _alarms;

    /// <summary>The keys pressed so far, and what the firmware answered.</summary>
    public IReadOnlyList<(KeyPress Key, CommandResult Result)> Answers => _answers;

    public static RunResult Run(IEcgSource source, RunOptions? options = null)
    {
        var run = new MonitorRun(source, options);
        run.Board.KeepLogs = options?.OnBoard is not null;
        return run.Finish();
    }

    /// <summary>One pass of the firmware's loop. After the input's end the signal is still, and only the input's last beats count.</summary>
    public void Step()
    {
        while (_answers.Count < _keys.Length && _keys[_answers.Count] is var key && unchecked(Loop.Analyzer.Frame - _options.StartFrame) >= key.Frame)
        {
            _answers.Add((key, key.Press(Loop, Board)));
        }

        if (Monitor.Step())
        {
            KeepBeat();
        }

        if (_inputSeconds is not null)
        {
            return;
        }

        if (Loop.Alarms.Active != _active)
        {
            KeepAlarms();
        }

        while (Board.Clock.Nanoseconds >= _nextSecondAt)
        {
            KeepSecond();
        }

        _options.OnPass?.Invoke(Loop);
        NoteEnd();
    }

    /// <summary>Runs until the input's time is <paramref name="seconds"/>, or the input ends.</summary>
    public void RunUntil(double seconds)
    {
        while (Seconds < seconds && !Monitor.Ended)
        {
            Step();
        }
    }

    public void RunFor(double seconds) => RunUntil(Seconds + seconds);

    /// <summary>Runs to the input's end, and on until the firmware has labelled the last beats.</summary>
    public RunResult Finish()
    {
        while (!Finished)
        {
            Step();
        }

        return new RunResult(_source.Name, _source.SampleRateHz, _inputSeconds!.Value, _beats, _heartRate, _alarms);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NoteEnd()
    {
        if (Monitor.Ended)
        {
            _inputSeconds = Monitor.Signal.Stream.InputRows / _source.SampleRateHz;
            _options.OnEnd?.Invoke(Loop);
        }
    }

    private void KeepBeat()
    {
        FoundBeat beat = Monitor.Beat;
        if (beat.Seconds >= 0 && Math.Round(beat.Seconds * Board.FramesPerSecond) < Monitor.Signal.Stream.TotalFrames - CutOffFrames)
        {
            _beats.Add(beat);
            _options.OnBeat?.Invoke(Loop, beat);
        }
    }

    private void KeepAlarms()
    {
        int active = Loop.Alarms.Active;
        double now = Math.Round(Seconds, 3);
        for (int changed = active ^ _active; changed != 0; changed &= changed - 1)
        {
            var kind = (Condition)int.TrailingZeroCount(changed);
            if ((active & changed & -changed) != 0)
            {
                _alarms.Add(new AlarmEpisode(kind, now, null));
            }
            else
            {
                int open = _alarms.FindLastIndex(episode => episode.Kind == kind);
                _alarms[open] = _alarms[open] with { EndSeconds = now };
            }
        }

        _active = active;
    }

    private void KeepSecond()
    {
        int bpm = Loop.Analyzer.Rhythm.HeartRateBpm;
        _heartRate.Add(bpm == RhythmMonitor.UnknownRate ? null : bpm);
        _nextSecondAt += VirtualClock.NanosecondsPerSecond;
        _options.OnSecond?.Invoke(Loop, _heartRate.Count);
    }
}
