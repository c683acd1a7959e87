using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Hil;

/// <summary>The outcome of one check. <paramref name="Detail"/> says what was found.</summary>
internal sealed record CheckResult(string Name, bool Passed, string Detail);

/// <summary>Something that a device must do between two times of a record. Without an end, it holds to the record's end.</summary>
internal abstract record Expectation(string? Name, double FromSeconds, double? ToSeconds)
{
    /// <summary>Checks a run of that length. A span that the record does not cover fails, or a short file would pass for a quiet device.</summary>
    public CheckResult Check(Findings device, double recordSeconds)
    {
        (bool passed, string detail) = FromSeconds >= recordSeconds || (NeedsWholeSpan && ToSeconds > recordSeconds)
            ? (false, $"The record ends at {recordSeconds:0.###} s, too soon to tell.")
            : Judge(device, Math.Min(ToSeconds ?? recordSeconds, recordSeconds));
        string span = ToSeconds is { } to ? $" from {FromSeconds:0.###} to {to:0.###} s" : FromSeconds > 0 ? $" from {FromSeconds:0.###} s on" : "";
        return new CheckResult(Name ?? Describe() + span, passed, detail);
    }

    protected virtual bool NeedsWholeSpan => true;

    protected abstract string Describe();

    protected abstract (bool Passed, string Detail) Judge(Findings device, double toSeconds);
}

/// <summary>Some conditions, and the words that the user chose them by.</summary>
internal sealed record AlarmChoice(int Mask, string Words)
{
    public IEnumerable<AlarmEpisode> In(Findings findings) => findings.Alarms.Where(alarm => (Mask & ConditionMask.Of(alarm.Kind)) != 0);
}

/// <summary>One of the alarms is raised in the span. One that was raised before it does not count.</summary>
internal sealed record AlarmExpectation(string? Name, double FromSeconds, double? ToSeconds, AlarmChoice Alarms) : Expectation(Name, FromSeconds, ToSeconds)
{
    protected override bool NeedsWholeSpan => false;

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
