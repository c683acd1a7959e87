using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Simulator;

/// <summary>The outcome of one check. <paramref name="Detail"/> says what was found.</summary>
internal sealed record CheckResult(string Name, bool Passed, string Detail);

/// <summary>Something that a device must do between two times of a record. Without an end, it holds to the record's end.</summary>
internal abstract record Expectation(string? Name, double FromSeconds, double? ToSeconds)
{
    /// <summary>A scripted length is rounded to whole frames.</summary>
    private const double RoundingSeconds = 0.0021;

    /// <summary>Checks a run of that length. A span that the record does not cover fails, or a short file would pass for a quiet device.</summary>
    public CheckResult Check(Findings device, double recordSeconds)
    {
        (bool passed, string detail) = FromSeconds >= recordSeconds || NeededSeconds > recordSeconds + RoundingSeconds
            ? (false, $"The record ends at {recordSeconds:0.###} s, too soon to tell.")
            : Judge(device, Math.Min(ToSeconds ?? recordSeconds, recordSeconds));
        string span = ToSeconds is { } to ? $" from {FromSeconds:0.###} to {to:0.###} s" : FromSeconds > 0 ? $" from {FromSeconds:0.###} s on" : "";
        return new CheckResult(Name ?? Describe() + span, passed, detail);
    }

    /// <summary>How long the record must be.</summary>
    protected virtual double? NeededSeconds => ToSeconds;

    protected abstract string Describe();

    protected abstract (bool Passed, string Detail) Judge(Findings device, double toSeconds);
}

/// <summary>Some conditions, and the words that the user chose them by.</summary>
internal sealed record AlarmChoice(int Mask, string Words)
{
    private const string Or = " or ";

    /// <summary>The names of the conditions and of their groups, each with its mask.</summary>
    public static IReadOnlyList<(string Name, int Mask)> Known { get; } =
    [
        .. ConditionNames.All.Select(condition => (condition.Name(), ConditionMask.Of(condition))),
        ("any", ConditionMask.All), ("high", ConditionMask.High), ("medium", ConditionMask.Medium), ("low", ConditionMask.Low),
    ];

    public string[] Names => Words.Split(Or);

    public static AlarmChoice Of(params string[] names) => new(names.Aggregate(0, (mask, name) => mask | Known.First(known => known.Name == name).Mask), string.Join(Or, names));

    public IEnumerable<AlarmEpisode> In(Findings findings) => findings.Alarms.Where(alarm => (Mask & ConditionMask.Of(alarm.Kind)) != 0);
}

/// <summary>One of the alarms is raised in the span. One that was raised before it does not count.</summary>
internal sealed record AlarmExpectation(string? Name, double FromSeconds, double? ToSeconds, AlarmChoice Alarms) : Expectation(Name, FromSeconds, ToSeconds)
{
    protected override double? NeededSeconds => null;

    protected override string Describe() => $"alarm {Alarms.Words}";

    protected override (bool Passed, string Detail) Judge(Findings device, double toSeconds)
    {
        if (Alarms.In(device).FirstOrDefault(alarm => alarm.StartSeconds >= FromSeconds && alarm.StartSeconds <= toSeconds) is { } hit)
        {
            return (true, $"{hit.Kind.Name()} came after {hit.StartSeconds - FromSeconds:0.###} s.");
        }

        AlarmEpisode? nearest = Alarms.In(device).MinBy(alarm => Math.Max(FromSeconds - alarm.StartSeconds, alarm.StartSeconds - toSeconds));
        return (false, nearest is null ? "It never came." : $"The nearest was {nearest.Kind.Name()}, raised at {nearest.StartSeconds:0.###} s.");
    }
}

/// <summary>
/// One of the alarms is active at some time in the span. From then on there is no break until <paramref name="StaysToSeconds"/>, or
/// else the record's end. One may hand over to another, and one that was raised before the span counts.
/// </summary>
internal sealed record LastingAlarmExpectation(string? Name, double FromSeconds, double? ToSeconds, double? StaysToSeconds, AlarmChoice Alarms)
    : Expectation(Name, FromSeconds, ToSeconds)
{
    protected override double? NeededSeconds => StaysToSeconds ?? ToSeconds;

    protected override string Describe() => $"alarm {Alarms.Words}, which stays{(StaysToSeconds is { } end ? $" to {end:0.###} s" : "")},";

    protected override (bool Passed, string Detail) Judge(Findings device, double toSeconds)
    {
        AlarmEpisode[] episodes = [.. Alarms.In(device).Where(alarm => !(alarm.EndSeconds <= FromSeconds)).OrderBy(alarm => alarm.StartSeconds)];
        if (episodes is not [var first, ..])
        {
            return (false, "It never came.");
        }

        double until = first.StartSeconds;
        foreach (AlarmEpisode alarm in episodes.TakeWhile(alarm => alarm.StartSeconds <= until))
        {
            until = Math.Max(until, alarm.EndSeconds ?? double.PositiveInfinity);
        }

        string came = $"{first.Kind.Name()} came after {Math.Max(0, first.StartSeconds - FromSeconds):0.###} s";
        return first.StartSeconds > toSeconds ? (false, $"{came}, too late.")
            : until < (StaysToSeconds ?? double.PositiveInfinity) ? (false, $"{came}, but there was none from {until:0.###} s.")
            : (true, $"{came}, and stayed.");
    }
}

/// <summary>None of the alarms is active at any time in the span.</summary>
internal sealed record NoAlarmExpectation(string? Name, double FromSeconds, double? ToSeconds, AlarmChoice Alarms) : Expectation(Name, FromSeconds, ToSeconds)
{
    protected override string Describe() => $"no alarm {Alarms.Words}";

    protected override (bool Passed, string Detail) Judge(Findings device, double toSeconds) =>
        Alarms.In(device).FirstOrDefault(alarm => alarm.StartSeconds <= toSeconds && !(alarm.EndSeconds <= FromSeconds)) is { } alarm
            ? (false, $"{alarm.Kind.Name()} was raised at {alarm.StartSeconds:0.###} s.")
            : (true, "There was none.");
}

/// <summary>The span holds so many beats of a kind, or of any kind.</summary>
internal sealed record BeatExpectation(string? Name, double FromSeconds, double? ToSeconds, BeatKind? Kind, int AtLeast, int? AtMost)
    : Expectation(Name, FromSeconds, ToSeconds)
{
    protected override string Describe() =>
        $"{(AtMost is null ? $"at least {AtLeast}" : $"{AtLeast} to {AtMost}")} beats{(Kind is { } kind ? $" {kind.Letter()}" : "")}";

    protected override (bool Passed, string Detail) Judge(Findings device, double toSeconds)
    {
        int count = device.Beats.Count(beat => (Kind is null || beat.Kind == Kind) && beat.Seconds >= FromSeconds && beat.Seconds <= toSeconds);
        return (count >= AtLeast && !(count > AtMost), $"There were {count}.");
    }
}
