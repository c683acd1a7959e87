using System.Diagnostics;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Link;
using EcgMonitor.Link.Ports;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Hil;

internal sealed record HilOptions
{
    public const int DefaultTimeoutSeconds = 10;

    /// <summary>Any slower, and the wait between two blocks would near the shortest timeout.</summary>
    public const double MinSpeed = 0.25;

    /// <summary>How long the device and this program wait for each other.</summary>
    public int TimeoutSeconds { get; init; } = DefaultTimeoutSeconds;

    /// <summary>At most this many times real time.</summary>
    public double Speed { get; init; } = double.PositiveInfinity;

    /// <summary>The mains setting that the device must have, or null to take what it has.</summary>
    public Mains? Mains { get; init; }

    /// <summary>Tests with the default alarm limits in place of the device's own, which come back afterwards.</summary>
    public bool DefaultLimits { get; init; }

    /// <summary>Checks besides those of a scenario that is the input.</summary>
    public IReadOnlyList<Expectation> Expectations { get; init; } = [];

    /// <summary>Called after each block with the seconds played.</summary>
    public Action<double>? OnProgress { get; init; }
}

/// <summary>How a test went. <paramref name="Checks"/> begins with the two comparisons, of beats and of alarms.</summary>
internal sealed record HilResult(
    double Seconds, Findings Device, IReadOnlyList<Mismatch> Mismatches, IReadOnlyList<CheckResult> Checks, long RepeatedCommands, long LostPackets)
{
    public bool Passed => Checks.All(check => check.Passed);
}

/// <summary>Plays an ECG through the emulated chip, gives the very frames to the in-process firmware and to a device, and compares what they find.</summary>
internal sealed class HilRun
{
    /// <summary>After the input's end the last level holds for this long, so that the last beats get their labels.</summary>
    private const int FlushFrames = 2 * Timing.FramesPerSecond;

    private const int MismatchesInDetail = 20;

    private readonly SimulatedMonitor _reference;
    private readonly HilSession _session;
    private readonly HilOptions _options;
    private readonly Expectation[] _checks;
    private readonly HilSchedule _schedule;

    /// <summary>For each key, how the device's answer differed, or null.</summary>
    private readonly List<string?> _wrongAnswers = [];
    private readonly Findings _expected = new();
    private readonly Findings _found = new();
    private readonly byte[] _block = new byte[Packet.MaxInjectedFrames * Packet.ChipFrameBytes];
    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private double _dueSeconds;
    private long _frames;
    private long? _inputFrames;

    private HilRun(IEcgSource source, SimulatedMonitor reference, HilSession session, HilOptions options)
    {
        (_reference, _session, _options) = (reference, session, options);
        _checks = [.. (source as ScriptedPatient)?.Scenario.Checks ?? [], .. options.Expectations];
        _schedule = new HilSchedule(KeyPress.Of(source), _checks);
    }

    /// <exception cref="LinkException">The test could not be run to its end.</exception>
    public static HilResult Run(IEcgSource source, Func<ILinkPort> open, HilOptions options, CancellationToken stop = default)
    {
        stop.ThrowIfCancellationRequested();
        using var session = new HilSession(open, options.TimeoutSeconds);
        DeviceSettings settings = session.ReadSettings();
        if (options.Mains is { } mains && mains != settings.Mains)
        {
            throw new InputException($"The device's mains setting is {(settings.Mains == Mains.Either ? "either" : (int)settings.Mains)}, not {(int)mains}. Leave out --mains.");
        }

        // A device in a test loses no frames while it stores a limit, so the in-process run must not.
        var reference = new SimulatedMonitor(source, new RunOptions { Mains = settings.Mains, Store = new VirtualStore { WriteStallMs = 0 } });
        reference.Board.KeepLogs = false;
        int[] limits = options.DefaultLimits ? [.. Enum.GetValues<Limit>().Select(reference.Loop.Limits.Get)] : settings.Limits;
        if (!reference.Loop.Limits.TrySetAll(limits))
        {
            throw new LinkException("The device has alarm limits that this program's firmware does not allow.");
        }

        session.Start(reference.Board.FittedLeads);
        if (!limits.SequenceEqual(settings.Limits))
        {
            session.SetLimits(limits);
        }

        HilResult result = new HilRun(source, reference, session, options).Play(source.SampleRateHz, stop);
        session.RestoreLimits();
        return result;
    }

    private bool Done => _frames >= _inputFrames + FlushFrames;

