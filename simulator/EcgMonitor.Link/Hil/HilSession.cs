using System.Diagnostics;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Link;
using EcgMonitor.Link.Ports;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Hil;

/// <summary>What a device's findings depend on, besides the signal.</summary>
internal sealed record DeviceSettings(Mains Mains, int[] Limits);

/// <summary>
/// A device in test mode. One block of frames is under way at a time and the next waits for its answer, which is
/// the flow control. Lost commands are repeated and lost events asked for again, so a poor line only slows a test.
/// </summary>
internal sealed class HilSession : IDisposable
{
    /// <summary>Past the device's own timeout, so that its answer can tell that it gave up.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly LinkClient _client;
    private readonly int _timeoutSeconds;
    private readonly Queue<EventMessage> _arrived = new();
    private readonly SemaphoreSlim _stateArrived = new(0);
    private int[] _ownLimits = [];
    private bool _limitsChanged;
    private long _startFrame;
    private long _framesPlayed;
    private byte _nextEvent;
    private bool _testing;
    private volatile bool _restarted;

    public HilSession(Func<ILinkPort> open, int timeoutSeconds)
    {
        _timeoutSeconds = timeoutSeconds;

        // A port that is wrong from the start fails at once. One that is lost later is waited for.
        ILinkPort? opened = open();
        _client = new LinkClient(() => Interlocked.Exchange(ref opened, null) ?? open(), OnMessage) { CommandTimeout = TimeSpan.FromSeconds(timeoutSeconds) + Grace };
    }

    public long RepeatedCommands => _client.RepeatedCommands;

    public long LostPackets => _client.LostPackets;

    public DeviceSettings ReadSettings()
    {
        // A test whose program was killed may still be waiting for it. Any command also hurries the state along.
        Require(_client.Send(LinkCommand.StopTest));
        DeviceState state = _client.State;
        for (var waited = Stopwatch.StartNew(); state.Setup is null || state.Limits.Contains(null); state = _client.State)
        {
            ThrowIfLate(waited, "its settings");
            Thread.Sleep(10);
        }

        _ownLimits = [.. state.Limits.Select(limit => limit!.Value)];
        return new DeviceSettings(state.Setup.Mains, _ownLimits);
    }

    /// <summary>Puts the device in test mode, where it starts as with a new patient.</summary>
    public void Start(int leads)
    {
        Answer started = Require(_client.Send(LinkCommand.StartTest(leads, _timeoutSeconds)));
        (_testing, _restarted, _startFrame, _nextEvent) = (true, false, started.Frame, (byte)started.NextEvent);
        lock (_arrived)
        {
            _arrived.Clear();
        }
    }

    /// <summary>Plays a block and returns every event that it caused, timed from the start of the test.</summary>
    public List<EventMessage> Play(ReadOnlySpan<byte> chipFrames)
    {
        Answer answer = Require(_client.Send(LinkCommand.Inject(chipFrames)));
        _framesPlayed += chipFrames.Length / Packet.ChipFrameBytes;
        if (answer.Frame - _startFrame != _framesPlayed)
        {
            throw new LinkException($"The device has taken {answer.Frame - _startFrame} frames of the {_framesPlayed} that were sent.");
        }

        var events = new List<EventMessage>();
        TakeArrived(events);
        for (var waited = Stopwatch.StartNew(); _nextEvent != answer.NextEvent; TakeArrived(events))
        {
            ThrowIfLate(waited, "its findings");
            Require(_client.Send(LinkCommand.ResendEvents(_nextEvent)));
        }

        return events;
    }

    /// <summary>Presses a key between two blocks, and gives the device's answer.</summary>
    public CommandResult Press(KeyPress key)
    {
        _limitsChanged |= key.Key is Key.SetLimit or Key.DefaultLimits;
        return _client.Send(new LinkCommand(key.Code, key.Arguments())).Result;
    }

