using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>A beat, in frames since the start of a test. The measurements differ long before a label would.</summary>
internal readonly record struct TestBeat(long Frame, BeatKind Kind, int WidthMs, int AmplitudeMicrovolts)
{
    public double Seconds => Findings.Seconds(Frame);
}

/// <summary>One difference between a device and the in-process run.</summary>
internal sealed record Mismatch(double Seconds, bool IsBeat, string Text);

/// <summary>The beats, alarms and readings of one run.</summary>
internal sealed class Findings
{
    private readonly List<TestBeat> _beats = [];
    private readonly List<AlarmEpisode> _alarms = [];
    private int _active;

    public Findings()
    {
    }

    /// <summary>The findings of an in-process run, whose beats have only their times and kinds.</summary>
    public Findings(RunResult run, List<Reading> readings)
    {
        _beats = [.. run.Beats.Select(beat => new TestBeat((long)Math.Round(beat.Seconds * Timing.FramesPerSecond), beat.Kind, 0, 0))];
        _alarms = [.. run.Alarms];
        Readings = readings;
    }

    public List<Reading> Readings { get; } = [];

    public IReadOnlyList<TestBeat> Beats => _beats;

    public IReadOnlyList<AlarmEpisode> Alarms => _alarms;

    public static double Seconds(long frames) => (double)frames / Timing.FramesPerSecond;

    public void AddBeat(TestBeat beat) => _beats.Add(beat);

    public void SetAlarms(long frame, int active)
    {
        if (active == _active)
        {
            return;
        }

        foreach (Condition ended in ConditionNames.In(_active & ~active))
        {
            int open = _alarms.FindLastIndex(alarm => alarm.Kind == ended);
            _alarms[open] = _alarms[open] with { EndSeconds = Seconds(frame) };
        }

        _alarms.AddRange(ConditionNames.In(active & ~_active).Select(raised => new AlarmEpisode(raised, Seconds(frame), null)));
        _active = active;
    }

    /// <summary>How these findings of a device differ from the expected ones, in order of time. There is no tolerance.</summary>
    public IReadOnlyList<Mismatch> Differences(Findings expected)
    {
        IEnumerable<Mismatch> beats = Differences(_beats, expected._beats, beat => beat.Frame, beat => beat.Seconds, Describe, isBeat: true);
        IEnumerable<Mismatch> alarms = Differences(_alarms, expected._alarms, alarm => (alarm.Kind, alarm.StartSeconds), alarm => alarm.StartSeconds, Describe, isBeat: false);
        return [.. beats.Concat(alarms).OrderBy(mismatch => mismatch.Seconds)];
    }

    private static IEnumerable<Mismatch> Differences<T, TKey>(
        List<T> found, List<T> expected, Func<T, TKey> key, Func<T, double> seconds, Func<T, string> describe, bool isBeat)
    {
        ILookup<TKey, T> foundAt = found.ToLookup(key);
        ILookup<TKey, T> expectedAt = expected.ToLookup(key);
        string Words(IEnumerable<T> items) => items.Any() ? string.Join(" and ", items.Select(describe)) : "nothing";

        return expected.Concat(found).DistinctBy(key)
            .Where(item => !foundAt[key(item)].SequenceEqual(expectedAt[key(item)]))
            .Select(item => new Mismatch(
                seconds(item), isBeat, $"At {seconds(item):0.000} s the device has {Words(foundAt[key(item)])}; expected {Words(expectedAt[key(item)])}."));
    }

    private static string Describe(TestBeat beat) => $"a beat {beat.Kind.Letter()} ({beat.WidthMs} ms, {beat.AmplitudeMicrovolts} uV)";

    private static string Describe(AlarmEpisode alarm) =>
        $"the alarm {alarm.Kind.Name()} ({(alarm.EndSeconds is { } end ? $"until {end:0.000} s" : "to the end")})";
}