    private HilResult Play(double sampleRateHz, CancellationToken stop)
    {
        while (!Done)
        {
            stop.ThrowIfCancellationRequested();
            PressKeys();
            int length = 0;
            for (; length < _block.Length && !Done && (length == 0 || !_schedule.StopsAfter(_frames)); length += Packet.ChipFrameBytes)
            {
                StepReference();
                Array.Copy(_reference.Loop.RawFrame, MonitorLoop.RawFrameOffset, _block, length, Packet.ChipFrameBytes);
            }

            _session.Play(_block.AsSpan(0, length)).ForEach(Keep);
            _options.OnProgress?.Invoke(Findings.Seconds(_frames));
            KeepPace(length / Packet.ChipFrameBytes, stop);
            if (_schedule.ReadsAfter(_frames) && !(_frames > _inputFrames))
            {
                _found.Readings.Add(_session.Read(Findings.Seconds(_frames), _schedule.ReadsSt));
            }
        }

        double seconds = _reference.Signal.Stream.InputRows / sampleRateHz;
        IReadOnlyList<Mismatch> mismatches = _found.Differences(_expected);
        CheckResult[] checks =
        [
            Comparison("beats", _found.Beats.Count, [.. mismatches.Where(mismatch => mismatch.IsBeat).Select(mismatch => mismatch.Text)]),
            Comparison("alarms", _found.Alarms.Count, [.. mismatches.Where(mismatch => !mismatch.IsBeat).Select(mismatch => mismatch.Text)]),
            .. _wrongAnswers.Count == 0 ? [] : new[] { Comparison("answers to keys", _wrongAnswers.Count, [.. _wrongAnswers.OfType<string>()]) },
            .. _checks.Select(expectation => expectation.Check(_found, seconds)),
        ];
        return new HilResult(seconds, _found, mismatches, checks, _session.RepeatedCommands, _session.LostPackets);
    }

    private void PressKeys()
    {
        while (_schedule.TakeKey(_frames) is { } key)
        {
            (CommandResult expected, CommandResult found) = (key.Press(_reference.Loop, _reference.Board), _session.Press(key));
            _wrongAnswers.Add(found == expected ? null : $"{key} has the answer {Spelling.Of(found)}; expected {Spelling.Of(expected)}.");
        }
    }

    private void StepReference()
    {
        MonitorLoop loop = _reference.Loop;
        bool isBeat = _reference.Step();
        _frames++;
        if (loop.Analyzer.Frame != (int)_frames || loop.Health.Restarts != 0)
        {
            throw new InputException($"The signal makes the firmware restart its front end at {Findings.Seconds(_frames):0.#} s, which injected frames cannot repeat.");
        }

        if (isBeat)
        {
            Beat beat = loop.Analyzer.Beat;
            KeepBeat(_expected, new TestBeat(_frames + (beat.Frame - loop.Analyzer.Frame), beat.Kind, beat.WidthMs, beat.AmplitudeMicrovolts));
        }

        KeepAlarms(_expected, _frames, loop.Alarms.Active);
        _inputFrames ??= _reference.Ended ? _frames : null;
    }

    private void Keep(EventMessage message)
    {
        if (message is BeatMessage beat)
        {
            KeepBeat(_found, new TestBeat(beat.Frame, beat.Kind, beat.WidthMs, beat.AmplitudeMicrovolts));
        }
        else if (message is AlarmChangeMessage change)
        {
            KeepAlarms(_found, change.Frame, change.Active);
        }
    }

    private void KeepBeat(Findings findings, TestBeat beat)
    {
        if (beat.Frame >= 0 && !(beat.Frame >= _inputFrames - MonitorRun.CutOffFrames))
        {
            findings.AddBeat(beat);
        }
    }

    /// <summary>The device stamps a change with the next frame to come; the findings have the frame that caused it.</summary>
    private void KeepAlarms(Findings findings, long framesTaken, int active)
    {
        if (!(framesTaken > _inputFrames))
        {
            findings.SetAlarms(framesTaken - 1, active);
        }
    }

    private void KeepPace(int frames, CancellationToken stop)
    {
        // Time that was lost is made up only within a second of the signal, or a slow stretch would be followed by a rush.
        double speed = _schedule.NeedsRealTime(_frames) ? Math.Min(1, _options.Speed) : _options.Speed;
        _dueSeconds = Math.Max(_dueSeconds, _wall.Elapsed.TotalSeconds - (1 / speed)) + (Findings.Seconds(frames) / speed);
        double earlySeconds = _dueSeconds - _wall.Elapsed.TotalSeconds;
        if (earlySeconds > 0)
        {
            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(earlySeconds));
        }
    }

    private static CheckResult Comparison(string what, int count, string[] mismatches) => new(
        $"the {what} of the in-process run",
        mismatches.Length == 0,
        mismatches.Length == 0
            ? $"All {count} agree."
            : string.Join('\n', [$"{mismatches.Length} differ.", .. mismatches.Take(MismatchesInDetail)]));
}
