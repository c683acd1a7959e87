using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Tests.Alarms;

/// <summary>A stretch of time for which a pin was on. <paramref name="Value"/> is the tone's frequency.</summary>
internal sealed record Pulse(int StartMs, int EndMs, int Value)
{
    public int Ms => EndMs - StartMs;
}

/// <summary>The alarm system on a board that has only the front panel and the store, and records what the pins do.</summary>
internal sealed class Panel : IBoard
{
    public const int TickMs = 32;
    public const int RightArm = 0x100;
    public const int AllElectrodes = 0x3FF;

    private readonly List<(int Ms, int Hertz)> _tones = [];
    private readonly List<(int Ms, Lamps Lit)> _lamps = [];
    private readonly DeviceHealth _health = new();
    private long _microseconds;

    public Panel(byte[][]? files = null, double clockErrorPercent = 0)
    {
        Files = files ?? [[], []];
        TickMicroseconds = (int)(TickMs * 10 * (100 + clockErrorPercent));
        Analyzer = new Analyzer(Mains.Either, Limits, 0);
        Alarms = new AlarmSystem(this, Analyzer, _health, Limits);
    }

    public AlarmLimits Limits { get; } = new();

    public Analyzer Analyzer { get; }

    public AlarmSystem Alarms { get; }

    public byte[][] Files { get; }

    public List<int> WritesAtMs { get; } = [];

    /// <summary>If set, a write stops after this many bytes and fails.</summary>
    public int? WritesBreakAfterBytes { get; set; }

    public HashSet<Button> Down { get; } = [];

    public bool TestMode { get; set; }

    public int Conditions
    {
        get => _health.Conditions;
        set => _health.Conditions = value;
    }

    public int ElectrodesOff => _health.ElectrodesOff;

    public Verdict Verdict
    {
        get => Analyzer.Triage.Verdict;
        set => Analyzer.Triage.Verdict = value;
    }

    public int NowMs => (int)(_microseconds / 1000);

    public int Tone => _tones.Count == 0 ? 0 : _tones[^1].Hertz;

    public Lamps Lit => _lamps.Count == 0 ? Lamps.None : _lamps[^1].Lit;

    public int PinCalls { get; private set; }

    public IAds1298Bus FrontEnd => throw new NotSupportedException();

    public int FittedLeads => 0xFF;

    public bool InjectionAllowed => false;

    private int TickMicroseconds { get; }

    /// <summary>A panel whose power-up test is over and forgotten.</summary>
    public static Panel Ready(byte[][]? files = null, double clockErrorPercent = 0)
    {
        var panel = new Panel(files, clockErrorPercent);
        panel.Run(3);
        panel._tones.Clear();
        panel._lamps.Clear();
        return panel;
    }

    public static List<Pulse> Pulses(IEnumerable<(int Ms, int Value)> changes, int endMs)
    {
        List<(int Ms, int Value)> edges = [(0, 0)];
        foreach (var change in changes.Append((endMs, 0)).Where(change => change.Item2 != edges[^1].Value))
        {
            edges.Add(change);
        }

        return [.. edges.Zip(edges.Skip(1), (on, next) => new Pulse(on.Ms, next.Ms, on.Value)).Where(pulse => pulse.Value != 0)];
    }

    public void Wire(int usableLeads, int electrodesOff)
    {
        Analyzer.SetUsableLeads(usableLeads);
        _health.ElectrodesOff = electrodesOff;
    }

    public void Connect() => Wire(FittedLeads, 0);

    public void Disconnect() => Wire(0, AllElectrodes);

    public void Tick()
    {
        _microseconds += TickMicroseconds;
        Alarms.Tick(TestMode);
    }

    public void Run(double seconds)
    {
        for (double endMs = NowMs + (seconds * 1000); NowMs < endMs;)
        {
            Tick();
        }
    }

    /// <summary>Sets the conditions and lets time pass.</summary>
    public void Hold(int conditions, double seconds)
    {
        Conditions = conditions;
        Run(seconds);
    }

    public void Press(Button button, double seconds = 0.25)
    {
        Down.Add(button);
        Run(seconds);
        Down.Remove(button);
        Run(0.4);
    }

    public List<Pulse> Tones(int fromMs = 0) => [.. Pulses(_tones, NowMs).Where(pulse => pulse.StartMs >= fromMs)];

    public List<Pulse> Flashes(Lamps lamp) => Pulses(_lamps.Select(change => (change.Ms, (int)(change.Lit & lamp))), NowMs);

    public List<(AlarmEvent Kind, int Value)> Events() =>
        [.. Enumerable.Range(Alarms.Log.Next - Alarms.Log.Held, Alarms.Log.Held).Select(n => n & EventLog.Mask)
            .Select(at => ((AlarmEvent)Alarms.Log.Kinds[at], Alarms.Log.Values[at]))];

    // The clock wraps ten seconds after power-up, so that every test crosses the wrap.
    public int Microseconds() => (int)(_microseconds + int.MaxValue - 10_000_000);

    public void SetLamps(Lamps lamps)
    {
        PinCalls += int.PopCount((int)(lamps ^ Lit));
        _lamps.Add((NowMs, lamps));
    }

    public void SetTone(int hertz)
    {
        PinCalls++;
        _tones.Add((NowMs, hertz));
    }

    public bool IsPressed(Button button)
    {
        PinCalls++;
        return Down.Contains(button);
    }

    public int Crc32(byte[] buffer, int offset, int count) => (int)System.IO.Hashing.Crc32.HashToUInt32(buffer.AsSpan(offset, count));

    public int ReadStore(int slot, byte[] buffer)
    {
        int length = Math.Min(Files[slot].Length, buffer.Length);
        Array.Copy(Files[slot], buffer, length);
        return length;
    }

    public bool WriteStore(int slot, byte[] data)
    {
        WritesAtMs.Add(NowMs);
        _microseconds += 170_000;
        Files[slot] = data[..(WritesBreakAfterBytes ?? data.Length)];
        return WritesBreakAfterBytes is null;
    }

    public int WaitForFrame() => throw new NotSupportedException();

    public void FeedWatchdog() => throw new NotSupportedException();

    public int UartRead(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public void UartWrite(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
