using System.Diagnostics;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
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
    private readonly Findings _expected = new();
    private readonly Findings _found = new();
    private readonly byte[] _block = new byte[Packet.MaxInjectedFrames * Packet.ChipFrameBytes];
    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private long _frames;
    private long? _inputFrames;

    private HilRun(SimulatedMonitor reference, HilSession session, HilOptions options) => (_reference, _session, _options) = (reference, session, options);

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

        var reference = new SimulatedMonitor(source, new RunOptions { Mains = settings.Mains });
        reference.Board.KeepLogs = false;
        if (!reference.Loop.Limits.TrySetAll(settings.Limits))
        {
            throw new LinkException("The device has alarm limits that this program's firmware does not allow.");
        }

        session.Start(reference.Board.FittedLeads);
        return new HilRun(reference, session, options).Play(source.SampleRateHz, stop);
    }

    private bool Done => _frames >= _inputFrames + FlushFrames;

    private HilResult Play(double sampleRateHz, CancellationToken stop)
    {
        while (!Done)
        {
            stop.ThrowIfCancellationRequested();
            int length = 0;
            for (; length < _block.Length && !Done; length += Packet.ChipFrameBytes)
            {
                StepReference();
                Array.Copy(_reference.Loop.RawFrame, MonitorLoop.RawFrameOffset, _block, length, Packet.ChipFrameBytes);
            }

            _session.Play(_block.AsSpan(0, length)).ForEach(Keep);
            _options.OnProgress?.Invoke(Findings.Seconds(_frames));
            KeepPace(stop);
        }

        double seconds = _reference.Signal.Stream.InputRows / sampleRateHz;
        IReadOnlyList<Mismatch> mismatches = _found.Differences(_expected);
        CheckResult[] checks =
        [
            Comparison("beats", _found.Beats.Count, [.. mismatches.Where(mismatch => mismatch.IsBeat)]),
            Comparison("alarms", _found.Alarms.Count, [.. mismatches.Where(mismatch => !mismatch.IsBeat)]),
            .. _options.Expectations.Select(expectation => expectation.Check(_found, seconds)),
        ];
        return new HilResult(seconds, _found, mismatches, checks, _session.RepeatedCommands, _session.LostPackets);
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

    private void KeepPace(CancellationToken stop)
    {
        double earlySeconds = (Findings.Seconds(_frames) / _options.Speed) - _wall.Elapsed.TotalSeconds;
        if (earlySeconds > 0)
        {
            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(earlySeconds));
        }
    }

    private static CheckResult Comparison(string what, int count, Mismatch[] mismatches) => new(
        $"the {what} of the in-process run",
        mismatches.Length == 0,
        mismatches.Length == 0
            ? $"All {count} agree."
            : string.Join('\n', [$"{mismatches.Length} differ.", .. mismatches.Take(MismatchesInDetail).Select(mismatch => mismatch.Text)]));
}
