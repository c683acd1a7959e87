using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device;

namespace EcgMonitor.Simulator;

/// <summary>What a device shows and sounds at one time. <paramref name="StMicrovolts"/> is by <see cref="StLead"/>, and empty if no check asks for it.</summary>
internal sealed record Reading(double Seconds, int? Bpm, Verdict Verdict, Priority Sounding, IReadOnlyList<int?> StMicrovolts)
{
    public Urgency Urgency { get; init; }

    /// <summary>A <see cref="FindingMask"/>.</summary>
    public int Findings { get; init; }

    public static Reading Of(MonitorLoop loop, double seconds, bool withSt)
    {
        int bpm = loop.Analyzer.Rhythm.HeartRateBpm;
        return new Reading(seconds, bpm == RhythmMonitor.UnknownRate ? null : bpm, loop.Alarms.Verdict, loop.Alarms.Sounding, withSt ? Levels(loop.Analyzer.St) : [])
        {
            Urgency = loop.Alarms.Urgency,
            Findings = loop.Analyzer.Triage.Findings,
        };
    }

    private static int?[] Levels(StMonitor st) => [.. st.LevelMicrovolts.Select((level, lead) => ((st.MeasuredLeads >> lead) & 1) != 0 ? level : (int?)null)];
}

/// <summary>The values from one to another, both included.</summary>
internal readonly record struct Band(double Low, double High)
{
    public bool Holds(int? value) => value >= Low && value <= High;

    public override string ToString() => Low == High ? $"{Low:0.#}" : $"{Low:0.#} to {High:0.#}";
}

/// <summary>A check of the readings in a span: all must match, or with <see cref="Forbids"/> none.</summary>
internal abstract record ReadingExpectation(string? Name, double FromSeconds, double? ToSeconds) : Expectation(Name, FromSeconds, ToSeconds)
{
    /// <summary>The rest of the display may follow an alarm by a few rounds of the loop.</summary>
    private const double FollowSeconds = 0.1;

    public bool Forbids { get; init; }

    /// <summary>Only the readings count that were taken while one of these alarms was active.</summary>
    public AlarmChoice? During { get; init; }

    /// <summary>One matching reading will do.</summary>
    protected virtual bool OnceIsEnough => false;

    protected abstract string Subject { get; }

    protected abstract bool Matches(Reading reading);

    protected abstract string Found(Reading reading);

    protected override string Describe() => $"{(Forbids ? "no " : "")}{Subject}{(During is null ? "" : $" during {During.Words}")}";

    protected override (bool Passed, string Detail) Judge(Findings device, double toSeconds)
    {
        Reading[] readings = [.. device.Readings.Where(reading => reading.Seconds >= FromSeconds && reading.Seconds <= toSeconds && Counts(reading, device))];
        string At(Reading reading) => $"At {reading.Seconds:0.#} s {Found(reading)}.";

        if (readings.Length == 0)
        {
            return (false, During is null ? "No reading falls in the span." : "No reading falls in the span while that alarm was active.");
        }

        if (OnceIsEnough && !Forbids)
        {
            return readings.FirstOrDefault(Matches) is { } hit ? (true, At(hit)) : (false, $"It never did. {At(readings[^1])}");
        }

        return readings.FirstOrDefault(reading => Matches(reading) == Forbids) is { } wrong ? (false, At(wrong)) : (true, $"It held at all {readings.Length} readings.");
    }

    private bool Counts(Reading reading, Findings device) =>
        During?.In(device).Any(alarm => alarm.StartSeconds + FollowSeconds <= reading.Seconds && !(alarm.EndSeconds <= reading.Seconds)) ?? true;
}

/// <summary>The heart rate is in a band, or with none is unknown.</summary>
internal sealed record RateExpectation(string? Name, double FromSeconds, double? ToSeconds, Band? Bpm) : ReadingExpectation(Name, FromSeconds, ToSeconds)
{
    protected override string Subject => $"heart rate {Bpm?.ToString() ?? "unknown"}";

    protected override bool Matches(Reading reading) => Bpm?.Holds(reading.Bpm) ?? reading.Bpm is null;

    protected override string Found(Reading reading) => reading.Bpm is { } bpm ? $"the rate was {bpm}" : "the rate was unknown";
}

internal sealed record VerdictExpectation(string? Name, double FromSeconds, double? ToSeconds, IReadOnlyList<Verdict> Verdicts) : ReadingExpectation(Name, FromSeconds, ToSeconds)
{
    protected override string Subject => $"verdict {string.Join(" or ", Verdicts.Select(Spelling.Of))}";

    protected override bool Matches(Reading reading) => Verdicts.Contains(reading.Verdict);

    protected override string Found(Reading reading) => $"the verdict was {Spelling.Of(reading.Verdict)}";
}

internal sealed record UrgencyExpectation(string? Name, double FromSeconds, double? ToSeconds, IReadOnlyList<Urgency> Urgencies) : ReadingExpectation(Name, FromSeconds, ToSeconds)
{
    protected override string Subject => $"urgency {string.Join(" or ", Urgencies.Select(Spelling.Of))}";

    protected override bool Matches(Reading reading) => Urgencies.Contains(reading.Urgency);

    protected override string Found(Reading reading) => $"the urgency was {Spelling.Of(reading.Urgency)}";
}

/// <summary>Triage has one of these findings.</summary>
internal sealed record FindingExpectation(string? Name, double FromSeconds, double? ToSeconds, IReadOnlyList<Finding> Findings) : ReadingExpectation(Name, FromSeconds, ToSeconds)
{
    protected override string Subject => $"finding {string.Join(" or ", Findings.Select(TriageText.Name))}";

    protected override bool Matches(Reading reading) => TriageText.Findings(reading.Findings).Intersect(Findings).Any();

    protected override string Found(Reading reading) =>
        reading.Findings == 0 ? "there was no finding" : $"the findings were {string.Join(", ", TriageText.Findings(reading.Findings).Select(TriageText.Name))}";
}

/// <summary><paramref name="Lead"/> is one of <see cref="StText.Leads"/>.</summary>
internal sealed record StExpectation(string? Name, double FromSeconds, double? ToSeconds, (string Name, int Index) Lead, Band Microvolts) : ReadingExpectation(Name, FromSeconds, ToSeconds)
{
    protected override string Subject => $"ST {Microvolts} uV in {Lead.Name}";

    protected override bool Matches(Reading reading) => Microvolts.Holds(reading.StMicrovolts[Lead.Index]);

    protected override string Found(Reading reading) => reading.StMicrovolts[Lead.Index] is { } level ? $"the level was {level} uV" : "the lead was not measured";
}

/// <summary>Bursts of one of the priorities are playing or due to repeat.</summary>
internal sealed record SoundExpectation(string? Name, double FromSeconds, double? ToSeconds, IReadOnlyList<Priority> Priorities) : ReadingExpectation(Name, FromSeconds, ToSeconds)
{
    public static IReadOnlyList<Priority> Any { get; } = [Priority.High, Priority.Medium, Priority.Low];

    protected override bool OnceIsEnough => true;

    protected override string Subject => $"sound {string.Join(" or ", Priorities.Select(Spelling.Of))}";

    protected override bool Matches(Reading reading) => Priorities.Contains(reading.Sounding);

    protected override string Found(Reading reading) => reading.Sounding == Priority.None ? "nothing sounded" : $"{Spelling.Of(reading.Sounding)} priority sounded";
}