    /// <summary>What the device shows after the last block. It tells its state round and round, so this waits for each part to come anew.</summary>
    public Reading Read(double seconds, bool withSt)
    {
        while (_stateArrived.Wait(0))
        {
            // These reports may be older than the block.
        }

        // The ST levels come in several reports that cannot be told apart here, so they get two whole rounds.
        DeviceState before = _client.State;
        var waited = Stopwatch.StartNew();
        for (int reports = 0; ; reports += _stateArrived.Wait(Grace) ? 1 : 0)
        {
            if (_client.State is { Alarms: { } alarms, Vitals: { } vitals, Triage: { } triage } state && (!withSt || reports >= 2 * StateReports.RoundReports)
                && !ReferenceEquals(alarms, before.Alarms) && !ReferenceEquals(vitals, before.Vitals) && !ReferenceEquals(triage, before.Triage))
            {
                return new Reading(seconds, vitals.HeartRateBpm, triage.Verdict, alarms.Sounding, [.. state.St.Select(lead => lead?.LevelMicrovolts)])
                {
                    Urgency = triage.Urgency,
                    Findings = triage.Findings,
                };
            }

            ThrowIfLate(waited, "its state");
        }
    }

    /// <summary>In the order of <see cref="Limit"/>. One limit may be refused until its neighbour has moved, so all are sent twice.</summary>
    public void SetLimits(int[] limits)
    {
        _limitsChanged = true;
        LinkCommand[] commands = [.. limits.Select((value, limit) => LinkCommand.SetLimit((Limit)limit, value))];
        Array.ForEach(commands, command => _client.Send(command));
        Array.ForEach(commands, command => Require(_client.Send(command)));
    }

    /// <summary>Gives the device its own limits back, if the test has changed any.</summary>
    public void RestoreLimits()
    {
        if (_limitsChanged)
        {
            SetLimits(_ownLimits);
            _limitsChanged = false;
        }
    }

    /// <summary>Sends the device back to its patient. If it cannot be reached, its timeout does that.</summary>
    public void Dispose()
    {
        try
        {
            if (_testing && _client.Connection.Connected)
            {
                RestoreLimits();
                _client.Send(LinkCommand.StopTest);
            }
        }
        catch (LinkException)
        {
            // The result stands, or another error is on its way.
        }
        finally
        {
            _client.Dispose();
            _stateArrived.Dispose();
        }
    }

    /// <summary>Takes events in the order of their numbers. One that follows a lost one will come again.</summary>
    private void TakeArrived(List<EventMessage> events)
    {
        lock (_arrived)
        {
            while (_arrived.TryDequeue(out EventMessage? next))
            {
                if (next.Number == _nextEvent)
                {
                    events.Add(next with { Frame = next.Frame - _startFrame });
                    _nextEvent++;
                }
            }
        }
    }

    private void OnMessage(LinkMessage message)
    {
        _restarted |= message is RestartMessage;
        if (message is StateMessage)
        {
            _stateArrived.Release();
        }
        else if (message is EventMessage arrived)
        {
            lock (_arrived)
            {
                _arrived.Enqueue(arrived);
            }
        }
    }

    private void ThrowIfLate(Stopwatch waited, string what)
    {
        if (waited.Elapsed > _client.CommandTimeout)
        {
            throw new LinkException($"The device did not send {what} within {_timeoutSeconds} s.");
        }
    }

    private Answer Require(Answer answer) => answer.Result switch
    {
        CommandResult.Done => answer,
        _ when _testing && _restarted => throw new LinkException($"The device restarted {Findings.Seconds(_framesPlayed):0.#} s into the test."),
        CommandResult.NoJumper => throw new LinkException("The device takes no injected signal without its test jumper. Take the patient off it, then fit the jumper."),
        CommandResult.WrongMode when _testing => throw new LinkException(
            $"The device went back to its patient {Findings.Seconds(_framesPlayed):0.#} s into the test, after {_timeoutSeconds} s without frames. See --timeout."),
        _ => throw new LinkException($"The device refused a command of the test: {answer.Result}."),
    };
}
